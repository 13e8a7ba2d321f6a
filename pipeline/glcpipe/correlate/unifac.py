"""Modified UNIFAC (Dortmund), as `thermo` implements it."""

from collections.abc import Mapping
from functools import cache
from itertools import permutations

import numpy as np

from glcpipe.compounds import Compound
from glcpipe.correlate.points import KEYS, Estimate, Points
from glcpipe.physics.constants import Array


@cache
def _assigned(cas: str) -> Mapping[int, int]:
    from thermo import unifac

    groups = unifac.UNIFAC_group_assignment_DDBST(cas, "MODIFIED_UNIFAC")
    return groups if all(group in unifac.DOUFSG for group in groups) else {}


def subgroups(compound: Compound) -> Mapping[int, int]:
    """The count of each subgroup; empty if the compound has no published assignment."""
    return _assigned(compound.library_cas) if compound.library_cas else {}


def main_group(subgroup: int) -> int:
    from thermo import unifac

    return unifac.DOUFSG[subgroup].main_group_id


def modified_unifac(points: Points) -> Estimate:
    ln_gamma, reasons = np.full(len(points), np.nan), np.full(len(points), "", dtype=object)
    for names, at in points.rows.groupby(KEYS[:2], sort=False).indices.items():
        solvent, solute = (points.compounds[name] for name in names)
        reasons[at] = reason = _obstacle(solvent, solute)
        if not reason:
            ln_gamma[at] = _at_infinite_dilution(solvent, solute, points.temperature[at])
    return Estimate(ln_gamma, reasons)


def _obstacle(solvent: Compound, solute: Compound) -> str:
    """`thermo` would take a missing interaction parameter as zero."""
    for role, compound in (("solvent", solvent), ("solute", solute)):
        if not subgroups(compound):
            return f"the {role} has no UNIFAC groups"
    from thermo import unifac

    groups = sorted({main_group(each) for each in (*subgroups(solvent), *subgroups(solute))})
    for one, other in permutations(groups, 2):
        if other not in unifac.DOUFIP2016.get(one, {}):
            names = " and ".join(unifac.DOUFMG[group][0] for group in (one, other))
            return f"UNIFAC has no published parameter between {names}"
    return ""


def _at_infinite_dilution(solvent: Compound, solute: Compound, temperatures: Array) -> Array:
    from thermo import unifac

    fractions = [0.0, 1.0]
    mixture = unifac.UNIFAC.from_subgroups(
        T=float(temperatures[0]),
        xs=fractions,
        chemgroups=[subgroups(solute), subgroups(solvent)],
        subgroups=unifac.DOUFSG,
        interaction_data=unifac.DOUFIP2016,
        version=1,
    )
    states = (mixture.to_T_xs(temperature, fractions) for temperature in temperatures.tolist())
    return np.array([state.lngammas_c()[0] + state.lngammas_r()[0] for state in states])
