"""The command line: options and output only. The library is imported when a command runs."""
