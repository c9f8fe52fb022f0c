"""Flags in any scheme, valid ranges, and Argo's modes."""

import netCDF4
import numpy as np
import pytest
import xarray as xr

from tests.inputs.test_bad_values import argo, finite, samples
from tests.support import assert_close, nothing_computed
from xteos import TeosError, TeosWarning


def flagged(values, listed="check", **attrs):
    ds = samples(len(values)).assign(check=("level", values, attrs))
    ds.t.attrs["ancillary_variables"] = listed
    return ds


@pytest.mark.parametrize(
    ("meaning", "usual", "strict"),
    [
        *((m, False, False) for m in ("erroneous", "Instrument_malfunction", "out_of_range")),
        *((m, False, False) for m in ("gradient+inversion", "not_good", "outside_valid_range")),
        *((m, True, False) for m in ("doubtful", "Suspect_value_(visual)", "questionable_spike")),
        *((m, True, True) for m in ("probably_good", "despiked", "no_spike", "range_test_passed")),
        *((m, True, True) for m in ("in_range", "not_evaluated", "daytime", "no_error")),
    ],
)
def test_a_meaning_in_any_words(meaning, usual, strict):
    ds = flagged([0, 1], flag_values=[0, 1], flag_meanings=f"good {meaning}")
    assert finite(ds.teos.rho()) == [True, usual]
    assert finite(ds.teos.rho(qc="strict")) == [True, strict]


@pytest.mark.parametrize(
    ("values", "attrs"),
    [
        ([0, 3], {"flag_values": [0, 3], "flag_meanings": "accepted cruise"}),
        ([1, 4], {"flag_masks": [1, 6], "flag_meanings": "daytime sensor_failed"}),
        ([2, 6], {"flag_masks": [6, 6], "flag_values": [2, 6], "flag_meanings": "good bad"}),
        ([1, 4], {"flag_values": "1b, 4b", "flag_meanings": "good data, bad data"}),
        ([b"Z", b"B"], {"qc_flag_values": "B, Z", "qc_flag_meanings": "out_of_bounds passed"}),
        (["a", "x"], {"flag_values": ["a", "x"], "flag_meanings": ["good", "bad"]}),
    ],
)
def test_numbers_letters_and_bits(values, attrs):
    assert finite(flagged(values, **attrs).chunk(1).teos.rho()) == [True, False]


def test_a_flag_in_another_group():
    ds = flagged([0, 1], "../quality/check", flag_values=[0, 1], flag_meanings="good bad")
    assert finite(ds.teos.rho()) == [True, False]
    tree = xr.DataTree.from_dict({"data": ds.drop_vars("check"), "quality": ds[["check"]]})
    assert finite(tree.teos.assign("rho")["data"].rho) == [True, False]
    with pytest.warns(TeosWarning, match="quality/check"):
        ds.drop_vars("check").teos.rho()


def test_what_is_not_understood_is_reported():
    assert "'check' are not understood" in repr(flagged([0, 1], long_name="quality flag").teos)
    assert "blorp" in repr(flagged([0, 1], flag_values=[0, 1], flag_meanings="good blorp").teos)
    with pytest.warns(TeosWarning, match="not understood"):
        flagged([0, 1], flag_values=[0, 1, 2], flag_meanings="good bad").teos.rho()


def test_a_flag_never_adds_a_dimension():
    ds = flagged([0, 1], flag_values=[0, 1], flag_meanings="good bad")
    ds["check"] = ds.check.expand_dims(test=3)
    assert ds.teos.rho().dims == ("level",)
    assert "check is not heeded" in repr(ds.teos)


@pytest.mark.parametrize(
    "limits", [{"valid_min": 2, "valid_max": "41"}, {"valid_range": [2, 41.0]}]
)
def test_a_value_outside_the_valid_range_is_missing_unless_it_is_pressure(limits):
    ds = samples(3)
    ds.SP[1:], ds.p[2] = [45, 41], -0.5
    ds.SP.attrs |= limits
    ds.p.attrs["valid_min"] = 0
    with pytest.warns(TeosWarning, match="valid range"):
        assert finite(ds.teos.rho()) == [True, False, True]
    assert all(finite(ds.teos.rho(qc=False)))


@pytest.mark.parametrize("unpack", [True, False])
def test_packed_data_has_packed_limits_and_a_default_fill_value(tmp_path, unpack):
    samples(3).drop_vars("SP").to_netcdf(tmp_path / "a.nc")
    with netCDF4.Dataset(tmp_path / "a.nc", "a") as file:
        SP = file.createVariable("SP", "i2", ("level",))
        SP.setncatts({"scale_factor": 0.0005, "add_offset": 25.0, "units": "1"})
        SP[:2] = 35, 38
        SP.valid_max = np.int16(20000)
    ds = xr.load_dataset(tmp_path / "a.nc", mask_and_scale=unpack)
    with pytest.warns(TeosWarning, match="valid range"):
        assert finite(ds.teos.rho()) == [True, False, False]


def test_packed_limits_that_outlived_their_packing_drop_nothing():
    ds = samples()
    ds.SP.attrs |= {"valid_min": np.int16(14000), "valid_max": np.int16(23000)}
    assert all(finite(ds.teos.rho()))


def test_a_trajectory_takes_the_mode_of_each_measurement_s_cycle():
    ds = argo(["R"] * 4).isel(N_LEVELS=0).rename(N_PROF="N_MEASUREMENT")
    ds = ds.assign(DATA_MODE=("N_CYCLE", ["R", "D"]), CYCLE_NUMBER_INDEX=("N_CYCLE", [8, 7]))
    with pytest.raises(TeosError, match="nothing links"):
        ds.teos.SP()
    ds["CYCLE_NUMBER"] = "N_MEASUREMENT", [7, 7, 8, -1]
    with nothing_computed():
        SP = ds.chunk(1).teos.SP()
    assert_close(SP, [36, 36, 35, np.nan])


def test_a_delayed_mode_profile_with_only_raw_values_warns():
    ds = argo(["R", "D"])
    with pytest.warns(TeosWarning, match="PSAL_ADJUSTED"):
        assert_close(ds.drop_vars("PSAL_ADJUSTED").teos.SP(), 35)
    assert_close(ds.drop_vars("PSAL_ADJUSTED").isel(N_PROF=0).teos.SP(), 35)
    ds.PSAL_ADJUSTED[1] = np.nan
    with pytest.warns(TeosWarning, match="PSAL_ADJUSTED"):
        ds.teos.SP()
    assert finite(ds.assign(PSAL_ADJUSTED_QC=("N_PROF", [1, 4])).teos.SP()) == [[True], [False]]
