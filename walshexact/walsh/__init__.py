"""Section 2 and the system (4.3), from the definitions alone.

Nothing here may import `walshexact.formulas`: these are the other side of each check.
Cells count from 0, so the cell of ξ is `home` = k* − 1.
"""
