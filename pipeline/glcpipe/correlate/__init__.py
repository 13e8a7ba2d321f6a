"""Models that correlate and predict γ∞."""

from glcpipe.correlate.correlation import correlate
from glcpipe.correlate.models import MODELS
from glcpipe.correlate.prediction import Prediction, predict
from glcpipe.correlate.selection import rank_solvents

__all__ = ["MODELS", "Prediction", "correlate", "predict", "rank_solvents"]
