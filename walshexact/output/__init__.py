"""Results as tables, JSON, CSV, LaTeX and figures, and files that are written whole."""
