"""The problem (1.2): its numbers, its two coefficients and their cell means."""
