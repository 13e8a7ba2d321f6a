"""Equations only: SI arrays in, SI arrays out."""
