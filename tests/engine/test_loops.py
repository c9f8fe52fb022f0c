"""Compiled loops work on raw addresses, so every layout must be shown to give the same bits."""

import tracemalloc

import gsw
import numpy as np
import pytest
import xarray as xr

import xteos
from tests.support import assert_close, gsw_rho, model
from xteos import arrays


def water(shape):
    rng = np.random.default_rng(0)
    bounds = ((30, 38), (0, 25), (0, 4000))
    return [rng.uniform(*b, shape).astype("f4").astype("f8") for b in bounds]


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


def unaligned(array):
    moved = np.empty(array.nbytes + 1, np.uint8)[1:].view(array.dtype).reshape(array.shape)
    moved[...] = array
    return moved


LAYOUTS = {
    "Fortran": np.asfortranarray,
    "reversed": lambda a: a[::-1, ::-1].copy()[::-1, ::-1],
    "strided": lambda a: np.repeat(a, 2, axis=-1)[..., ::2],
    "big-endian": lambda a: a.astype(">f8"),
    "float32": lambda a: a.astype("f4"),
    "read-only": read_only,
    "unaligned": unaligned,
}


@pytest.mark.parametrize("shape", [(3, 5), (211, 301)])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_layout_does_not_change_a_bit(layout, shape):
    SA, CT, p = water(shape)
    other = LAYOUTS[layout]
    for function in (arrays.rho, arrays.Nsquared, arrays.dynamic_height):
        np.testing.assert_array_equal(function(other(SA), CT, other(p)), function(SA, CT, p))


@pytest.mark.parametrize("length", [0, 1, 7, 8, 9, 17, 8193, 40_003])
def test_rows_of_any_length(length):
    SA, CT, p = water(length)
    np.testing.assert_allclose(arrays.rho(SA, CT, p), gsw.rho(SA, CT, p), rtol=1e-14)


@pytest.mark.parametrize("run", [1, 7, 8, 16, 24, 100, 9000])
@pytest.mark.parametrize("wet_first", [False, True])
def test_runs_of_land_anywhere_in_a_row_leave_the_water_as_it_is(run, wet_first):
    ds = model((1, 2, 2, 9003))
    is_wet = xr.DataArray(np.arange(9003) // run % 2 != wet_first, dims="x")
    names = ["rho", "alpha", "Nsquared"]
    coastal = ds.assign(SP=ds.SP.where(is_wet)).teos.assign(*names)[names]
    xr.testing.assert_equal(coastal, ds.teos.assign(*names)[names].where(is_wet))


def test_a_large_result_is_an_ordinary_array():
    SA = np.linspace(30, 38, 2**22 + 3)
    rho = arrays.rho(SA, 10, 100)
    assert rho.flags.c_contiguous
    assert rho.flags.writeable
    assert_close(rho, gsw.rho(SA, 10, 100))


def test_numbers_integers_lists_and_masked_arrays():
    assert_close(arrays.rho(35, 10, 100), gsw.rho(35, 10, 100))
    assert np.ndim(arrays.rho(35, 10, 100)) == 0
    assert_close(arrays.rho(np.int16([35]), [[10], [5]], True), gsw.rho(35, [[10], [5]], 1))
    masked = np.ma.masked_array([35, 0], [False, True])
    assert_close(arrays.rho(masked, 10, 0), [gsw.rho(35, 10, 0), np.nan])


def test_plain_arrays_are_not_screened():
    assert_close(arrays.rho([0, 35], [0, 90], 0), gsw.rho([0, 35], [0, 90], 0))


@pytest.mark.parametrize(
    ("arguments", "message"), [(([1, 2], [1, 2, 3], 0), "broadcast"), (("a", 1, 0), "real numbers")]
)
def test_plain_arrays_refuse_what_is_not_arithmetic(arguments, message):
    with pytest.raises(xteos.TeosError, match=message):
        arrays.rho(*arguments)


@pytest.mark.parametrize("curvilinear", [False, True])
def test_tiles_threads_and_fusion_do_not_change_a_bit(curvilinear):
    ds = model((3, 20, 150, 130))
    ds = ds.assign_coords(lon=ds.lon.copy(data=np.linspace(250, 400, 130)))
    if curvilinear:
        bent = (ds.lat + np.sin(ds.lon)).assign_attrs(ds.lat.attrs)
        ds = ds.assign_coords(lat=bent.variable)
    names = ("rho", "alpha", "Nsquared", "dynamic_height", "mixed_layer_depth", "spiciness0")
    with xteos.set_options(threads=1):
        serial = ds.teos.assign(*names)
    with xteos.set_options(threads=3):
        xr.testing.assert_identical(ds.teos.assign(*names), serial)
    corner = {"time": [2], "y": slice(-9, None), "x": slice(60, 70)}
    xr.testing.assert_identical(ds.isel(corner).teos.assign(*names), serial.isel(corner))
    p = gsw.p_from_z(-ds.depth, ds.lat)
    assert_close(serial.rho, gsw_rho(ds.SP, p, ds.lon, ds.lat, pt=ds.pt))


def test_a_chain_makes_no_full_size_intermediate():
    ds = model((2, 40, 200, 300)).astype("f4")
    with xteos.set_options(threads=1):
        ds.teos.rho()
        tracemalloc.start()
        rho = ds.teos.rho()
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert peak < 1.25 * rho.nbytes


@pytest.mark.parametrize("threads", [0, -1, 1.5, "all"])
def test_a_bad_number_of_threads_is_refused(threads):
    with pytest.raises(xteos.TeosError, match="threads"):
        xteos.set_options(threads=threads)
