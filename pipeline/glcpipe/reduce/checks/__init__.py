"""Checks on the experiment. Each takes the evidence and returns findings, and perhaps a table."""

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
    conditions.near_dead_time,
    conditions.curvature,
    conditions.meter_assumptions,
    conditions.single_temperature,
)

# A system's runs must disagree where one of these is found, which says more.
_CAUSES_OF_DISAGREEMENT = {"adsorption", "adsorption-dominates", "virial-mismatch"}


def run_checks(evidence: Evidence) -> Outcome:
    outcomes = [check(evidence) for check in _CHECKS]
    findings = [finding for outcome in outcomes for finding in outcome.findings]
    explained = {
        (each.solvent, each.solute) for each in findings if each.code in _CAUSES_OF_DISAGREEMENT
    }
    return Outcome(
        [
            each
            for each in findings
            if each.code != "columns-disagree" or (each.solvent, each.solute) not in explained
        ],
        {name: table for outcome in outcomes for name, table in outcome.tables.items()},
    )
