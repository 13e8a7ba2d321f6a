"""Each model's predictions, what it had to skip, and how the models compare."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from glcpipe.correlate.hydrogen_bonds import NETWORK, classes
from glcpipe.correlate.models import MODELS, UNIFAC
from glcpipe.correlate.points import KEYS, Estimate, Points

_LARGEST_LOGARITHM = 700.0  # of a float


def prediction_tables(
    points: Points, estimates: Mapping[str, Estimate]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each result and model that has a value; and for each system that has none, why."""
    networked = (classes(points, "solvent") == NETWORK) | (classes(points, "solute") == NETWORK)
    parts, skipped = [], []
    for name, estimate in estimates.items():
        found = np.isfinite(estimate.ln_gamma)
        rows = points.rows[KEYS].assign(
            model=name,
            gamma_predicted=np.exp(np.minimum(estimate.ln_gamma, _LARGEST_LOGARITHM)),
            gamma_inf=np.exp(points.ln_gamma),
            ln_error=estimate.ln_gamma - points.ln_gamma,
            beyond_reach=networked & MODELS[name].physical,
        )
        parts.append(rows[found])
        lacking = points.rows[KEYS[:2]].assign(model=name, reason=estimate.reasons)[~found]
        skipped.append(lacking.drop_duplicates(KEYS[:2]))
    return pd.concat(parts, ignore_index=True), pd.concat(skipped, ignore_index=True)


def league_table(predictions: pd.DataFrame) -> pd.DataFrame:
    """For each solvent, and with an empty `solvent` for all together; the best model first.

    Models cover different rows, so each is also set against UNIFAC on the rows that they share.
    """
    scored = predictions.dropna(subset="ln_error")
    unifac = scored.loc[scored["model"] == UNIFAC, [*KEYS, "ln_error"]]
    rows = scored.merge(unifac, how="left", on=KEYS, suffixes=("", "_unifac"))
    rows = rows.assign(
        system=rows.groupby(KEYS[:2], sort=False).ngroup(),
        miss=rows["ln_error"].abs(),
        square=rows["ln_error"] ** 2,
        relative=(rows["gamma_predicted"] / rows["gamma_inf"] - 1).abs(),
        unifac_miss=rows["ln_error_unifac"].abs(),
        shared_miss=rows["ln_error"].abs().where(rows["ln_error_unifac"].notna()),
    )
    table = (
        pd.concat([rows.assign(solvent=""), rows])
        .groupby(["solvent", "model"], sort=False)
        .agg(
            systems=("system", "nunique"),
            n=("miss", "size"),
            median_ln_error=("miss", "median"),
            rms_ln_error=("square", "mean"),
            mean_relative_error=("relative", "mean"),
            shared_median_ln_error=("shared_miss", "median"),
            unifac_median_ln_error=("unifac_miss", "median"),
        )
        .reset_index()
    )
    table["rms_ln_error"] **= 0.5
    order = np.lexsort((table["median_ln_error"], pd.factorize(table["solvent"])[0]))
    return table.iloc[order].reset_index(drop=True)
