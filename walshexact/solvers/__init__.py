"""The discrete solution ȳₙ, by the multistep method or the dense system, exact or enclosed."""
