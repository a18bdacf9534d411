"""The multistep method of arXiv:2006.14549 in NumPy, without a loop over the cells."""

import numpy as np


def solve(p, q, xi, eta):
    """ȳₙ for y′ + p·y = q, y(ξ) = η, from the means of p and q on the 2ⁿ cells.

    The cumulative products need h·|p| < 2 on every cell, which holds from n* on.
    """
    h = 1 / len(p)
    home = int(xi * len(p))
    to_midpoint = (home + 0.5) * h - xi
    y = np.empty_like(p)
    y[home] = (eta + q[home] * to_midpoint) / (1 + p[home] * to_midpoint)
    for outward, s in ((slice(home, None), h / 2), (slice(home, None, -1), -h / 2)):
        ps, qs = p[outward], q[outward]
        # Neighbours satisfy y₊·(1 + s·p₊) = y·(1 − s·p) + s·(q + q₊).
        growth = np.cumprod((1 - s * ps[:-1]) / (1 + s * ps[1:]))
        forcing = s * (qs[:-1] + qs[1:]) / (1 + s * ps[1:])
        y[outward][1:] = growth * (y[home] + np.cumsum(forcing / growth))
    return y
