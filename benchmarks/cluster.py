"""Streams a Zarr store that is larger than a cluster's memory through rho, N² and dynamic height.

Run as `python benchmarks/cluster.py [scale ...]`. At scale 1 the store holds four times the
workers' total memory limit, and the results need 4 GB in the temporary folder. Scales take turns
for each kind of output, so `1 10 1` shows how far the machine drifts around the long run.
"""

import math
import multiprocessing
import os
import shutil
import sys
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path

import dask
import distributed
import gsw
import numpy as np
import psutil
import xarray as xr
import zarr
from ocean import machine, model

WORKERS, MEMORY_LIMIT = 2, 700e6
GRID, CHUNKS = (1, 180, 360), (1, 50, 60, 360)
SLAB = 100  # time steps
GSW_STEPS = 4  # all of them would take it most of an hour
NAMES = ("rho", "Nsquared", "dynamic_height")
CODEC = zarr.codecs.BloscCodec(cname="lz4", shuffle="bitshuffle")


def generate(path, scale):
    """Returns how many time steps make scale 1. Each is a hard link to the first, to save room."""
    step = model(("SP", "pt", "depth"), GRID, "float32")
    for name in step:
        step[name].values[...] = step[name].mean(["y", "x"]).values[..., None, None]
        step[name].values[...] += np.cos(np.radians(step.lat.values))[:, None] * np.linspace(
            0, 1, GRID[2]
        )
    steps = math.ceil(4 * WORKERS * MEMORY_LIMIT / (step.SP.nbytes + step.pt.nbytes))
    encoding = {name: {"chunks": CHUNKS, "compressors": CODEC} for name in step}
    step.to_zarr(path, encoding=encoding, consolidated=False)
    for name in step:
        zarr.open_array(path / name).resize((scale * steps, *step[name].shape[1:]))
        chunks = path / name / "c"
        for number in range(1, scale * steps):
            shutil.copytree(chunks / "0", chunks / str(number), copy_function=os.link)
    return steps


def with_xteos(ds):
    return ds.teos.assign(*NAMES, p_ref=2000, dtype="float32")[list(NAMES)]


def _gsw_block(SP, pt, depth, lat, lon):
    p = gsw.p_from_z(-depth, lat[..., None])
    SA = gsw.SA_from_SP(SP, p, lon[..., None], lat[..., None])
    CT = gsw.CT_from_pt(SA, pt)
    N2, _ = gsw.Nsquared(SA, CT, p, lat[..., None], axis=-1)
    height = gsw.geo_strf_dyn_height(SA, CT, np.broadcast_to(p, SA.shape), 2000, axis=SA.ndim - 1)
    return tuple(result.astype("float32") for result in (gsw.rho(SA, CT, p), N2, height))


def with_gsw(ds):
    results = xr.apply_ufunc(
        _gsw_block,
        *(ds[name].variable for name in ("SP", "pt", "depth", "lat", "lon")),
        input_core_dims=[["depth"]] * 3 + [[], []],
        output_core_dims=[["depth"], ["depth_mid"], ["depth"]],
        dask="parallelized",
        output_dtypes=["float32"] * 3,
        dask_gufunc_kwargs={"output_sizes": {"depth_mid": ds.sizes["depth"] - 1}},
        keep_attrs=False,
    )
    return xr.Dataset(dict(zip(NAMES, results, strict=True)))


def into_mean(results, folder):
    results.mean("time", skipna=False).compute()


def into_zarr(results, folder):
    encoding = {name: {"compressors": CODEC} for name in NAMES}
    results.to_zarr(folder / "results.zarr", encoding=encoding, consolidated=False)


def into_slabs(results, folder):
    """dask keeps a record of each chunk of a write until that write ends."""
    into_zarr(results.isel(time=slice(SLAB)), folder)
    for start in range(SLAB, results.sizes["time"], SLAB):
        slab = results.isel(time=slice(start, start + SLAB))
        slab.to_zarr(folder / "results.zarr", append_dim="time", consolidated=False)


SINKS = {into_mean: "a time mean", into_slabs: "Zarr, in slabs", into_zarr: "Zarr, in one call"}


def check_stored(results, folder):
    stored = xr.open_zarr(folder / "results.zarr", consolidated=False)
    assert stored.sizes == results.sizes
    samples = (ds.isel(time=-1, y=[0, -1]).compute(scheduler="sync") for ds in (stored, results))
    xr.testing.assert_equal(*samples)


def measure(library, sink, steps, folder):
    """A row of the table. The scheduler runs in this process."""
    ds = xr.open_zarr(folder / "ocean.zarr", consolidated=False).isel(time=slice(steps))
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        # The dashboard's profiler keeps 1,000 seconds of history, which would pass for a leak.
        dask.config.set({"distributed.worker.profile.enabled": False}),
        distributed.LocalCluster(
            n_workers=WORKERS, memory_limit=MEMORY_LIMIT, **options
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
        into_mean(with_xteos(ds.isel(time=[0])), folder)  # compiles, or reads the cache
        peaks, done = dict.fromkeys([*workers, psutil.Process()], 0), threading.Event()

        def watch():
            while not done.wait(0.05):
                for process in peaks:
                    with suppress(psutil.NoSuchProcess):
                        peaks[process] = max(peaks[process], process.memory_info().rss)

        threading.Thread(target=watch, daemon=True).start()
        start = time.perf_counter()
        sink(library(ds), folder)
        seconds = time.perf_counter() - start
        done.set()
        lost = sum(not worker.is_running() for worker in workers)
        if sink is not into_mean:
            check_stored(library(ds), folder)
            shutil.rmtree(folder / "results.zarr")
    *of_workers, of_scheduler = peaks.values()
    return (
        f"| {library.__name__.removeprefix('with_')} | {SINKS[sink]} | {ds.nbytes / 1e9:.1f} "
        f"| {seconds:.0f} | {1e9 * seconds / ds.SP.size:.0f} | {max(of_workers) / 1e6:.0f} "
        f"| {of_scheduler / 1e6:.0f} | {lost} |"
    )


def main(scales):
    print(f"{machine()}\n{WORKERS} workers of one thread and {MEMORY_LIMIT / 1e6:.0f} MB each.\n")
    print(
        "| Library | Into | Store, GB | Seconds | ns a point | Worker, MB | Scheduler, MB | Lost |"
    )
    print("|---|---|" + "--:|" * 6)
    # A new process for each run, so that none inherits the memory of another.
    fresh = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as name, fresh:
        folder = Path(name)
        steps = generate(folder / "ocean.zarr", max(scales))
        runs = [(with_xteos, sink, scale * steps) for sink in SINKS for scale in scales]
        runs += [(with_gsw, sink, GSW_STEPS) for sink in (into_mean, into_zarr)]
        for run in runs:
            print(fresh.submit(measure, *run, folder).result(), flush=True)


if __name__ == "__main__":
    main([int(scale) for scale in sys.argv[1:]] or [1])
