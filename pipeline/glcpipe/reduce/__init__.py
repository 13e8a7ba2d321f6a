"""From injections to γ∞ and excess properties, with uncertainties and checks."""
