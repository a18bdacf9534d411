"""Judging other people's results: tolerance, diagnosis, files, vectors and the protocol.

The expected values are always the exact or enclosed ȳₙ. Floating point serves only to size
the tolerance and to replay mistakes.
"""
