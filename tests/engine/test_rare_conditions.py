"""Long rows skip the checks until a value needs them. Short ones never do, and so are the truth."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import dataset
from xteos import TeosWarning

LENGTH = 9003  # too long to count as small, and no whole number of vectors
ORDINARY = {"SA": 35.0, "CT": 10.0, "p": 100.0}
EDGES = {"SA": (-2, 0, 120), "CT": (-15, 0, 80), "p": (-20, 12000)}


def around(edges):
    near = [np.nextafter(float(edge), side) for edge in edges for side in (-np.inf, np.inf)]
    return [*edges, *near, -0.0, -1.0, 1e-300, 283.0, 1e20, np.inf, -np.inf, np.nan]


def density_and_warnings(ds):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return ds.teos.rho().values, {str(warning.message) for warning in caught}


def assert_as_in_a_short_row(place, point):
    ds = dataset(**{name: np.full(LENGTH, value) for name, value in ORDINARY.items()})
    for name, value in point.items():
        ds[name].values[place] = value
    (ordinary, odd), told = density_and_warnings(ds.isel(level=[place - 1, place]))
    expected = np.full(LENGTH, ordinary)
    expected[place] = odd
    rho, heard = density_and_warnings(ds)
    np.testing.assert_array_equal(rho, expected)
    assert heard == told


@pytest.mark.parametrize("name", EDGES)
def test_values_on_either_side_of_each_limit(name):
    for value in around(EDGES[name]):
        assert_as_in_a_short_row(4001, {name: value})


@pytest.mark.parametrize("place", [0, 7, 8, LENGTH - 9, LENGTH - 8, LENGTH - 4, LENGTH - 1])
@pytest.mark.parametrize("point", [{"SA": 0, "CT": 0}, {"CT": -999}, {"SA": -0.5}])
def test_wherever_in_the_row_the_checks_begin(place, point):
    assert_as_in_a_short_row(place, point)


@settings(max_examples=60)
@given(
    st.integers(0, LENGTH - 1),
    st.fixed_dictionaries(
        {name: st.sampled_from(around(edges)) | st.floats() for name, edges in EDGES.items()}
    ),
)
def test_any_point_anywhere(place, point):
    assert_as_in_a_short_row(place, point)


@pytest.mark.parametrize("land", [slice(0), slice(5000, 6000)])
def test_the_highest_salinity_is_noted_on_both_sides_of_the_first_land(land):
    ds = dataset(SA=np.full(LENGTH, 0.035), CT=np.full(LENGTH, 10.0), p=np.zeros(LENGTH))
    ds.SA.values[land] = ds.CT.values[land] = 0
    with pytest.warns(TeosWarning, match="kg/kg"):
        ds.teos.rho()
    for place in (3, LENGTH - 3):
        brackish = ds.copy(deep=True)
        brackish.SA.values[place] = 5
        assert density_and_warnings(brackish)[1] == set()
