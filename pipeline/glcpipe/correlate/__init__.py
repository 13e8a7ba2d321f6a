"""Models that correlate and predict γ∞."""
