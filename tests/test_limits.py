"""Whatever a file declares, the outcome is a result or a short TeosError."""

import io
import sys
import warnings
from contextlib import suppress

import netCDF4
import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import dataset, model
from xteos import TeosError, private
from xteos.cli import main
from xteos.cli.parser import parsed
from xteos.files.integrity import refuse_truncated

PIECES = """
    m km kg g Pa dbar degC K psu / ^ ** - -1 2 9 1e99 0 . ( ) [ ] , : per % s: sigma: eta: depth:
    a: C: h k zeta time: mean maximum good bad accepted 1b nan inf below IPTS-68 ° ² _
"""
texts = st.lists(st.sampled_from([*PIECES.split(), " ", " "]), max_size=9).map("".join)
values = st.one_of(
    texts,
    st.text(max_size=12),
    st.floats(),
    st.lists(st.floats() | st.integers(-9, 300), max_size=4),
)
KEYS = {
    "SP": "units cell_methods standard_name long_name valid_range valid_min ancillary_variables",
    "pt": "units cell_methods scale valid_max",
    "k": "units formula_terms standard_name positive bounds",
    "h": "units",
    "flag": "flag_values flag_masks flag_meanings",
}
places = st.sampled_from([(name, key) for name, keys in KEYS.items() for key in keys.split()])


def terrain():
    ds = dataset(("k",), SP=[35.0, 35], pt=[9.0, 8], lat=30.0, lon=-40.0).assign(h=100.0, zeta=0.0)
    attrs = {
        "standard_name": "ocean_sigma_coordinate",
        "formula_terms": "sigma: k eta: zeta depth: h",
    }
    ds = ds.assign_coords(k=("k", [-0.2, -0.7], attrs))
    ds.SP.attrs["ancillary_variables"] = "flag"
    return ds.assign(flag=("k", [0, 1], {"flag_values": [0, 1], "flag_meanings": "good bad"}))


def said_about(ds):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            assert ds.teos.rho().shape == (2,)
        except TeosError as error:
            caught.append(error)
    return [*(str(getattr(one, "message", one)) for one in caught), repr(ds.teos)]


@settings(max_examples=400)
@given(st.dictionaries(places, values, min_size=1, max_size=3))
def test_any_attributes(changes):
    ds = terrain()
    for (name, key), value in changes.items():
        ds[name].attrs[key] = value
    assert max(map(len, said_about(ds))) < 4000


@pytest.mark.parametrize("text", ["m ", "(", "a: b ", "9", "km9 ", " ,"])
def test_a_megabyte_in_any_attribute(text):
    for name, keys in KEYS.items():
        for key in keys.split():
            ds = terrain()
            ds[name].attrs[key] = text * (2**20 // len(text))
            assert max(map(len, said_about(ds))) < 4000


@pytest.fixture(scope="module")
def classic(tmp_path_factory):
    path = tmp_path_factory.mktemp("classic") / "a.nc"
    model((1, 2, 2, 2)).to_netcdf(path, format="NETCDF3_CLASSIC", unlimited_dims="time")
    return path.read_bytes()


@settings(max_examples=300)
@given(st.dictionaries(st.integers(3, 700), st.integers(0, 255), max_size=4), st.integers(5, 600))
def test_any_damage_to_a_header(classic, changes, length):
    damaged = bytearray(classic)
    for place, byte in changes.items():
        damaged[place] = byte
    with suppress(OSError):
        refuse_truncated(io.BytesIO(damaged))
    with pytest.raises(OSError, match="truncated"):
        refuse_truncated(io.BytesIO(classic[:length]))


@given(st.text("xy=,-019e. ", max_size=12) | st.text(max_size=5))
def test_any_chunks_option(text):
    try:
        chunks = parsed(["compute", "a", "--vars=rho", "-o", "b", f"--chunks={text}"]).chunks
    except SystemExit as stop:
        chunks = stop.code
    assert chunks == 2 or all(size == -1 or size > 0 for size in dict(chunks).values())


def declare(path, shape, axis=False):
    with netCDF4.Dataset(path, "w") as file:
        for dim, size in zip("tyx", shape, strict=True):
            file.createDimension(dim, size)
        for name in ("SA", "CT", "p"):
            variable = file.createVariable(name, "f4", tuple("tyx"), chunksizes=(1, 10, 100))
            variable.units = dataset(**{name: 0})[name].units
        if axis:
            file.createVariable("t", "f8", ("t",), chunksizes=(100,))


@pytest.mark.parametrize(
    ("shape", "axis", "options", "cause"),
    [
        ((10**7, 10**4, 10**4), False, "", "limit is 1,000,000 chunks"),
        ((10**12, 10, 100), True, "", "an axis has"),
        ((10**3, 10**3, 10**3), False, "--chunks t=-1,y=-1,x=-1", "points in a chunk"),
        ((10**4, 10**4, 10**4), False, "", "GB free"),
    ],
)
def test_a_small_file_that_declares_too_much(tmp_path, capsys, shape, axis, options, cause):
    declare(tmp_path / "a.nc", shape, axis)
    assert main(f"compute {tmp_path}/a.nc --vars rho -o {tmp_path}/b.nc {options}".split()) == 1
    assert cause in capsys.readouterr().err


def test_very_uneven_profiles_say_what_padding_would_take():
    counts = np.r_[60_000, np.ones(60_000, int)]
    ds = dataset(("obs",), **dict.fromkeys(("SA", "CT", "p"), np.ones(counts.sum())))
    with pytest.raises(TeosError, match=r"would take \d+ GB"):
        ds.assign(count=("n", counts, {"sample_dimension": "obs"})).teos.to_profiles()


def test_private_names_have_fallbacks(monkeypatch):
    class Later:
        data = np.ones(2)

    assert private.held(Later) is Later.data
    assert private.held(xr.Variable("x", Later.data)) is Later.data
    assert isinstance(private.block_of(Later), np.ndarray)
    monkeypatch.setitem(sys.modules, "xarray.backends.locks", None)
    lock = private.netcdf_lock.__wrapped__()
    with lock:
        assert lock.locked()
