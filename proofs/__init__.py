"""The claims of arXiv:2006.14549, a module for each result."""
