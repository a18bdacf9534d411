"""The closed forms of the paper, each written once over any kind of number.

The solvers run these functions over rationals and balls; the proofs run them over symbols.
Cells count from 0, so the cell of ξ is `home` = k* − 1, and h = 1/2ⁿ.
"""
