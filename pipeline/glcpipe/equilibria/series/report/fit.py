"""A measured product against equilibrium."""

import math

import pandas as pd

from glcpipe.equilibria.series import doubts
from glcpipe.equilibria.series.distribution import (
    Distribution,
)
from glcpipe.equilibria.series.errors import Unreachable
from glcpipe.equilibria.series.fitting import Fit
from glcpipe.equilibria.series.inputs import Product
from glcpipe.equilibria.series.report.answer import Answer, figures
from glcpipe.equilibria.series.report.distribution import (
    A_OVER_RT,
    CARBON,
    Conditions,
    method,
    moments,
    summary_of,
    with_pressures,
)
from glcpipe.findings import Finding, Severity
from glcpipe.physics.constants import BAR, Array
from glcpipe.report.document import Chart, Grid, Panel, Paragraph, Section, Trace
from glcpipe.report.numbers import fixed, significant, with_uncertainty
from glcpipe.report.text import Text, rich


def fit_answer(
    product: Product, fit: Fit, conditions: Conditions | None, actual: Distribution | None
) -> Answer:
    """`actual` is the equilibrium at the reactor's own pressures, if they are known."""
    fitted, numbers = fit.distribution, product.carbon_numbers
    rows: list[tuple[Text, str]] = [
        (A_OVER_RT, with_uncertainty(fitted.a_over_rt, fit.expanded_uncertainty)),
        *moments(fitted),
    ]
    summary = {
        **summary_of(fitted),
        "u_a_over_rt": fit.uncertainty,
        "expanded_u_a_over_rt": fit.expanded_uncertainty,
        "carbon_numbers_fitted": numbers[fit.used],
    }
    curves = {"fitted": fitted}
    if actual:
        curves["equilibrium"] = actual
        distance = fitted.a_over_rt - actual.a_over_rt
        summary |= {"equilibrium_a_over_rt": actual.a_over_rt, "distance_a_over_rt": distance}
        rows += [
            (rich("{} at the stated pressures", A_OVER_RT), significant(actual.a_over_rt)),
            ("Mean carbon number there", significant(actual.mean)),
            ("Fitted less stated", with_uncertainty(distance, fit.expanded_uncertainty)),
        ]
    findings = list(doubts.fit_doubts(fit))
    implied = None
    if conditions:
        try:
            implied = conditions.pressures(fitted)
        except Unreachable as reason:
            findings.append(Finding(Severity.WARNING, "no-implied-pressure", str(reason)))
        else:
            low, high = _implied_interval(conditions, fit)
            summary["implied_pressure_interval_bar"] = [low, high]
            label = "hydrogen" if conditions.series.extra_hydrogen else "alkene"
            rows.append(
                (
                    f"Implied {label} pressure, bar",
                    f"{significant(low, 3)} to {significant(high, 3)}",
                )
            )
    span = f"C{numbers[fit.used][0]} to C{numbers[fit.used][-1]}"
    note = f"Fitted to {span}. ± and ranges are 95 % intervals from the scatter about the fit."
    result = figures(f"The {fitted.series.name} distribution of the product.", rows, note)
    table = _comparison(product, fit, curves)
    words = (
        f"The logarithms of the {product.basis} were fitted to a straight line in carbon number. "
        "Its slope is ln q, so members that were not measured do not bias the result."
    )
    answer = Answer(
        f"A product of {fitted.series.name}s against equilibrium",
        summary,
        [Section("Result", [result]), _comparison_section(table, list(curves))],
        [Paragraph(words), *method(fitted.series)],
        {"fit": table},
        findings,
    )
    return with_pressures(answer, conditions, fitted, implied) if conditions and implied else answer


def _implied_interval(conditions: Conditions, fit: Fit) -> list[float]:
    ends = []
    for sign in (-1, 1):
        a_over_rt = fit.distribution.a_over_rt + sign * fit.expanded_uncertainty
        try:
            pressures = conditions.pressures(Distribution(conditions.series, a_over_rt))
        except Unreachable:
            ends.append(math.inf)
        else:
            ends.append(conditions.deciding(pressures) / BAR)
    return sorted(ends)


def _comparison(product: Product, fit: Fit, curves: dict[str, Distribution]) -> pd.DataFrame:
    """Each as mole fractions among the carbon numbers that were measured."""
    numbers = product.carbon_numbers

    def shares(amounts: Array) -> Array:
        return amounts / (amounts[fit.used].sum() or math.nan)

    scale = product.amounts[fit.used].sum() / product.amounts.sum()
    columns = {
        name: scale * shares(curve.mole_fractions(numbers)) for name, curve in curves.items()
    }
    measured = product.amounts / product.amounts.sum()
    return pd.DataFrame(
        {"carbon_number": numbers, "measured": measured, **columns, "used": fit.used}
    )


def _comparison_section(table: pd.DataFrame, curves: list[str]) -> Section:
    numbers, used = table["carbon_number"], table["used"]
    traces = [Trace("measured", numbers[used], table["measured"][used])]
    traces += [
        Trace(name, numbers, table[name], "line" if name == "fitted" else "dashed")
        for name in curves
    ]
    if not used.all():
        traces.append(Trace("measured, not fitted", numbers[~used], table["measured"][~used]))
    caption = "Mole fractions among the measured members. The curves match their sum where fitted."
    columns = ["measured", *curves]
    rows = [
        [fixed(number, 0), *map(significant, values)]
        for number, *values in table[["carbon_number", *columns]].itertuples(index=False)
    ]
    chart = Chart("fit", caption, [Panel(CARBON, "Mole fraction", traces, log_y=True)])
    grid = Grid("The same mole fractions.", [CARBON, *map(str.capitalize, columns)], rows, 0)
    return Section("Measured against equilibrium", [chart, grid])
