"""A real cluster of worker processes, on loopback."""

import os
import pickle
import time
import warnings

import distributed
import pytest
import xarray as xr

import xteos
from tests.support import model
from xteos import TeosError
from xteos.cli import main
from xteos.engine.program import Program
from xteos.execute.job import Job

NAMES = ("rho", "Nsquared", "dynamic_height", "CT_freezing")


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 2, "host": "127.0.0.1"}
    with (
        distributed.LocalCluster(dashboard_address="127.0.0.1:0", **options) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_results_equal_those_in_memory_to_the_bit(client):
    ds = model((4, 12, 40, 50))
    lazy = ds.chunk(time=1, lev=5).teos.assign(*NAMES)
    xr.testing.assert_identical(client.compute(lazy).result(), ds.teos.assign(*NAMES))


def test_a_worker_s_warning_reaches_the_user(client):
    ds = model()
    ds.pt[0, 0, 3, 3] = 290
    with warnings.catch_warnings(record=True, action="always") as caught:
        client.compute(ds.chunk().teos.rho()).result()
        for _ in range(200):  # it travels apart from the result
            time.sleep(0 if caught else 0.05)
    assert any(w.category is xteos.TeosWarning and "kelvin" in str(w.message) for w in caught)


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
def test_the_command_line_can_use_it(client, tmp_path, name):
    model().to_netcdf(tmp_path / "in.nc")
    files = [str(tmp_path / "in.nc"), "-o", str(tmp_path / name)]
    options = ["--chunks", "time=1,lev=3", "--scheduler", client.scheduler.address]
    assert main(["compute", *files, "--vars", ",".join(NAMES), *options]) == 0
    written, expected = xr.load_dataset(tmp_path / name), model().teos.assign(*NAMES)
    for quantity in NAMES:
        xr.testing.assert_equal(written[quantity], expected[quantity])
    assert sorted(os.listdir(tmp_path)) == ["in.nc", name]


def test_a_worker_that_dies_in_the_middle_of_a_job_loses_nothing(client, tmp_path):
    died = tmp_path / "died"

    def fatal_once(block, block_id=None):
        if block_id == (5, 1, 0, 0) and not died.exists():
            died.touch()
            os._exit(1)
        return block

    ds = model((8, 12, 20, 20))
    lazy = ds.chunk(time=1, lev=6)
    lazy["SP"] = lazy.SP.copy(data=lazy.SP.data.map_blocks(fatal_once, dtype=float))
    result = client.compute(lazy.teos.assign(*NAMES)).result()
    assert died.exists()
    xr.testing.assert_identical(result, ds.teos.assign(*NAMES))


def test_tasks_that_arrive_one_by_one_share_their_plan():
    job = Job(Program((), (), (), ()), (), 1, None, (), ())
    first, second = (pickle.loads(pickle.dumps(job)) for _ in range(2))
    assert first == job
    assert first is second


def test_a_worker_of_another_version_says_so(monkeypatch):
    lazy = model().chunk().teos.rho()
    monkeypatch.setattr("xteos.execute.job.__version__", "0.0.1")
    with pytest.raises(TeosError, match=r"This worker has xteos 0\.0\.1"):
        lazy.compute(scheduler="sync")
