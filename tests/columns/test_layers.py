"""The streamfunctions of layered models."""

import gsw
import numpy as np
import pytest
import xarray as xr

import xteos
from tests.support import (
    assert_close,
    check_casts,
    check_values,
    corpus_file,
    dataset,
    may_be_empty,
    needs_corpus,
    nothing_computed,
)

cv = check_values()
SSO, CP0 = 35.16504, 3991.86795711963
DELTA_P = xr.DataArray(cv["delta_p_chck_cast"], dims=("level", "cast"))


def test_meets_the_official_check_values():
    key = "geo_strf_dyn_height_pc"
    result = check_casts().teos.geo_strf_dyn_height_pc(delta_p=DELTA_P)
    plain = xteos.arrays.geo_strf_dyn_height_pc(cv["SA_chck_cast"], cv["CT_chck_cast"], DELTA_P)
    for height, p in ((result, result.p_layer), plain):
        assert_close(height, cv[key], atol=cv[f"{key}_ca"])
        assert_close(p, cv[f"{key}_p_mid"], atol=cv[f"{key}_p_mid_ca"])


def test_one_layer_of_standard_water_has_no_height():
    assert dataset(SA=[SSO], CT=[0.0]).teos.geo_strf_dyn_height_pc(delta_p=1000) == 0


EDGES = np.array([0.0, 10, 50, 200, 1000])


def layered(given_as):
    centres = (EDGES[1:] + EDGES[:-1]) / 2
    ds = dataset(SA=[35.0, 35.2, 35, 34.7], CT=[20.0, 15, 10, 4], depth=centres, lat=45.0)
    if given_as == "bounds":
        ds.depth.attrs["bounds"] = "edges"
        return ds.assign(edges=(("level", "end"), np.c_[EDGES[:-1], EDGES[1:]]))
    attrs = {"standard_name": "cell_thickness", "units": "cm"}
    return ds.assign(size=("level", 100 * np.diff(EDGES), attrs))


@pytest.mark.parametrize("given_as", ["bounds", "thickness"])
@pytest.mark.parametrize("step", [1, -1])
def test_thickness_is_found_in_either_order(given_as, step):
    ds = layered(given_as)
    delta_p = xr.DataArray(np.diff(gsw.p_from_z(-EDGES, 45)), dims="level")
    with nothing_computed():
        result = ds.isel(level=slice(None, None, step)).chunk(1).teos.geo_strf_dyn_height_pc()
    assert_close(result[::step], ds.teos.geo_strf_dyn_height_pc(delta_p), atol=1e-9)


@pytest.mark.parametrize("given_as", ["bounds", "thickness"])
@may_be_empty
def test_layers_that_do_not_reach_the_surface_give_nan(given_as):
    assert layered(given_as).isel(level=[2, 3]).teos.geo_strf_dyn_height_pc().isnull().all()


def test_a_missing_thickness_shows_the_keyword():
    with pytest.raises(xteos.MissingInputError, match="delta_p="):
        check_casts().teos.geo_strf_dyn_height_pc()


def test_the_isopycnal_streamfunction_is_its_formula_in_gsw_s_terms():
    ds, (S, T, P) = check_casts().isel(cast=[0, 1]), (34.6, 6.0, 600.0)
    delta_p = DELTA_P[:, :2]
    result = ds.teos.geo_strf_isopycnal_pc(17, delta_p=delta_p, SA_ref=S, CT_ref=T, p_ref=P)
    SA, CT, p = ds.SA[17], ds.CT[17], cv["geo_strf_dyn_height_pc_p_mid"][17, :2]
    dP = 1e4 * (p - P)
    expected = (
        dP / 2 * (gsw.specvol(SA, CT, p) - gsw.specvol(S, T, p))
        - 0.225e-15 * (CT - T) * dP**2
        + cv["geo_strf_dyn_height_pc"][17, :2]
        - gsw.enthalpy(SSO, 0, p)
        + gsw.enthalpy(S, T, p)
        - CP0 * T
    )
    assert_close(result, expected, atol=1e-8)


def test_a_uniform_ocean_is_at_rest_however_its_layers_tilt():
    ds = dataset(SA=np.full((3, 4), 34.0), CT=np.full((3, 4), 8.0))
    delta_p = xr.DataArray(np.random.default_rng(0).uniform(50, 900, (3, 4)), dims=ds.SA.dims)
    assert_close(ds.teos.geo_strf_isopycnal_pc(delta_p=delta_p), 0, atol=1e-9)


def test_reference_values_default_to_the_layer_s_medians():
    ds = check_casts()
    p = ds.teos.geo_strf_dyn_height_pc(DELTA_P).p_layer
    fields = {"SA_ref": ds.SA, "CT_ref": ds.CT, "p_ref": p}
    medians = {keyword: float(field[5].median()) for keyword, field in fields.items()}
    method = ds.teos.geo_strf_isopycnal_pc
    assert_close(method(5, delta_p=DELTA_P), method(5, delta_p=DELTA_P, **medians), atol=0)


@needs_corpus
@pytest.mark.filterwarnings("ignore::xteos.TeosWarning")
@pytest.mark.parametrize(
    "name", ["roms_nordic4km_scoord", "mom6_cm4_historical_stride4", "nemo36_gyre_grid_T"]
)
def test_on_real_models_layers_and_point_samples_nearly_agree(name):
    ds = corpus_file(name)
    layers, points = ds.teos.geo_strf_dyn_height_pc(), ds.teos.dynamic_height()
    assert abs(layers - points).median() < 0.01 * abs(points).median()


def test_the_isopycnal_streamfunction_meets_the_official_check_values():
    reference = {"SA_ref": 34.84692039900062, "CT_ref": 9.888773080579416}
    result = check_casts().teos.geo_strf_isopycnal_pc(
        2, delta_p=DELTA_P, p_ref=279.03024962164085, **reference
    )
    for ours, key in (
        (result, "geo_strf_isopycnal_pc"),
        (result.p_layer, "geo_strf_isopycnal_pc_p_mid"),
    ):
        assert_close(ours, cv[key].squeeze(), atol=cv[f"{key}_ca"])
