"""Work that is skipped or shared must leave the results as they are."""

from unittest import mock

import gsw
import numpy as np
import pytest
import xarray as xr

from tests.support import assert_close, gsw_rho, model
from xteos.execute.job import Job
from xteos.options import thread_count


def curvilinear():
    ds = model((2, 4, 70, 130))
    lat, lon = xr.broadcast(ds.lat, ds.lon)
    ds = ds.assign_coords(lat=lat.variable, lon=lon.variable)
    is_land = (np.arange(130) % 50 < 21) | (np.arange(70)[:, None] % 9 == 0)
    return ds.assign({name: ds[name].where(~is_land) for name in ("SP", "pt")})


def expected(ds):
    p = gsw.p_from_z(-ds.depth.values[:, None, None], ds.lat.values)
    return gsw_rho(ds.SP.values, p, ds.lon.values, ds.lat.values, pt=ds.pt.values)


@pytest.mark.parametrize("land", [np.nan, 0])
def test_runs_of_land_end_anywhere(land):
    ds = curvilinear()
    assert_close(ds.fillna(land).teos.rho(), expected(ds))


def test_work_on_position_is_done_once_and_follows_a_changed_grid():
    ds = curvilinear()
    with mock.patch.object(Job, "run", autospec=True, side_effect=Job.run) as run:
        lazy = ds.chunk(time=1, lev=1).teos.rho().compute(scheduler="sync")
    assert run.call_count == 2 * 4 + 1
    xr.testing.assert_identical(lazy, ds.teos.rho())
    ds = ds.assign_coords(lon=ds.lon.copy(data=ds.lon.values + 200))
    assert_close(ds.chunk(time=1, lev=1).teos.rho(), expected(ds))


@pytest.mark.parametrize("name", ["OMP_NUM_THREADS", "NUMBA_NUM_THREADS"])
def test_the_environment_limits_the_threads(monkeypatch, name):
    monkeypatch.setenv(name, "1")
    assert thread_count() == 1
