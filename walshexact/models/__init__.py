"""Rigorous local models of an expression, and the integrals that they give.

A model is built from polynomials in a local variable u whose coefficients are balls. It claims
that *for each u* some coefficients in those balls give the function's value at u. A remainder
is therefore just a radius. Sums, products, compositions and integrals keep the claim true;
derivatives do not, and none is ever taken.
"""
