"""The true solution (5.6), its moduli, the errors of ȳₙ and the bound of Theorem 5.2."""
