"""Equilibria that follow from the measurements."""
