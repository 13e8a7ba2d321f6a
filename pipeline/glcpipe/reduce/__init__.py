"""From injections to γ∞ and excess properties, with uncertainties and checks."""

from glcpipe.reduce.card import report_card
from glcpipe.reduce.reduction import reduce_study

__all__ = ["reduce_study", "report_card"]
