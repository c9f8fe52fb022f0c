"""N², the Turner angle and the mixed layer."""

import gsw
import numpy as np
import pytest
import xarray as xr

import xteos
from tests.support import assert_close, check_casts, check_values, dataset, may_be_empty, model

cv = check_values()
SA, CT = np.array([35.0, 35.1, 35.3, 34.8]), np.array([20.0, 15, 12, 4])


def assert_official(result, key):
    assert_close(result, cv[key], atol=cv[f"{key}_ca"])


@pytest.mark.parametrize("make", [check_casts, xteos.example_casts])
def test_meets_the_official_check_values(make):
    result = make().teos.assign("Nsquared", "Turner_Rsubrho", "IPV_vs_fNsquared_ratio")
    for name, key in {
        "Nsquared": "n2",
        "p_mid": "p_mid_n2",
        "Tu": "Tu",
        "Rsubrho": "Rsubrho",
        "IPV_vs_fNsquared_ratio": "IPVfN2",
    }.items():
        assert result[name].dims == ("level_mid", "cast")
        assert_official(result[name], key)


def test_plain_arrays_meet_them_along_any_axis():
    water = [cv[f"{name}_chck_cast"].T for name in ("SA", "CT", "p")]
    N2, p_mid = xteos.arrays.Nsquared(*water, cv["lat_chck_cast"][:, None], axis=1)
    assert_official(N2.T, "n2")
    assert_official(p_mid.T, "p_mid_n2")
    assert_official(xteos.arrays.Turner_Rsubrho(*water, axis=-1)[0].T, "Tu")


def test_gravity_is_the_mean_one_without_a_latitude():
    p = [0.0, 50, 100, 1000]
    assert_close(dataset(SA=SA, CT=CT, p=p).teos.Nsquared(), gsw.Nsquared(SA, CT, p)[0], 1e-16)


def test_equal_pressures_give_nan_in_that_interval_only():
    N2 = dataset(SA=SA, CT=CT, p=[10.0, 100, 100, 1000]).teos.Nsquared()
    assert N2.isnull().values.tolist() == [False, True, False]


def test_a_column_stored_bottom_first_keeps_its_order():
    ds, upwards = check_casts(), {"level": slice(None, None, -1)}
    names = ("Nsquared", "Turner_Rsubrho")
    expected, result = ds.teos.assign(*names), ds.isel(upwards).teos.assign(*names)
    for name in ("Nsquared", "Tu", "Rsubrho"):
        assert_close(result[name][::-1], expected[name], atol=0, rtol=1e-14)


def test_sort_tidies_the_column_first():
    N2 = dataset(SA=SA, CT=CT, p=[10.0, 100, np.nan, 50]).teos.Nsquared(sort=True)
    tidy = [0, 3, 1]
    assert_close(N2, [*gsw.Nsquared(SA[tidy], CT[tidy], [10, 50, 100])[0], np.nan], 1e-16)


def test_on_levels_it_is_interpolated_in_pressure():
    ds = dataset(SA=SA, CT=CT, p=[0.0, 50, 200, 1000])
    between = ds.teos.Nsquared()
    assert_close(ds.teos.Nsquared(at="levels"), np.interp(ds.p, between.p_mid, between), 1e-18)


@pytest.mark.parametrize("eos", ["48term", "exact"])
@pytest.mark.parametrize("name", ["Nsquared", "dynamic_height"])
def test_columns_honour_eos(eos, name):
    method = getattr(check_casts().isel(cast=0).teos, name)
    assert 1e-7 < abs(method(eos=eos) - method()).max() / abs(method()).max() < 2e-3
    assert method(eos=eos).xteos_eos == eos


@pytest.mark.parametrize("levels", [0, 1])
@pytest.mark.parametrize("lazy", [False, True])
@may_be_empty
def test_too_few_levels_give_nothing(levels, lazy):
    ds = model().isel(lev=slice(levels))
    ds = ds.chunk() if lazy else ds
    assert ds.teos.Nsquared().values.shape == (2, 0, 7, 9)
    assert ds.teos.Nsquared(at="levels").isnull().all()
    assert ds.teos.dynamic_height(surface=True).isnull().all()
    assert ds.teos.mixed_layer_depth().isnull().all()


def test_the_vertical_dimension_can_be_named():
    ds = dataset(
        ("a", "b"), SA=np.tile(SA, (2, 1)), CT=np.tile(CT, (2, 1)), p=np.eye(2, 4).cumsum(1)
    )
    with pytest.raises(xteos.TeosError, match="dim='a' or dim='b'"):
        ds.teos.Nsquared()
    assert ds.teos.Nsquared(dim="b").dims == ("a", "b_mid")


@pytest.mark.parametrize(("threshold", "p_ref"), [(0.03, 10), (0.125, 10), (0.2, 55)])
def test_the_mixed_layer_ends_where_density_crosses_the_threshold(threshold, p_ref):
    ds = check_casts().isel(cast=0)
    sigma = gsw.sigma0(ds.SA, ds.CT).values
    fine = np.arange(p_ref, 500, 1e-3)
    along = np.interp(fine, ds.p, sigma)
    expected = -gsw.z_from_p(fine[np.argmax(along >= along[0] + threshold)], ds.lat)
    for order in (slice(None), slice(None, None, -1)):
        depth = ds.isel(level=order).teos.mixed_layer_depth(threshold, p_ref)
        assert_close(depth, expected, atol=2e-3)


@may_be_empty
def test_a_column_that_is_mixed_throughout_has_no_mixed_layer_depth_unless_asked():
    ds = dataset(SA=[35.0] * 3, CT=[5.0] * 3, p=[0.0, 50, 80], lat=60.0)
    assert ds.teos.mixed_layer_depth().isnull()
    assert_close(ds.teos.mixed_layer_depth(unstratified="bottom"), -gsw.z_from_p(80, 60), 1e-9)


def test_results_of_an_earlier_call_do_not_confuse_the_next():
    ds = model()
    more = ds.teos.assign("Nsquared").teos.assign("Turner_Rsubrho", "rho", "dynamic_height")
    xr.testing.assert_equal(more.rho.variable, ds.teos.rho().variable)
