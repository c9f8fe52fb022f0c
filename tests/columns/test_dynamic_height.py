import gsw
import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import xteos
from tests.support import assert_close, check_casts, check_values, dataset, may_be_empty, model

cv = check_values()
SA, CT = np.array([35.0, 35.1, 35.3, 34.8]), np.array([20.0, 15, 12, 4])


def height(SA, CT, p, **keywords):
    return dataset(SA=SA, CT=CT, p=np.array(p, float)).teos.dynamic_height(**keywords).values


@pytest.mark.parametrize("make", [check_casts, xteos.example_casts])
@pytest.mark.parametrize("interp", ["pchip", "linear"])
@pytest.mark.parametrize("p_ref", [0, 75, 1000])
def test_agrees_with_gsw_on_a_fine_grid(make, interp, p_ref):
    water = [cv[f"{name}_chck_cast"] for name in ("SA", "CT", "p")]
    expected = gsw.geo_strf_dyn_height(*water, p_ref, max_dp=0.05, interp_method=interp)
    assert_close(make().teos.dynamic_height(p_ref, interp=interp), expected, atol=1e-4)


@pytest.mark.parametrize("make", [check_casts, xteos.example_casts])
def test_the_official_method_meets_the_official_check_values(make):
    for name in ("geo_strf_dyn_height", "geo_strf_steric_height"):
        result = getattr(make().teos, name)(0, interp="mrst")
        assert_close(result, cv[name], atol=cv[f"{name}_ca"])


@pytest.mark.parametrize("eos", ["48term", "exact"])
def test_the_official_method_follows_eos(eos):
    ds = check_casts()
    mrst, pchip = (
        ds.teos.dynamic_height(interp=interp, eos=eos) - ds.teos.dynamic_height(interp=interp)
        for interp in ("mrst", "pchip")
    )
    assert abs(mrst).max() > 1e-3
    assert_close(mrst, pchip, atol=1e-4)


def test_the_official_method_is_gsw_s_on_uneven_pressures_too():
    rng = np.random.default_rng(0)
    p = np.cumsum(rng.uniform(0.3, 40, 60))
    SA, CT = 35 + np.sin(p / 150) / 3, 4 + 20 * np.exp(-p / 300) + rng.normal(0, 0.05, 60)
    expected = gsw.geo_strf_dyn_height(SA, CT, p, p[0], interp_method="mrst")
    assert_close(height(SA, CT, p, p_ref=p[0], interp="mrst"), expected, atol=1e-4)


@st.composite
def untidy_columns(draw):
    """Three columns of nine samples, with gaps and ties, in any order."""
    pressures = st.sampled_from([-0.5, 0, 3, 10, 20, 35, 50, 80, 100, 130, 200, np.nan])
    rng = np.random.default_rng(draw(st.integers(0, 99)))
    p = np.reshape(draw(st.lists(pressures, min_size=27, max_size=27)), (9, 3))
    CT = 20 - p / 20 + rng.normal(0, 0.3, p.shape)
    SA = np.where(rng.random(p.shape) < 0.2, np.nan, rng.normal(35, 0.1, p.shape))
    return SA, CT, p.astype(float)


@given(untidy_columns(), st.sampled_from(["pchip", "linear"]))
@may_be_empty
def test_untidy_columns_give_what_gsw_gives_for_tidy_ones(water, interp):
    result = height(*water, p_ref="bottom", interp=interp)
    for SA, CT, p, ours in zip(*(field.T for field in (*water, result)), strict=True):
        valid = np.isfinite(SA + CT + p)
        levels, place, ties = np.unique(p[valid], return_inverse=True, return_counts=True)
        expected = np.full(p.shape, np.nan)
        if levels.size > 1:
            tidy = (np.bincount(place, field[valid]) / ties for field in (SA, CT))
            expected[valid] = gsw.geo_strf_dyn_height(
                *tidy, levels, levels[0], max_dp=0.05, interp_method=interp
            )[place]
            expected -= expected[p == levels[-1]][valid[p == levels[-1]]][0]
        np.testing.assert_allclose(ours, expected, atol=1e-5)


@given(untidy_columns())
@may_be_empty
def test_sorted_Nsquared_of_untidy_columns_is_gsw_s_of_tidy_ones(water):
    result = dataset(**dict(zip(("SA", "CT", "p"), water, strict=True))).teos.Nsquared(sort=True)
    for SA, CT, p, ours in zip(*(field.T for field in (*water, result.values)), strict=True):
        valid = np.isfinite(SA + CT + p)
        levels, place, ties = np.unique(p[valid], return_inverse=True, return_counts=True)
        tidy = (np.bincount(place, field[valid]) / ties for field in (SA, CT))
        expected = gsw.Nsquared(*tidy, levels)[0] if levels.size > 1 else []
        np.testing.assert_allclose(ours[np.isfinite(ours)], expected, atol=1e-14)


@pytest.mark.parametrize("interp", ["pchip", "linear", "mrst"])
class TestUntidyProfiles:
    def test_ties_are_averaged(self, interp):
        tidy = height([35, 35.2, 34.8], [20, 13.5, 4], [10, 100, 1000], interp=interp)
        assert_close(height(SA, CT, [10, 100, 100, 1000], interp=interp), tidy[[0, 1, 1, 2]])

    def test_gaps_and_disorder_are_as_the_sorted_valid_samples(self, interp):
        top, middle, bottom = height(SA[[0, 3, 1]], CT[[0, 3, 1]], [10, 50, 100], interp=interp)
        result = height(SA, CT, [10, 100, np.nan, 50], interp=interp)
        assert_close(result, [top, bottom, np.nan, middle], atol=0)

    def test_bottom_first(self, interp):
        p = np.array([10, 50, 100, 1000])
        upwards = height(SA[::-1], CT[::-1], p[::-1], interp=interp)
        assert_close(upwards[::-1], height(SA, CT, p, interp=interp), atol=0)

    def test_one_valid_level_or_none_spoils_only_its_own_profile(self, interp):
        p = np.array([[0, 0, np.nan], [50, np.nan, np.nan], [80, np.nan, np.nan], [90] * 3])
        p[3, 1:] = np.nan
        result = height(np.c_[SA, SA, SA], np.c_[CT, CT, CT], p, interp=interp)
        assert np.isfinite(result).tolist() == [[True, False, False]] * 4

    @may_be_empty
    def test_water_far_above_the_top_sample_is_not_assumed(self, interp):
        column = (SA, CT, [500, 600, 800, 1000])
        assert np.isnan(height(*column, interp=interp)).all()
        p = np.linspace(0, 500, 5001)
        above = np.trapezoid(gsw.specvol_anom_standard(SA[0], CT[0], p), 1e4 * p)
        assert_close(height(*column, interp=interp, max_extension=500)[0], -above, atol=1e-8)

    @may_be_empty
    def test_a_reference_below_the_column_gives_nan(self, interp):
        assert np.isnan(height(SA, CT, [0, 10, 20, 30], p_ref=31, interp=interp)).all()

    def test_another_reference_only_adds_a_constant(self, interp):
        deep, surface = (
            height(SA, CT, [10, 50, 300, 1000], p_ref=p, interp=interp) for p in (1000, 0)
        )
        assert np.ptp(deep - surface) < 1e-9


def test_each_column_can_have_its_own_reference():
    ds, references = check_casts(), [1000, 500.5, 20]
    result = ds.teos.dynamic_height(xr.DataArray(references, dims="cast"))
    for cast, p_ref in enumerate(references):
        assert_close(result[:, cast], ds.teos.dynamic_height(p_ref)[:, cast], atol=0)
    with pytest.raises(xteos.TeosError, match="one value for each column"):
        ds.teos.dynamic_height(ds.p)


def test_the_surface_map_is_the_height_at_zero_pressure():
    ds = model()
    surface = ds.teos.dynamic_height(1000, surface=True)
    assert surface.dims == ("time", "y", "x")
    assert_close(surface, (ds.teos.dynamic_height(1000) - ds.teos.dynamic_height(0))[:, 0])


def test_plain_arrays_give_the_same():
    ds = check_casts()
    plain = xteos.arrays.dynamic_height(ds.SA.values.T, ds.CT.values.T, ds.p.values.T, 50, axis=1)
    assert_close(plain.T, ds.teos.dynamic_height(50), atol=0)


class TestStericHeight:
    def test_the_parts_add_up_for_small_changes(self):
        ds = model(names=("SA", "CT", "p"))
        reference = {"SA_ref": ds.SA.mean("time"), "CT_ref": ds.CT.mean("time")}
        names = ("steric_height", "thermosteric_height", "halosteric_height")
        result = ds.teos.assign(*names, p_ref=1000, surface=True, **reference)
        whole, thermal, haline = (result[name] for name in names)
        assert_close(thermal + haline, whole, atol=1e-3 * float(abs(whole).max()))

    def test_warming_raises_the_surface_by_alpha(self):
        p = np.linspace(0, 1000, 101)
        ds = dataset(SA=35 + 0 * p, CT=10.01 + 0 * p, p=p)
        keywords = {"p_ref": 1000, "surface": True, "SA_ref": 35, "CT_ref": 10}
        rise = np.trapezoid(0.01 * gsw.alpha(35, 10.005, p), -gsw.z_from_p(p, 35))
        assert_close(ds.teos.thermosteric_height(**keywords), rise, atol=0, rtol=2e-3)
        assert_close(ds.teos.halosteric_height(**keywords), 0, atol=0)
