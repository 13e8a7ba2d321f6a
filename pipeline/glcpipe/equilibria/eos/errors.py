"""The ways in which a calculation has no answer."""

from glcpipe.findings import GlcError, NoSolution


class InvalidModel(GlcError):
    """The parameters or the composition make no sense."""


class SinglePhase(NoSolution):
    """Two phases were asked for, and there is only one."""


class NoLiquid(NoSolution):
    """A pure liquid is needed, and the equation has none at this state."""
