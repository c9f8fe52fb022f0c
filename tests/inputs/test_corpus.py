"""Real files, as their producers wrote them."""

import json

import gsw
import numpy as np
import pytest
import xarray as xr

from tests.support import CORPUS, assert_close, corpus_file, needs_corpus, nothing_computed

pytestmark = [needs_corpus, pytest.mark.filterwarnings("ignore::xteos.TeosWarning")]
EXPECTED = {
    str(path.parent.relative_to(CORPUS) / name): expected
    for path in sorted(CORPUS.rglob("expected_rho.json"))
    for name, expected in json.loads(path.read_text()).items()
}
SEVEN = ("specvol", "rho", "alpha", "beta", "Nsquared", "dynamic_height", "enthalpy_diff")


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"chunks": {}},
        {"mask_and_scale": False},
        {"decode_cf": False},
        {"concat_characters": False},
        {"decode_coords": "all"},
    ],
    ids=str,
)
def test_density_is_as_expected(name, options):
    expected, ds = EXPECTED[name], corpus_file(name, **options)
    with nothing_computed():
        rho = ds.teos.rho(**expected["keywords"])
    assert bool(rho.chunks) == ("chunks" in options)
    assert dict(rho.sizes) == expected["sizes"]
    values = rho.values[np.isfinite(rho.values)]
    assert values.size == expected["finite"]
    for statistic in ("min", "mean", "max"):
        tolerance = expected.get("tolerance", 1e-5)
        assert getattr(values, statistic)() == pytest.approx(expected[statistic], abs=tolerance)


@pytest.mark.parametrize("name", ["cmems_ibi_packed", "argopy_7900573_profiles"])
def test_the_seven_core_quantities_need_no_input_keyword(name):
    result = corpus_file(name).teos.assign(*SEVEN, p_ref=20, p_shallow=0)
    assert all(result[quantity].count() > 100 for quantity in SEVEN)


COLUMNS = [
    "argo_2901746_prof",
    "argo_2902746_Sprof",
    "cchdo_33RR20220430_bottle",
    "roms_nordic4km_scoord",
    "mom6_cm4_historical_stride4",
    "nemo36_gyre_grid_T",
]


@pytest.mark.parametrize("name", COLUMNS)
def test_column_quantities_are_the_same_one_level_at_a_time(name):
    ds, keywords = corpus_file(name), EXPECTED[name]["keywords"]
    wanted = ("Nsquared", "Turner_Rsubrho", "steric_height", "mixed_layer_depth")
    in_memory = ds.teos.assign(*wanted, p_ref=30, **keywords)
    (middle,) = set(in_memory.Nsquared.dims) - set(ds.dims)
    with nothing_computed():
        by_level = ds.chunk({middle.removesuffix("_mid"): 1})
        lazy = by_level.teos.assign(*wanted, p_ref=30, **keywords)
    for output in set(in_memory) - set(ds):
        assert in_memory[output].count() > 10
        assert not np.isinf(in_memory[output]).any()
        xr.testing.assert_equal(lazy[output].variable, in_memory[output].variable)


@pytest.mark.parametrize("name", ["argo_2901746_prof", "argopy_7900573_profiles"])
def test_dynamic_height_of_real_profiles_agrees_with_gsw(name):
    ds = corpus_file(name).isel(N_PROF=slice(10))
    water = ds.teos.assign("SA", "CT", "p", "dynamic_height", p_ref=300)
    for _, profile in water.groupby("N_PROF"):
        valid = profile[["SA", "CT", "p", "dynamic_height"]].squeeze().dropna("N_LEVELS")
        if valid.p.size:
            SA, CT, p, height = (field.values for field in valid.values())
            # gsw's own extension to the surface bends its curve, so start it at the top sample.
            expected = gsw.geo_strf_dyn_height(SA, CT, p, p[0], max_dp=0.05)
            assert_close(height - height[0], expected, atol=1e-4)


@pytest.mark.parametrize(
    "name", ["wod_osd_ragged", "pmel_chukchi_ctd_ragged", "argo_erddap_6902746_points"]
)
def test_ragged_files_become_stable_profiles(name):
    N2 = corpus_file(name).teos.to_profiles().teos.Nsquared()
    assert N2.dims == ("profile", "level_mid")
    assert N2.median() > 0
