"""Chooses a signal, and names its peaks as the user asked. Nothing else names a peak."""

import math
from dataclasses import dataclass, replace

from glcpipe.compounds import is_marker
from glcpipe.findings import DataError, Finding, Severity
from glcpipe.ingest.instruments.injection import Injection, Peak, Signal
from glcpipe.ingest.instruments.peaks import pick_peaks, with_shape


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The options of `glc import`."""

    solutes: tuple[str, ...] = ()
    solute_from_sample: bool = False
    marker: bool = False
    signal: str = ""
    time_unit: str = ""
    first_moment: bool = False
    pick: bool = False
    invert: bool = False
    threshold: float = 1e-3
    after: float = 0.0


@dataclass(frozen=True)
class Selection:
    """What became of one injection's peaks."""

    file: str
    injection: Injection
    signal: Signal
    kept: tuple[Peak, ...]
    markers: tuple[Peak, ...]
    """The peak that gives the dead time, if one was asked for."""
    left_out: tuple[Peak, ...]
    from_trace: bool


def select(file: str, injection: Injection, choices: Choices) -> Selection:
    signal = _signal(injection, choices.signal)
    if signal.recording and choices.invert:
        upright = replace(signal.recording, response=-signal.recording.response)
        signal = replace(signal, recording=upright)
    from_trace = signal.recording is not None and (choices.pick or not signal.peaks)
    found = sorted(_peaks(signal, from_trace, choices.threshold), key=lambda peak: peak.apex)
    early = [peak for peak in found if peak.apex <= choices.after]
    peaks = found[len(early) :]
    markers = (_marker(peaks),) if choices.marker else ()
    kept, rest = _name(peaks[len(markers) :], _solutes(injection, choices))
    return Selection(file, injection, signal, kept, markers, (*early, *rest), from_trace)


def _unmatched(message: str, remedy: str) -> DataError:
    return DataError([Finding(Severity.ERROR, "unmatched-peaks", message, remedy)])


def _signal(injection: Injection, wanted: str) -> Signal:
    signals = injection.signals or (Signal(""),)
    if not wanted:
        return max(signals, key=lambda signal: (bool(signal.peaks), bool(signal.recording)))
    matching = [signal for signal in signals if signal.name.casefold() == wanted.casefold()]
    matching = matching or [s for s in signals if wanted.casefold() in s.name.casefold()]
    if len(matching) != 1:
        names = ", ".join(f"'{signal.name}'" for signal in signals)
        message = f"'{wanted}' fits {len(matching)} of the file's signals: {names}."
        remedy = "Give --signal a part of just one name."
        raise DataError([Finding(Severity.ERROR, "unknown-signal", message, remedy)])
    return matching[0]


def _peaks(signal: Signal, from_trace: bool, threshold: float) -> tuple[Peak, ...]:
    if signal.recording is None:
        return signal.peaks
    picked = pick_peaks(signal.recording, threshold)
    if from_trace:
        return picked
    interval = signal.recording.interval
    return tuple(with_shape(listed, picked, interval) for listed in signal.peaks)


def _marker(peaks: list[Peak]) -> Peak:
    if len(peaks) < 2:
        raise _unmatched(
            f"--marker needs a marker's peak and a solute's, and there are {len(peaks)} peaks.",
            "Lower --threshold. Import a marker injected alone with --solute methane, say.",
        )
    if peaks[0].name and not is_marker(peaks[0].name):
        raise _unmatched(
            f"The file names its first peak '{peaks[0].name}', which is not an unretained gas.",
            "Leave out --marker. If it is your marker, name it in the columns table.",
        )
    return peaks[0]


def _solutes(injection: Injection, choices: Choices) -> tuple[str, ...]:
    if not choices.solute_from_sample:
        return choices.solutes
    if not injection.sample:
        raise _unmatched("The file has no sample name.", "Use --solute instead.")
    return (injection.sample,)


def _name(peaks: list[Peak], solutes: tuple[str, ...]) -> tuple[tuple[Peak, ...], list[Peak]]:
    """The peaks kept and the rest. The file's own names stand; new ones go to the largest of
    the other peaks, in order of elution."""
    if not solutes:
        return tuple(peaks), []
    known = {peak.name.casefold() for peak in peaks}
    names = [name for name in solutes if name.casefold() not in known]
    nameless = [peak for peak in peaks if not peak.name]
    sizes_unknown = len(nameless) > len(names) > 0 and any(math.isnan(p.area) for p in nameless)
    if len(nameless) < len(names) or sizes_unknown:
        raise _unmatched(
            f"{', '.join(names)} cannot be matched to the file's {len(nameless)} unnamed peaks.",
            "Import it without naming solutes, and fill in the table.",
        )
    by_size = sorted(nameless, key=lambda peak: peak.area, reverse=True)
    largest = sorted(by_size[: len(names)], key=lambda peak: peak.apex)
    kept = [replace(peak, name=name) for peak, name in zip(largest, names, strict=True)]
    kept += [peak for peak in peaks if peak.name]
    return tuple(sorted(kept, key=lambda peak: peak.apex)), by_size[len(names) :]
