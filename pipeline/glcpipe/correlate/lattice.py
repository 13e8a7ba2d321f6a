"""The lattice analysis of each result (Pecsar, section VI.E)."""

import numpy as np
import pandas as pd

from glcpipe.correlate.points import KEYS, Points
from glcpipe.physics import lattice

_ENTROPY = "s_excess_J_mol_K"
_ERRORS = ("u_", "expanded_u_")


def lattice_table(points: Points, excess: pd.DataFrame) -> pd.DataFrame:
    """The uncertainties are those of the measurements; the liquids' constants count as exact."""
    keys = [*KEYS[:2], "set_point_K"]
    entropies = excess[[*keys, *(prefix + _ENTROPY for prefix in ("", *_ERRORS))]]
    rows = points.rows.merge(entropies, how="left", on=keys) if len(excess) else points.rows
    rows = rows.reindex(columns=[*points.rows.columns, *entropies.columns[len(keys) :]])
    ratio = points.constant("solute", "molar_volume") / points.constant("solvent", "molar_volume")
    betas = [points.constant(role, "expansion_coefficient") for role in ("solute", "solvent")]
    expansion, temperature = betas[0] - betas[1], points.temperature

    energy = lattice.interchange_energy(points.ln_gamma, ratio, temperature)
    geometric = lattice.geometric_entropy(ratio, expansion, temperature)
    energetic = rows[_ENTROPY].to_numpy(dtype=float) - geometric
    slope = lattice.interchange_slope(energetic, energy, ratio, expansion)
    table = rows[[*KEYS, "set_point_K"]].assign(s_geometric_J_mol_K=geometric)
    for name, values, source, factor in (
        ("interchange_energy_J_mol", energy, "g_excess_J_mol", ratio**-0.5),
        ("interchange_slope_J_mol_K", slope, _ENTROPY, ratio**-0.5),
        ("s_energetic_J_mol_K", energetic, _ENTROPY, np.where(np.isnan(geometric), np.nan, 1.0)),
    ):
        table[name] = values
        for prefix in _ERRORS:
            table[prefix + name] = rows[prefix + source] * factor
    return table[np.isfinite(energy)].reset_index(drop=True)
