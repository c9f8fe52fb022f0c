"""A run of many files opens as one dataset, with xarray's values."""

import http.server
import pickle
import re
import shutil
import subprocess
import threading
from functools import partial

import fsspec
import h5py
import netCDF4
import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from tests.support import ATTRS, CORPUS, assert_close, model, needs_corpus
from xteos import TeosError, TeosWarning, open_dataset
from xteos.cli import main
from xteos.files import locations, stored


def run(start=0, steps=2, units="days since 2000-01-01", shape=(12, 20, 21)):
    ds = model((steps, *shape), seed=start).swap_dims(lev="depth", y="lat", x="lon")
    days = np.arange(start, start + steps, dtype=float)
    return ds.assign_coords(time=("time", days, {"units": units, "calendar": "noleap"}))


def saved(**datasets):
    for name, ds in datasets.items():
        ds.to_netcdf(f"{name}.nc", encoding={n: {"zlib": True} for n in ds if ds[n].ndim > 2})
    return [f"{name}.nc" for name in datasets]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_times_and_variables_are_joined_in_any_order_and_on_one_clock():
    whole = xr.concat([run(0), run(2), run(4)], "time")
    late = whole.isel(time=slice(3, None))
    hours = (
        "time",
        24 * (late.time.values - 1),
        {"units": "hours since 2000-01-02", "calendar": "365_day"},
    )
    files = saved(
        c=late[["SP"]].assign_coords(time=hours), a=whole[["SP"]].isel(time=slice(3)),
        d=whole[["pt"]].isel(time=slice(2, None)).assign(
            pt=lambda d: d.pt.assign_attrs(units="degree_C")
        ),
        b=whole[["pt"]].isel(time=slice(2)),
    )  # fmt: skip
    ds = pickle.loads(pickle.dumps(open_dataset(files)))
    assert ds.SP.chunks
    assert [date.day for date in ds.time.values] == [1, 2, 3, 4, 5, 6]
    assert_close(ds.teos.rho(), whole.teos.rho(), atol=0)


def test_tiles_and_lone_times_are_joined():
    ds = run()
    tiles = saved(east=ds.isel(lon=slice(9, None)), west=ds.isel(lon=slice(9)))
    assert_close(open_dataset(tiles).teos.rho(), ds.teos.rho(), atol=0)
    days = saved(b=ds.isel(time=1), a=ds.isel(time=0))
    assert_close(open_dataset(days).teos.rho(), ds.teos.rho(), atol=0)


def test_a_repeated_time_is_taken_once():
    with pytest.warns(TeosWarning, match="restart.nc repeats a time"):
        ds = open_dataset(saved(restart=run(1), first=run(0)), decode_times=False)
    assert ds.time.values.tolist() == [0, 1, 2]
    assert_close(ds.SP[1], run(0).SP[1], atol=0)


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda ds: ds.assign(SP=ds.SP.assign_attrs(ATTRS["SA"])).rename(SP="salt"), "Absolute"),
        (lambda ds: ds.assign(pt=ds.pt.assign_attrs(units="K")), "'K'"),
        (lambda ds: ds.assign_coords(depth=ds.depth.assign_attrs(units="cm")), "'cm'"),
        (lambda ds: ds.assign_coords(lat=ds.lat.copy(data=ds.lat.values + 1)), "'lat'"),
        (lambda ds: ds.isel(lon=slice(5)), "'lon'"),
        (lambda ds: ds.assign_coords(time=ds.time.assign_attrs(calendar="360_day")), "calendar"),
        (lambda ds: ds.drop_vars("pt"), "'pt'"),
    ],
)
def test_the_file_that_differs_is_named_with_the_difference(spoil, said):
    odd = spoil(run(4))
    usual = [one.rename(SP="salt") if "salt" in odd else one for one in (run(0), run(2))]
    with pytest.raises(TeosError, match=f"odd.nc.*{said}"):
        open_dataset(saved(a=usual[0], b=usual[1], odd=odd))


def test_variables_on_different_levels_meet_on_all_of_them():
    ds = run()
    S, T = ds[["SP"]].isel(depth=[0, 2, 3]), ds[["pt"]].isel(depth=[0, 1, 2])
    expected = (
        ds.teos.rho().isel(depth=slice(4)).where(lambda rho: rho.depth.isin(ds.depth[[0, 2]]))
    )
    assert_close(open_dataset(saved(s=S, t=T)).teos.rho(), expected)
    assert_close(open_dataset(saved(one=T.merge(S.rename(depth="z_s")))).teos.rho(), expected)


def test_a_static_file_joins_in_under_other_names():
    ds = run()
    area = xr.DataArray(
        np.ones((1, 20, 21)), dims=("t", "j", "i"), attrs={"standard_name": "cell_area"}
    )
    area.to_dataset(name="a").to_netcdf("static.nc", unlimited_dims="t")
    assert open_dataset(["static.nc", *saved(run=ds)]).a.dims == ("lat", "lon")


@needs_corpus
def test_real_runs_open_whole():
    mesh = [CORPUS / "runs/nemo42_gyre_*.nc", alone := CORPUS / "more/nemo42_gyre_vvl.nc"]
    ds = open_dataset(mesh)
    assert ds.tmask.dims == ds.toce.dims[1:]
    assert (ds.nav_lat_voce > ds.nav_lat).all()
    assert_close(ds.teos.heat_content(), open_dataset(alone).teos.heat_content(), rtol=1e-4)
    daily = open_dataset(CORPUS / "runs/mom6_z_daily.nc").teos.heat_content()
    for grid in ("static", "geometry"):
        ds = open_dataset([CORPUS / f"runs/mom6_z_{name}.nc" for name in (grid, "daily")])
        assert ds.wet.dims == ("yh", "xh")
        assert_close(ds.teos.heat_content(), daily, rtol=1e-6)
    assert open_dataset(CORPUS / "fesom_pi_*.nc").teos.rho().count() > 50_000


@needs_corpus
def test_every_real_file_has_xarray_s_values():
    for path in sorted(CORPUS.rglob("*.nc")):
        ours = open_dataset(path, decode_times=False).compute()
        theirs = xr.load_dataset(path, decode_times=False, decode_timedelta=False)
        xr.testing.assert_identical(ours, theirs)
        assert {n: v.dtype for n, v in ours.items()} == {n: v.dtype for n, v in theirs.items()}


LAYOUTS = {
    "packed": ("i2", {"zlib": True, "fill_value": -999}),
    "big-endian": (">f4", {"zlib": True, "endian": "big", "fill_value": 1e20}),
    "checksum": ("f8", {"zlib": True, "fletcher32": True}),
    "checksum alone": ("i1", {"fletcher32": True}),
    "no shuffle": ("f4", {"zlib": True, "shuffle": False, "fill_value": 1e20}),
    "no filter": ("u2", {}),
    "another filter": ("f4", {"compression": "zstd"}),
}


@pytest.fixture(scope="module")
def layouts(tmp_path_factory):
    with netCDF4.Dataset(path := tmp_path_factory.mktemp("layouts") / "all.nc", "w") as file:
        for dim, size in zip("tyx", (None, 31, 50), strict=True):
            file.createDimension(dim, size)
        for name, (dtype, how) in LAYOUTS.items():
            if "compression" not in how or file.has_zstd_filter():
                variable = file.createVariable(
                    name, dtype, tuple("tyx"), chunksizes=(2, 9, 25), **how
                )
                variable[4], variable[:2, :20] = np.random.default_rng(0).uniform(0, 99, (2, 50))
        file["packed"].setncatts({"scale_factor": np.float32(0.1), "add_offset": np.float32(3)})
    return open_dataset(path), xr.load_dataset(path)


# Older dask misreads a backward slice that starts before the axis.
spans = st.builds(
    slice, st.integers(-60, 60), st.integers(-60, 60), st.sampled_from([1, 2, 11, -3])
).filter(lambda span: span.step > 0 or span.start >= -31)


@given(st.integers(0, 4) | st.just(slice(None)), spans, spans | st.integers(0, 49))
def test_any_part_of_any_layout_has_xarray_s_bits(layouts, t, y, x):
    ours, theirs = layouts
    for name in theirs:
        part, expected = (one[name].variable[t, y, x].values for one in (ours, theirs))
        assert (part.dtype, part.tobytes()) == (expected.dtype, expected.tobytes()), name


@pytest.mark.parametrize("how", [{"zlib": True}, {"fletcher32": True}])
def test_a_damaged_chunk_names_its_file(how):
    run().to_netcdf("bad.nc", encoding={"SP": how | {"chunksizes": (1, 12, 20, 21)}})
    with h5py.File("bad.nc") as file:
        place = file["SP"].id.get_chunk_info(1)
    with open("bad.nc", "r+b") as file:
        file.seek(place.byte_offset + place.size // 2)
        file.write(b"damage")
    with pytest.raises(TeosError, match=r"'SP' from .*bad\.nc: a chunk"):
        open_dataset("bad.nc").SP.load()


def test_a_file_that_has_changed_is_not_read():
    ds = open_dataset(saved(a=run()))
    saved(a=run(steps=3))
    with pytest.raises(TeosError, match="has changed"):
        ds.SP.load()


class Ranges(http.server.SimpleHTTPRequestHandler):
    sent = 0

    def log_message(self, *args):
        pass

    def do_GET(self):
        if not (asked := re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", ""))):
            return super().do_GET()
        with open(self.translate_path(self.path), "rb") as file:
            file.seek(start := int(asked[1]))
            part = file.read(int(asked[2]) + 1 - start)
        Ranges.sent += len(part)
        self.send_response(206)
        self.send_header("Content-Length", str(len(part)))
        self.send_header("Content-Range", f"bytes {start}-{start + len(part) - 1}/*")
        self.end_headers()
        self.wfile.write(part)


def test_a_remote_file_is_read_only_where_it_is_needed(tmp_path, monkeypatch):
    ds = run(steps=20, shape=(12, 40, 50))
    ds.to_netcdf("a.nc", encoding={n: {"zlib": True, "chunksizes": (1, 12, 40, 50)} for n in ds})
    monkeypatch.setattr(locations, "copied", None)
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), partial(Ranges, directory=tmp_path))
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    with server:
        remote = open_dataset(f"http://127.0.0.1:{server.server_port}/a.nc", chunks={"time": 1})
        assert_close(remote.teos.rho()[7], ds.teos.rho()[7], atol=0)
        server.shutdown()
    assert 0 < Ranges.sent < (tmp_path / "a.nc").stat().st_size / 4


@pytest.mark.parametrize("scheme", ["ftp", "sftp"])
def test_a_pattern_keeps_its_host(scheme, monkeypatch):
    class Listing(fsspec.AbstractFileSystem):
        def glob(self, path):
            return [path.replace("?", digit) for digit in "12"]

    monkeypatch.setattr(locations, "_file_system", lambda url: (Listing(), "/run/day?.nc"))
    found = locations.expanded(f"{scheme}://me@host.invalid:21/run/day?.nc")
    assert found == [f"{scheme}://me@host.invalid:21/run/day{n}.nc" for n in "12"]


@pytest.mark.skipif(not all(map(shutil.which, ["ncra", "cdo", "nccopy"])), reason="needs the tools")
def test_nco_cdo_and_nccopy_take_the_output():
    assert main(["compute", *saved(a=run(0), b=run(2)), "--vars", "rho", "-qo", "out.nc"]) == 0
    mean = xr.concat([run(0), run(2)], "time").teos.rho().mean("time")
    for line in (
        "ncra out.nc ncra.nc",
        "cdo -s timmean out.nc cdo.nc",
        "nccopy -k classic out.nc 3.nc",
    ):
        subprocess.run(line.split(), check=True)
        assert_close(xr.load_dataset(line.split()[-1]).rho.mean("time"), mean, atol=1e-9)


def test_the_output_has_what_those_tools_need():
    ds = run().assign_coords(lat_u=("lat", run().lat.values + 1, ATTRS["lat"]), name="a run")
    ds.to_netcdf("a.nc", unlimited_dims="time")
    assert main(["compute", "a.nc", "--vars", "rho", "--lat", "lat", "-qo", "out.nc"]) == 0
    with netCDF4.Dataset("out.nc") as file:
        rho = file["rho"]
        assert file.dimensions["time"].isunlimited()
        assert (rho._FillValue, rho.coordinates, rho.xteos_format.dtype) == (1e20, "name", "i4")
        assert file["name"].dtype == "S1"


def test_no_handle_is_kept(monkeypatch):
    ds = open_dataset(saved(a=run()))
    monkeypatch.setattr(stored, "_chunks_of", lambda variable: None)
    assert_close(ds.SP, run().SP, atol=0)
    with netCDF4.Dataset("a.nc", "a") as file:  # HDF5 refuses this while the file is open
        assert file.isopen()
