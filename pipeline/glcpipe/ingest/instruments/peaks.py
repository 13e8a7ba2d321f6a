"""Finds the peaks of a trace and measures their shape."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Polynomial
from scipy.ndimage import uniform_filter1d
from scipy.signal import detrend, find_peaks, peak_widths, savgol_filter

from glcpipe.ingest.instruments.injection import Peak, Recording
from glcpipe.physics.constants import Array

_SIGNAL_TO_NOISE = 10
# In half-widths at half height. An exponential tail has fallen below 0.5 % by then.
_REACH = 8
# A peak is resolved if both flanks fall below this fraction of its height.
_RESOLVED = 0.05


@dataclass(frozen=True)
class _Extent:
    """Sample indices."""

    start: int
    top: int
    stop: int
    width: float


def pick_peaks(recording: Recording, threshold: float) -> tuple[Peak, ...]:
    """The peaks that stand clear of the noise and reach `threshold` times the tallest.

    A peak that merges with its neighbour, or is cut off, has no first moment and no asymmetry.

    >>> time = np.linspace(0, 100, 501)
    >>> (peak,) = pick_peaks(Recording(time, np.exp(-((time - 40.1) ** 2) / 8)), 0.01)
    >>> print(f"{peak.apex:.2f} {peak.first_moment:.2f} {peak.asymmetry:.2f}")
    40.10 40.10 1.00
    """
    time, response = _evenly_spaced(recording)
    noise = _noise(recording.response)
    smooth = savgol_filter(response, 5, 2)
    peaks = []
    for cluster in _clusters(_extents(smooth, noise, threshold)):
        offset, stop = cluster[0].start, max(extent.stop for extent in cluster)
        net = response[offset : stop + 1] - _baseline(response, cluster, offset, stop)
        for extent in _cut_at_valleys(cluster, smooth):
            own = net[extent.start - offset : extent.stop - offset + 1]
            if own[extent.top - extent.start] > 0:
                peaks.append(_measure(time[extent.start : extent.stop + 1], own, extent, noise))
    return tuple(peaks)


def with_shape(listed: Peak, picked: tuple[Peak, ...], interval: float) -> Peak:
    """A vendor's peak with the shape of the same peak in the trace, since vendors define
    asymmetry in different ways and give no moment."""
    nearest = min(picked, key=lambda peak: abs(peak.apex - listed.apex), default=None)
    if nearest is None or abs(nearest.apex - listed.apex) > max(2 * interval, nearest.width / 4):
        return listed
    area = nearest.area if math.isnan(listed.area) else listed.area
    return replace(nearest, apex=listed.apex, area=area, name=listed.name)


def _evenly_spaced(recording: Recording) -> tuple[Array, Array]:
    first, last = recording.time[[0, -1]]
    steps = np.diff(recording.time)
    # Steps that differ only by rounding are kept one for one, so that no sample is blurred.
    uneven = steps.max() > 2.5 * steps.min()
    wanted = round((last - first) / np.quantile(steps, 0.1)) if uneven else len(steps)
    time = np.linspace(first, last, min(wanted, 20 * len(steps)) + 1)
    return time, np.interp(time, recording.time, recording.response)


def _noise(response: Array) -> float:
    """The scatter of the quieter stretches, or the converter's step if the baseline is flat."""
    length = max(10, len(response) // 200)
    stretches = response[: len(response) // length * length].reshape(-1, length)
    scatter = np.quantile(detrend(stretches).std(axis=1, ddof=2), 0.3)
    levels = np.unique(response)
    step = np.diff(levels).min() if len(levels) > 1 else math.inf
    return float(max(scatter, step / 3))


def _extents(smooth: Array, noise: float, threshold: float) -> list[_Extent]:
    # The slight tilt breaks ties; two equal maxima of one peak would each count as a peak.
    tilted = smooth + np.linspace(0, 1e-9 * np.ptp(smooth), len(smooth))
    tops, found = find_peaks(tilted, prominence=_SIGNAL_TO_NOISE * noise)
    least = threshold * found["prominences"].max(initial=0)
    tops = tops[found["prominences"] >= least]
    widths, _, lefts, rights = peak_widths(tilted, tops)
    return [
        _Extent(
            max(0, math.floor(top - _REACH * (top - left))),
            top,
            min(len(smooth) - 1, math.ceil(top + _REACH * (right - top))),
            width,
        )
        for top, left, right, width in zip(tops, lefts, rights, widths, strict=True)
        if smooth[top] - _surroundings(smooth, top, width) >= least
    ]


def _surroundings(smooth: Array, top: int, width: float) -> float:
    """The usual level nearby. The baseline between two dips is a maximum, but not above this."""
    reach = math.ceil(5 * width)
    return float(np.quantile(smooth[max(0, top - reach) : top + reach + 1], 0.45))


def _clusters(extents: list[_Extent]) -> list[list[_Extent]]:
    """Runs of peaks that reach into each other, and so share one baseline."""
    clusters: list[list[_Extent]] = []
    for extent in extents:
        joined = [extent]
        while clusters and max(other.stop for other in clusters[-1]) > extent.start:
            joined = clusters.pop() + joined
        clusters.append([replace(joined[0], start=min(e.start for e in joined)), *joined[1:]])
    return clusters


def _baseline(response: Array, cluster: list[_Extent], start: int, stop: int) -> Array:
    """A straight line under a cluster; a level one where the trace breaks off on a flank."""
    span = max(1, round(min(extent.width for extent in cluster) / 2))
    before = np.median(response[max(0, start - span) : start + span])
    after = np.median(response[max(0, stop - span + 1) : stop + span])
    lower = min(before, after)
    if start == 0 and before - lower > _RESOLVED * (response[cluster[0].top] - lower):
        before = lower
    if stop == len(response) - 1 and after - lower > _RESOLVED * (
        response[cluster[-1].top] - lower
    ):
        after = lower
    return np.linspace(before, after, stop - start + 1)


def _cut_at_valleys(cluster: list[_Extent], smooth: Array) -> Iterator[_Extent]:
    earliest = cluster[0].start
    for extent, following in zip(cluster, [*cluster[1:], None], strict=True):
        valley = extent.stop
        if following:
            valley = extent.top + int(np.argmin(smooth[extent.top : following.top]))
        yield replace(extent, start=max(extent.start, earliest), stop=min(extent.stop, valley))
        earliest = valley


def _measure(time: Array, net: Array, extent: _Extent, noise: float) -> Peak:
    top = extent.top - extent.start
    apex, height = _apex(time, net, top, noise)
    # Noise would end a slow tail at its first dip, so the limits are found on a calmer copy.
    calm = uniform_filter1d(net, int(extent.width / 5) | 1) if noise > height / 500 else net
    first, last = _stretch_above(calm, top, 0.0)
    body_time, body = time[first : last + 1], net[first : last + 1]
    area = float(np.trapezoid(body, body_time))
    peak = Peak(apex, area, width=float(extent.width * (time[1] - time[0])))
    if max(calm[: top + 1].min(), calm[top:].min()) > _RESOLVED * height or area <= 0:
        return peak
    front, rear = _crossings(time, calm, height / 10)
    return replace(
        peak,
        first_moment=float(np.trapezoid(body * body_time, body_time)) / area,
        asymmetry=(rear - apex) / (apex - front) if front < apex < rear else math.nan,
    )


def _stretch_above(net: Array, top: int, level: float) -> tuple[int, int]:
    """The first and the last sample, around `top`, of the stretch that stays above `level`."""
    below = np.flatnonzero(net <= level)
    return below[below < top].max(initial=-1) + 1, below[below > top].min(initial=len(net)) - 1


def _apex(time: Array, net: Array, top: int, noise: float) -> tuple[float, float]:
    """The time and height of a polynomial through the cap. A noisier peak needs a deeper cap."""
    depth = np.clip(40 * noise / net[top], 0.02, 0.4)
    first, last = _stretch_above(net, top, (1 - depth) * net[top])
    cap = slice(max(0, min(first, top - 1)), max(last, top + 1) + 1)
    if len(net[cap]) < 3:
        return float(time[top]), float(net[top])
    if np.count_nonzero(np.isclose(net[cap], net[cap].max(), rtol=1e-4)) > 0.8 * len(net[cap]):
        return float(time[cap].mean()), float(net[top])
    curve = Polynomial.fit(time[cap], net[cap], 3 if len(net[cap]) > 6 else 2)
    times, heights = curve.linspace(1001)
    return float(times[heights.argmax()]), float(heights.max())


def _crossings(time: Array, net: Array, level: float) -> tuple[float, float]:
    """When each flank passes `level`: midway between its first and last crossing, since noise
    makes a slow flank cross many times."""
    above = net > level
    changes = np.flatnonzero(above[1:] != above[:-1])
    fraction = (level - net[changes]) / (net[changes + 1] - net[changes])
    when = time[changes] + fraction * (time[1] - time[0])
    front, rear = when[changes < net.argmax()], when[changes >= net.argmax()]
    if not (len(front) and len(rear)):
        return math.nan, math.nan
    return float(front[[0, -1]].mean()), float(rear[[0, -1]].mean())
