"""Typed expressions: the parser, the tree that it builds, and the tree's values."""
