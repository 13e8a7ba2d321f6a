import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from glcpipe.reduce.set_points import set_point_numbers


@given(st.lists(st.floats(300, 305), min_size=1, max_size=40))
def test_set_points_are_ordered_and_never_wider_than_allowed(temperatures):
    groups = pd.Series(temperatures).groupby(set_point_numbers(np.array(temperatures), 0.5))
    low, high = groups.min().to_numpy(), groups.max().to_numpy()
    assert (high - low <= 0.5 + 1e-6).all()
    assert (low[1:] > high[:-1]).all()


def test_the_cut_falls_in_the_largest_gap():
    assert set_point_numbers(np.array([300.0, 300.1, 300.45, 300.6]), 0.5).tolist() == [0, 0, 1, 1]
