"""Why a calculation has no answer."""

from glcpipe.findings import GlcError, NoSolution


class InvalidMixture(GlcError):
    """A distribution, a composition or a state that cannot be."""


class OutOfReach(NoSolution):
    """No state has the wanted yield, pressure or χ."""


def require(condition: bool, message: str) -> None:
    if not condition:
        raise InvalidMixture(message)
