"""Why a calculation on a series has no answer."""

from glcpipe.findings import GlcError, NoSolution


class UnusableData(GlcError):
    """The species or the measurements cannot describe what was asked for."""


class Divergent(NoSolution):
    """The members of a series do not die away before its last carbon number."""


class Unreachable(NoSolution):
    """No pressure gives the wanted state."""
