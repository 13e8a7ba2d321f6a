"""Why a calculation has no answer."""

from glcpipe.findings import GlcError, NoSolution


class InvalidMixture(GlcError):
    """A distribution, a composition or a state that cannot be."""


class NotConverged(NoSolution):
    """The equations were not solved to their tolerance."""


class ThirdPhase(NoSolution):
    """The stable state has a phase that the two-phase equations leave out."""


class OutOfReach(NoSolution):
    """No state has the wanted yield, pressure or χ."""


def require(condition: bool, message: str) -> None:
    if not condition:
        raise InvalidMixture(message)
