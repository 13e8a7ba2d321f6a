"""Activity coefficients at infinite dilution from gas-liquid chromatography."""
