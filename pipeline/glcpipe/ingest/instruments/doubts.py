"""What a chemist should look at before trusting the peaks of one file."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from glcpipe.findings import Finding, Severity
from glcpipe.ingest.instruments.injection import Peak, Recording
from glcpipe.ingest.instruments.selection import Selection

_ASYMMETRY_LIMIT = 1.5
# First moment over apex time, for a peak table without a trace.
_MOMENT_LIMIT = 1.05
_RIVAL_AREA = 0.2
_SPECK = 0.02
_MOST_LISTED = 4


def doubts_about(selections: Sequence[Selection]) -> Iterator[Finding]:
    """One finding per cause. The caller adds the file's name."""
    yield from _about_blanks(selections)
    yield from _about_shapes([peak for each in selections for peak in _of_interest(each.kept)])
    for selection in selections:
        yield from _about_naming(selection)
        if selection.signal.recording:
            yield from _about_trace(selection, selection.signal.recording)


def _doubt(code: str, message: str, remedy: str) -> Finding:
    return Finding(Severity.WARNING, code, message, remedy)


def _some(items: Sequence[object]) -> str:
    more = len(items) - _MOST_LISTED
    return ", ".join(map(str, items[:_MOST_LISTED])) + (f" and {more} more" if more > 0 else "")


def _with_skew(peaks: list[Peak]) -> str:
    return _some(
        [
            f"{peak} (first moment {peak.first_moment / peak.apex - 1:.0%} later)"
            if math.isnan(peak.asymmetry)
            else f"{peak} (asymmetry {peak.asymmetry:.2f})"
            for peak in peaks
        ]
    )


def _about_blanks(selections: Sequence[Selection]) -> Iterator[Finding]:
    if empty := [each.injection.sample or "unnamed" for each in selections if not each.kept]:
        message = f"No peak was found in the injection {_some(empty)}."
        yield _doubt("no-peaks", message, "Look at the chromatogram, or lower --threshold.")


def _of_interest(peaks: Sequence[Peak]) -> list[Peak]:
    """The shape of a nameless speck is nobody's concern."""
    largest = max((peak.area for peak in peaks), default=0)
    return [peak for peak in peaks if peak.name or not peak.area < _SPECK * largest]


def _tails(peak: Peak) -> bool:
    if math.isnan(peak.asymmetry):
        return peak.first_moment > _MOMENT_LIMIT * peak.apex
    return peak.asymmetry > _ASYMMETRY_LIMIT


def _about_shapes(peaks: list[Peak]) -> Iterator[Finding]:
    if tailing := list(filter(_tails, peaks)):
        yield _doubt(
            "tailing-peak",
            f"Tailing, a sign of adsorption: {_with_skew(tailing)}.",
            "Check that the time does not change with the sample size or the loading.",
        )
    if fronting := [peak for peak in peaks if peak.asymmetry < 1 / _ASYMMETRY_LIMIT]:
        yield _doubt(
            "fronting-peak",
            f"Fronting, a sign of overloading: {_with_skew(fronting)}.",
            "Inject less.",
        )


def _about_naming(selection: Selection) -> Iterator[Finding]:
    if not (selection.kept and selection.left_out):
        return
    smallest = min(peak.area for peak in selection.kept)
    rivals = [peak for peak in selection.left_out if peak.area > _RIVAL_AREA * smallest]
    for marker in selection.markers:
        between = [p for p in selection.left_out if marker.apex < p.apex < selection.kept[0].apex]
        rivals += [peak for peak in between if peak.area > marker.area and peak not in rivals]
    if rivals:
        yield _doubt(
            "rival-peak",
            f"Left out, though it could be the solute or the marker: {_some(rivals)}.",
            "Check the times that were kept. --after skips early disturbances.",
        )


def _about_trace(selection: Selection, recording: Recording) -> Iterator[Finding]:
    if blurred := [p for p in selection.kept if p.name and math.isnan(p.asymmetry)]:
        yield _doubt(
            "unresolved-peak",
            f"Not clear of its neighbours, or cut off: {_some(blurred)}.",
            "Its tailing cannot be judged; look at the picture.",
        )
    level = recording.response - np.median(recording.response)
    rise, fall = level.max(), -level.min()
    flaws = {
        "points downwards more than upwards (try --invert)": fall > 1.5 * rise,
        "ends well above its baseline, so a peak may be cut off": level[-1] > rise / 2 > fall,
        "has a flat top, as from a saturated detector": bool(selection.kept)
        and np.count_nonzero(level == rise) > 4
        and rise > 50 * np.diff(np.unique(level)).min(initial=math.inf),
    }
    if found := [flaw for flaw, present in flaws.items() if present]:
        yield _doubt("odd-trace", f"The trace {' and '.join(found)}.", "Look at the picture.")
