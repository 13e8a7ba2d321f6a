"""Checks on the experiment. Each takes the evidence and returns findings, and perhaps a table."""

from itertools import product

from glcpipe.findings import Finding
from glcpipe.reduce.checks import (
    adsorption,
    conditions,
    pressure_series,
    replicates,
    trends,
    unit_slips,
)
from glcpipe.reduce.checks.evidence import Evidence, Outcome

__all__ = ["Evidence", "Outcome", "run_checks"]

_CHECKS = (
    unit_slips.unit_slips,
    replicates.outlying_replicates,
    trends.sample_size_dependence,
    trends.flow_dependence,
    trends.drift,
    adsorption.adsorption,
    adsorption.low_loading,
    pressure_series.pressure_series,
    replicates.disagreeing_runs,
    replicates.mixed_origins,
    conditions.near_dead_time,
    conditions.curvature,
    conditions.scatter_over_temperature,
    conditions.meter_assumptions,
    conditions.single_temperature,
)

# A symptom is left out where one of its causes was found in the same system.
_CAUSES = {
    "columns-disagree": (
        "adsorption",
        "adsorption-dominates",
        "flow-dependence",
        "virial-mismatch",
    ),
    "temperature-scatter": ("curvature", "unit-slip"),
}


def run_checks(evidence: Evidence) -> Outcome:
    outcomes = [check(evidence) for check in _CHECKS]
    findings = [finding for outcome in outcomes for finding in outcome.findings]
    found = {(each.code, each.solvent, each.solute) for each in findings}

    def is_explained(symptom: Finding) -> bool:
        causes = _CAUSES.get(symptom.code, ())
        return not found.isdisjoint(product(causes, [symptom.solvent], [symptom.solute, ""]))

    return Outcome(
        [finding for finding in findings if not is_explained(finding)],
        {name: table for outcome in outcomes for name, table in outcome.tables.items()},
    )
