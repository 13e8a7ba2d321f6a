import math

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar
from scipy.stats import exponnorm

from glcpipe.ingest.instruments.formats import read_export
from glcpipe.ingest.instruments.injection import Recording
from glcpipe.ingest.instruments.peaks import pick_peaks

TIME = np.arange(0, 600, 0.1)


def gaussian(centre, sigma, time=TIME):
    return np.exp(-(((time - centre) / sigma) ** 2) / 2)


def pick(response, time=TIME):
    return pick_peaks(Recording(time, response), 1e-3)


@pytest.mark.parametrize("tail", [0.2, 1, 3])
@pytest.mark.parametrize("noise", [0, 1e-3, 1e-2])
def test_exponentially_modified_gaussian_on_a_drifting_baseline(tail, noise):
    shape = exponnorm(tail, 300, 5)
    apex = minimize_scalar(lambda t: -shape.pdf(t), bounds=(290, 320)).x
    front, rear = (brentq(lambda t: shape.pdf(t) - shape.pdf(apex) / 10, apex, e) for e in (0, 600))
    scatter = np.random.default_rng(1).normal(0, noise, len(TIME))
    response = shape.pdf(TIME) / shape.pdf(apex) + 0.3 * gaussian(30, 1) + 2e-4 * TIME + scatter

    marker, solute = pick(response)

    assert marker.apex == pytest.approx(30, abs=0.1)
    assert solute.apex == pytest.approx(apex, abs=0.2)
    assert solute.first_moment == pytest.approx(300 + 5 * tail, rel=0.002)
    assert solute.asymmetry == pytest.approx((rear - apex) / (apex - front), rel=0.03)
    assert solute.area == pytest.approx(1 / shape.pdf(apex), rel=0.015)


@pytest.mark.parametrize(
    "response",
    [
        np.zeros_like(TIME),
        TIME / 7,
        np.random.default_rng(2).normal(size=len(TIME)),
        np.round(np.random.default_rng(3).normal(0, 0.2, len(TIME))),
    ],
    ids=["flat", "drift", "noise", "one-bit flicker"],
)
def test_a_blank_has_no_peaks(response):
    assert pick(response) == ()


def test_fused_peaks_have_apexes_but_no_shape():
    peaks = pick(gaussian(290, 5) + gaussian(310, 5))
    assert [peak.apex for peak in peaks] == pytest.approx([290, 310], abs=0.1)
    assert all(math.isnan(peak.first_moment) and math.isnan(peak.asymmetry) for peak in peaks)


def test_a_peak_cut_off_by_the_end_has_no_first_moment():
    (peak,) = pick(gaussian(592, 5))
    assert peak.apex == pytest.approx(592, abs=0.1)
    assert math.isnan(peak.first_moment)


def test_whole_counts_with_equal_maxima_are_one_peak():
    noise = np.random.default_rng(4).normal(0, 0.3, len(TIME))
    (peak,) = pick(np.round(60 * gaussian(300, 20) + noise))
    assert peak.apex == pytest.approx(300, abs=0.3)


def test_uneven_sampling():
    time = np.concatenate([np.arange(0, 95, 1.0), np.arange(95, 200, 0.1)])
    (peak,) = pick(gaussian(100, 4, time), time)
    assert (peak.apex, peak.first_moment) == pytest.approx((100, 100), abs=0.05)


@pytest.mark.parametrize(
    ("file", "largest", "exceptions"),
    [
        # A low hump, 23 s wide, whose top the two place 2.4 s apart
        ("shimadzu/ladder.txt", 30, [40.59]),
        ("andi/agilent-hplc.cdf", 8, []),
        # Shoulders, which are no maxima and so are not picked
        ("andi/agilent-gcms-tic.cdf", 10, [0.52, 15.44]),
    ],
)
def test_apexes_agree_with_the_vendors(outside, file, largest, exceptions):
    (signal,) = read_export(outside / file, "")[0].signals
    listed = np.sort([p.apex for p in sorted(signal.peaks, key=lambda p: p.area)[-largest:]])
    picked = np.array([peak.apex for peak in pick_peaks(signal.recording, 1e-3)])
    misses = np.abs(picked - listed[:, None]).min(axis=1) / signal.recording.interval
    print(f"{file}: median {np.median(misses):.2f} intervals")
    assert list(listed[misses > 2] / 60) == pytest.approx(exceptions, abs=0.01)
