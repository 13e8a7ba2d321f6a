"""Failures that the phase-equilibrium calculations share."""

from glcpipe.findings import NoSolution


class NotConverged(NoSolution):
    """There may be a solution, but none was reached."""


class ThirdPhase(NoSolution):
    """The stable state has a phase that the two-phase equations leave out."""
