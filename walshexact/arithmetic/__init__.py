"""Exact numbers, enclosures, working precision, conversions and printing."""
