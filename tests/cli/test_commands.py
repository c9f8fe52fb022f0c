import errno
import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
import xarray as xr
from compliance_checker.runner import CheckSuite, ComplianceChecker
from xarray.backends import CachingFileManager

from examples.made_up import argo_archive, model_output
from tests.support import assert_close, model
from xteos import open_argo
from xteos.cli import main
from xteos.execute.job import Job
from xteos.quantities import QUANTITIES


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model().to_netcdf("in.nc")
    return tmp_path


def run(line):
    return main(line.split())


def assert_refused(capsys, line, cause):
    before = sorted(os.listdir())
    assert run(line) != 0
    (message,) = capsys.readouterr().err.splitlines()
    assert cause in message
    assert sorted(os.listdir()) == before


def test_list_shows_every_quantity():
    printed = subprocess.check_output([sys.executable, "-m", "xteos", "list"], text=True)
    assert set(QUANTITIES) <= set(printed.split())


def test_inspect_shows_evidence_and_what_can_be_computed(capsys):
    model().drop_vars("lon").to_netcdf("nowhere.nc")
    assert run("inspect in.nc") == run("inspect nowhere.nc") == 0
    complete, partial = capsys.readouterr().out.split("nowhere.nc")
    assert "standard_name 'sea_water_practical_salinity'" in complete
    assert "rho" in complete.partition("Can compute")[2]
    assert "--no-anomaly" in partial.partition("Cannot compute")[2]


@pytest.mark.parametrize("output", ["out.nc", "out.zarr"])
def test_compute_writes_chunked_compressed_results(output, capsys):
    options = "--p-ref 500 --lat 10 --CT pt --eos exact --chunks time=1"
    assert run(f"compute in.nc --vars rho,Nsquared,dynamic_height {options} -o {output}") == 0
    assert "100%" in capsys.readouterr().err
    written = xr.load_dataset(output)
    expected = model().teos.assign(*written, p_ref=500, lat=10, CT="pt", eos="exact")
    assert set(written) == {"rho", "Nsquared", "dynamic_height"}
    for name, result in written.items():
        assert_close(result, expected[name], atol=0)
        assert result.encoding["preferred_chunks"]["time"] == 1
        assert result.encoding.get("zlib") or result.encoding["compressors"]
    assert sorted(os.listdir()) == ["in.nc", output]


def test_files_of_one_variable_and_one_period_each_are_joined():
    ds = model_output(warming=1).isel(lon=slice(5))
    for name in ds:
        for step in range(3):
            ds[[name]].isel(time=[step]).to_netcdf(f"part_{name}_{2 - step}.nc")
    assert run("compute part_*.nc --vars rho -o out.nc") == 0
    xr.testing.assert_equal(xr.load_dataset("out.nc").rho, ds.teos.rho())


def test_inputs_are_closed_afterwards(monkeypatch):
    monkeypatch.setattr(CachingFileManager, "__del__", lambda self: None)
    assert run("inspect in.nc") == run("compute in.nc in.nc --vars rho -o out.nc") == 0
    model().isel(time=0).to_netcdf("in.nc")  # refused while any handle on it is open
    assert "time" not in xr.load_dataset("in.nc").dims


def test_argo_files_that_hold_strings_are_stacked(folder):
    (folder / "argo").mkdir()
    argo_archive("argo", cycles=2)
    for path in (folder / "argo").iterdir():
        xr.load_dataset(path).assign(NOTE=("N_PROF", ["text"])).to_netcdf(path, format="NETCDF4")
    line = "compute argo/*.nc --vars rho -o out.nc"
    subprocess.run([sys.executable, "-m", "xteos", *line.split()], check=True)
    assert_close(xr.load_dataset("out.nc").rho, open_argo("argo/*.nc").teos.rho(), atol=0)


def test_argo_files_are_stacked(folder):
    (folder / "argo").mkdir()
    pattern = argo_archive("argo", cycles=4)
    assert run(f"compute {pattern} --vars sigma0,mixed_layer_depth -o out.nc") == 0
    assert_close(xr.load_dataset("out.nc").sigma0, open_argo(pattern).teos.sigma0(), atol=0)


def test_times_that_cannot_be_decoded_pass_through():
    units = "months since 0000-00-00"
    model().assign_coords(time=("time", [0.5, 1.5], {"units": units})).to_netcdf("odd.nc")
    assert run("compute odd.nc --vars rho -o out.nc") == 0
    assert xr.load_dataset("out.nc", decode_times=False).time.units == units


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("absent.nc --vars rho -o out.nc", "absent.nc: No such file"),
        ("text.nc --vars rho -o out.nc", "not a NetCDF file"),
        ("cut4.nc --vars rho -o out.nc", "truncated"),
        ("cut3.nc --vars rho -o out.nc", "truncated"),
        ("in.nc --vars Nsquare -o out.nc", "Did you mean 'Nsquared'"),
        ("in.nc --vars rho --SP salt -o out.nc", "--SP salt"),
        ("in.nc --vars rho --p-ref 5 -o out.nc", "not a keyword of rho"),
        ("in.nc --vars rho -o text.nc", "--overwrite"),
        ("in.nc --vars rho -o in.nc --overwrite", "the input"),
        ("in.nc --vars rho -o link.nc --overwrite", "the input"),
        ("in.nc --vars rho -o photos --overwrite", "never replaced"),
        ("in.nc --vars rho -o absent/out.nc", "no folder"),
    ],
)
def test_a_fault_is_one_line_and_leaves_nothing(folder, capsys, line, cause):
    (folder / "text.nc").write_text("Notes of a cruise\n")
    (folder / "link.nc").symlink_to("in.nc")
    (folder / "photos").mkdir()
    for name, kind in (("cut4.nc", "NETCDF4"), ("cut3.nc", "NETCDF3_CLASSIC")):
        model().to_netcdf(name, format=kind)
        os.truncate(name, os.path.getsize(name) - 3000)
    assert_refused(capsys, f"compute {line}", cause)


@pytest.mark.parametrize("output", ["out.nc", "out.zarr"])
def test_overwrite_replaces_only_with_a_whole_result(output, capsys, monkeypatch):
    def full_disk(*args, **keywords):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    assert run(f"compute in.nc --vars rho -q -o {output}") == 0
    again = f"compute in.nc --vars alpha -q -o {output} --overwrite"
    with monkeypatch.context() as patch:
        patch.setattr(Job, "run", full_disk)
        assert_refused(capsys, again, "No space left")
    assert list(xr.load_dataset(output)) == ["rho"]
    assert run(again) == 0
    assert list(xr.load_dataset(output)) == ["alpha"]


def start(line, prelude):
    code = f"import sys, xteos.cli\n{prelude}\nsys.exit(xteos.cli.main({line.split()}))"
    return subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE, text=True)


@pytest.mark.parametrize("output", ["out.nc", "out.zarr"])
def test_a_write_that_the_system_refuses_leaves_nothing(output):
    model((2, 20, 60, 60)).to_netcdf("in.nc")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))"
    process = start(f"compute in.nc --vars rho -q -o {output}", limit)
    (message,) = process.communicate()[1].splitlines()
    assert "Could not write" in message
    assert process.returncode == 1
    assert os.listdir() == ["in.nc"]


@pytest.mark.parametrize(
    ("output", "sign"), [("out.nc", signal.SIGINT), ("out.zarr", signal.SIGTERM)]
)
def test_an_interruption_leaves_nothing(folder, output, sign):
    slowly = """if True:
        import pathlib, signal, time
        from xteos.execute.job import Job
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def run(*args, run=Job.run, threads):
            pathlib.Path("begun").touch()
            time.sleep(0.5)
            return run(*args, threads)
        Job.run = run
    """
    process = start(f"compute in.nc --vars rho --chunks lev=1,y=1 -q -o {output}", slowly)
    for _ in range(2400):
        time.sleep(0.05)
        if (folder / "begun").exists() or process.poll() is not None:
            break
    process.send_signal(sign)
    assert process.communicate(timeout=120)[1] == "xteos: interrupted.\n"
    assert process.returncode == 130
    assert sorted(os.listdir()) == ["begun", "in.nc"]


def compliant_grid():
    ds = model_output().isel(lon=slice(6), lat=slice(5))
    ds.lev.attrs["positive"] = "down"
    for name, (standard_name, axis) in {
        "time": ("time", "T"),
        "lev": ("depth", "Z"),
        "lat": ("latitude", "Y"),
        "lon": ("longitude", "X"),
    }.items():
        ds[name].attrs.update(standard_name=standard_name, axis=axis)
        ds[name].encoding["_FillValue"] = None
    ds.time.encoding["dtype"] = "f8"
    ds.time.attrs["units_metadata"] = "leap_seconds: none"
    ds.lev.attrs["bounds"] = "lev_bnds"
    edges = np.r_[0, np.sqrt(ds.lev.values[1:] * ds.lev.values[:-1]), 4500]
    ds["lev_bnds"] = xr.Variable(
        ("lev", "bnds"), np.c_[edges[:-1], edges[1:]], {}, {"_FillValue": None}
    )
    ds["crs"] = (), np.int32(0), {"grid_mapping_name": "latitude_longitude"}
    ds.so.attrs["grid_mapping"] = "crs"
    ds.thetao.attrs["units_metadata"] = "temperature: on_scale"
    return ds.assign_attrs(Conventions="CF-1.11", title="A model", history="made up")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    "names",
    [
        "specvol,rho,alpha,beta,Nsquared,dynamic_height,enthalpy_diff --p-shallow 0",
        "SA,CT,p,sigma0,sigma2,mixed_layer_depth,Turner_Rsubrho,infunnel,t_freezing",
        "geo_strf_dyn_height_pc,steric_height,geostrophic_velocity,thermal_wind --p-ref 1000",
    ],
)
def test_output_from_compliant_input_passes_the_cf_checker(names, folder):
    compliant_grid().to_netcdf("cf.nc")
    assert run(f"compute cf.nc --vars {names} -o out.nc") == 0
    CheckSuite.load_all_available_checkers()
    for path in ("cf.nc", "out.nc"):
        passed, crashed = ComplianceChecker.run_checker(
            path, ["cf:1.11"], 0, "strict", output_filename="report.txt"
        )
        assert passed, (folder / "report.txt").read_text()
        assert not crashed


@pytest.mark.filterwarnings("always::xteos.TeosWarning")
def test_advice_works_in_a_shell(tmp_path, capsys):
    ds, paths = model(), [str(tmp_path / name) for name in ("in.nc", "out.nc")]
    ds.assign(pt=ds.pt.copy(data=ds.pt.values + 273.15)).to_netcdf(paths[0])
    command = ["compute", paths[0], "--vars", "rho", "-o", paths[1], "--overwrite", "-q"]
    assert main(command) == 0
    assert "Pass --units pt=K" in (said := capsys.readouterr().err)
    assert "attrs" not in said
    assert main([*command, "--units", "pt=K"]) == 0
    np.testing.assert_allclose(xr.load_dataset(paths[1]).rho, ds.teos.rho())
