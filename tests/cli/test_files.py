"""Files from anywhere, groups, tables, and outputs that stand alone."""

import http.server
import shutil
import sys
import threading
from functools import partial

import fsspec
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from examples.made_up import argo_archive, argo_profile, write_argo
from tests.support import assert_close, model
from xteos import TeosWarning, open_argo
from xteos.cli import main
from xteos.files import blocks


def run(line):
    return main(line.split())


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *args):
        pass


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model().to_netcdf("in.nc")
    model().to_netcdf("classic.nc", format="NETCDF3_CLASSIC")
    model().to_zarr("in.zarr")
    shutil.make_archive("flat.zarr", "zip", "in.zarr")
    shutil.make_archive("nested.zarr", "zip", ".", "in.zarr")
    (tmp_path / "argo").mkdir()
    argo_archive("argo", cycles=3)
    return tmp_path


@pytest.fixture(params=["file", "memory", "http"])
def base(request, folder):
    if request.param == "file":
        yield folder.as_uri()
    elif request.param == "memory":
        memory = fsspec.filesystem("memory")
        memory.put(f"{folder}/", "/bucket", recursive=True)
        yield "memory://bucket"
        memory.rm("/bucket", recursive=True)
    else:
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
        server.server_close()


def test_urls_of_every_format(base, folder, capsys):
    for name in ("in.nc", "classic.nc", "in.zarr", "flat.zarr.zip", "nested.zarr.zip"):
        assert run(f"compute {base}/{name} --vars rho -q -o out.nc --overwrite") == 0
        assert_close(xr.load_dataset("out.nc").rho, model().teos.rho(), atol=0)
    assert run(f"inspect {base}/absent.nc") == 1
    assert "Cannot open" in capsys.readouterr().err
    assert not list(folder.glob(".xteos*"))


def test_an_argo_archive_by_url(base):
    assert_close(open_argo(f"{base}/argo/*.nc").teos.rho(), open_argo("argo/*.nc").teos.rho(), 0)


@pytest.mark.parametrize("base", ["http"], indirect=True)
def test_a_signature_in_a_url_is_not_recorded(base):
    assert run(f"compute {base}/in.nc?token=secret --vars rho -q -o out.nc") == 0
    assert "secret" not in xr.load_dataset("out.nc").history


@pytest.mark.parametrize("name", ["groups.nc", "groups.zarr"])
def test_a_group_is_chosen_and_sees_its_ancestors(name, capsys):
    ds = model()
    nodes = {"/": ds[["lat", "lon"]], "run/a": ds.drop_vars(["lat", "lon"]), "b": ds}
    tree = xr.DataTree.from_dict(nodes)
    tree.to_netcdf(name) if name.endswith("nc") else tree.to_zarr(name)
    assert run(f"inspect {name}") == run(f"inspect {name} --group c") == 1
    assert capsys.readouterr().err.count("--group run/a") == 2
    assert run(f"compute {name} --group run/a --vars rho -q -o out.nc") == 0
    assert_close(xr.load_dataset("out.nc").rho, ds.teos.rho(), atol=0)


@pytest.mark.parametrize("files", ["argo/*.nc", "argo/9999999_0000.nc"])
def test_an_output_says_when_where_and_from_what(files):
    assert run(f"compute {files} --vars rho -q -o out.nc") == 0
    written = xr.load_dataset("out.nc")
    assert {"JULD", "LATITUDE", "LONGITUDE", "PLATFORM_NUMBER", "CYCLE_NUMBER"} <= {*written.coords}
    assert_close(written.PRES, open_argo(files).teos.p(), atol=0)


def test_a_table_has_units_and_dates_and_runs_no_formula():
    write_argo(argo_profile("=1+1", 1, 5), "odd.nc")
    assert run("compute odd.nc --vars rho,mixed_layer_depth -q -o out.csv") == 0
    table = pd.read_csv("out.csv", converters={"rho (kg m-3)": float})
    assert_close(table["rho (kg m-3)"], open_argo("odd.nc").teos.rho()[0], atol=0)
    assert set(table.PLATFORM_NUMBER) == {"'=1+1"}
    assert set(table.JULD) == {"2018-06-23"}
    assert (table["PRES (decibar)"] > 0).all()


def test_results_on_different_levels_make_no_table(capsys):
    assert run("compute in.nc --vars rho,Nsquared -q -o out.csv") == 1
    assert "one table" in capsys.readouterr().err


def test_a_profile_that_two_files_hold_counts_once_and_is_the_better(folder):
    late = argo_profile("9999999", 0, 9, "R")
    write_argo(xr.concat([late, argo_profile("9999999", 7, 9), late], "N_PROF"), "argo/0.nc")
    ds = open_argo("argo/*.nc")
    assert ds.CYCLE_NUMBER.values.tolist() == [7, 0, 0, 1, 2]
    assert ds.DATA_MODE.values.tolist() == ["D", "R", "D", "D", "D"]
    assert np.isfinite(ds.teos.rho()).sum("N_LEVELS").values.tolist() == [9, 9, 70, 71, 72]


def test_an_archive_warns_of_delayed_mode_files_with_only_raw_values():
    write_argo(argo_profile("1", 1, 5).drop_vars("PSAL_ADJUSTED"), "raw.nc")
    with pytest.warns(TeosWarning, match="PSAL_ADJUSTED"):
        open_argo("raw.nc")


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
@pytest.mark.parametrize("compression", ["default", "none"])
def test_many_slabs_of_uneven_chunks_are_written_whole(tmp_path, monkeypatch, name, compression):
    monkeypatch.setattr(blocks, "_SLAB_BLOCKS", 1)
    (ds := model((5, 12, 7, 9))).to_netcdf(source := tmp_path / "in.nc")
    options = f"--vars rho,Nsquared --chunks time=2,lev=5,x=4 -q --compression {compression} -o"
    assert main(["compute", str(source), *options.split(), str(tmp_path / name)]) == 0
    written = xr.load_dataset(tmp_path / name)
    np.testing.assert_array_equal(written.rho, ds.teos.rho())
    np.testing.assert_array_equal(written.Nsquared, ds.teos.Nsquared())
    encoding = written.rho.encoding
    assert bool(encoding.get("zlib") or encoding.get("compressors")) == (compression == "default")


@pytest.mark.parametrize("line", ["inspect in.zarr", "compute in.nc --vars rho -o out.zarr"])
def test_without_zarr_the_error_names_the_extra(line, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "zarr", None)
    assert run(line) == 1
    assert "install xteos's zarr extra" in capsys.readouterr().err
