"""`glc continuous`."""

import click

from glcpipe.cli.continuous_boiling import bubble, dew, flash, simdist
from glcpipe.cli.continuous_polymer import cloud, fractionate, split


@click.group("continuous", commands=[simdist, flash, bubble, dew, split, cloud, fractionate])
def command() -> None:
    """Phase equilibria of continuous mixtures (Rätzsch).

    simdist, flash, bubble and dew are for petroleum fractions; split, cloud and fractionate are
    for polymer solutions.
    """
