"""Exact and certified arithmetic for the Walsh-polynomial method of arXiv:2006.14549."""
