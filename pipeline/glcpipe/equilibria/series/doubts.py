"""Where a result rests on groups that are incomplete or extrapolated, or on a poor fit."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from glcpipe.equilibria.series.distribution import Distribution
from glcpipe.equilibria.series.fitting import Fit
from glcpipe.equilibria.series.groups import IsomerGroup, Isomers
from glcpipe.equilibria.series.reaction import Equilibrium
from glcpipe.equilibria.series.series import Series
from glcpipe.equilibria.series.species import library_species
from glcpipe.findings import Finding, Severity
from glcpipe.report.text import counted, listed

_LARGE_EXTRAPOLATED_SHARE = 0.05
_LARGE_SHARE_OFF_THE_LINE = 0.5
_LARGE_SCATTER = 0.2
_LARGE_ERROR = 0.5
_IDEAL_UP_TO = 50e5  # Pa


def data_doubts(isomers: Isomers, series: Series, temperature: float) -> Iterator[Finding]:
    groups = isomers.groups(series, temperature)
    excluded = Counter(each.carbon_number for each in isomers.excluded if each.series == series)
    if short := _incomplete(series, groups, excluded):
        message = (
            f"The data lack {series.name} isomers at {listed(short)}, which lowers their share."
        )
        remedy = "Add them, unless the catalyst cannot make them."
        yield Finding(Severity.WARNING, "incomplete-group", message, remedy)
    if excluded:
        message = (
            f"The {series.name}s are without {counted(excluded.total(), 'excluded isomer')}. "
            "Groups beyond the data follow the line of what is left."
        )
        yield Finding(Severity.INFO, "isomers-excluded", message)
    highest = min(isomer.fitted_up_to for group in groups for isomer in group.isomers)
    if temperature > highest:
        message = f"Some heat capacities of {series.name}s are extrapolated above {highest:g} K."
        yield Finding(Severity.WARNING, "extrapolated-heat-capacity", message)


def _incomplete(series: Series, groups: Sequence[IsomerGroup], excluded: Counter[int]) -> list[str]:
    """A group beyond the built-in ones has at least as many isomers as the last of them."""
    full = Counter(each.carbon_number for each in library_species() if each.series == series)
    named = {group.carbon_number: [each.name for each in group.isomers] for group in groups}
    return [
        f"C{number}"
        for number in range(series.first, groups[-1].carbon_number + 1)
        if named.get(number) != [""]
        and len(named.get(number, ())) + excluded[number] < full[min(number, max(full))]
    ]


def reaction_doubts(state: Equilibrium) -> Iterator[Finding]:
    for group in state.groups:
        members, share = group.members, group.extrapolated_fraction
        if members.extrapolated.any():
            yield Finding(
                Severity.WARNING if share > _LARGE_EXTRAPOLATED_SHARE else Severity.INFO,
                "extrapolated-groups",
                f"The {members.series.name}s above C{members.known[-1].carbon_number} are "
                f"extrapolated with the {members.slope_from.name}s' increment. Their mole "
                f"fraction in the series is {share:.2g}.",
                "Give data for them with --data." * (share > _LARGE_EXTRAPOLATED_SHARE),
            )
    yield from pressure_doubts(float(state.pressures.sum()))


def pressure_doubts(total: float) -> Iterator[Finding]:
    if total > _IDEAL_UP_TO:
        message = f"The total pressure is {total / 1e5:.3g} bar, where gases are far from ideal."
        yield Finding(
            Severity.WARNING, "not-ideal-gas", message, "Take the result as a trend only."
        )


def line_doubts(distribution: Distribution, error_of_a_over_rt: float) -> Iterator[Finding]:
    series = distribution.series
    if error_of_a_over_rt > _LARGE_ERROR:
        message = (
            f"The {series.name} groups fix A so loosely that the pressure for a distribution is "
            f"uncertain by a factor of {np.exp(error_of_a_over_rt):.1f} or more."
        )
        yield Finding(Severity.WARNING, "loose-line", message, "Give more groups with --data.")
    share = distribution.mole_fractions(range(series.first, series.linear_from)).sum()
    if share > _LARGE_SHARE_OFF_THE_LINE:
        message = (
            f"{100 * share:.0f} % of this distribution is below C{series.linear_from}, where real "
            f"{series.name}s do not follow A + Bn."
        )
        remedy = "The link between a/RT and the pressures is only rough here."
        yield Finding(Severity.WARNING, "off-the-line", message, remedy)


def fit_doubts(fit: Fit) -> Iterator[Finding]:
    scatter = float(np.sqrt(np.sum(fit.line.residuals**2) / fit.line.dof))
    if scatter > _LARGE_SCATTER:
        message = (
            f"The amounts scatter about the fit by a factor of {np.exp(scatter):.2f}, so the "
            "product does not follow an equilibrium distribution."
        )
        remedy = "Look at the figure; --from-carbon leaves light members out."
        yield Finding(Severity.WARNING, "not-geometric", message, remedy)
