"""What the Gibbs function costs, what threads gain, and the overheads around the kernels.

Run as `python benchmarks/costs.py`.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from functools import cache, partial
from pathlib import Path
from unittest import mock

import dask
import dask.array as da
from ocean import best_times, machine, model, profiles, real_grid

import xteos
from xteos.engine import compiler
from xteos.execute.job import Job

WITH_XTEOS = "import xarray as xr, xteos; xr.open_dataset('small.nc').teos.rho().values"
WITH_GSW = """
import xarray as xr, gsw
ds = xr.open_dataset('small.nc')
SA = gsw.SA_from_SP(ds.salinity, ds.pressure, ds.lon, ds.lat)
gsw.rho(SA, gsw.CT_from_t(SA, ds.temperature, ds.pressure), ds.pressure).values
"""


def equations_of_state():
    ds = profiles(("SA", "CT"), 10_000)
    print(
        "| Quantity | 75term, ns a point | 48term | exact | exact over 75term |\n|---|" + "--:|" * 4
    )
    for name in ("rho", "enthalpy"):
        calls = [partial(getattr(ds.teos, name), eos=eos) for eos in ("75term", "48term", "exact")]
        with xteos.set_options(threads=1):
            times = best_times(*calls) * 1e9 / ds.SA.size
        print(f"| `{name}` | {' | '.join(f'{t:.1f}' for t in times)} | {times[2] / times[0]:.1f} |")


two_times = cache(partial(real_grid, times=2))


def on_threads(name, count):
    with xteos.set_options(threads=count):
        getattr(two_times().teos, name)()


def threads():
    """The limit is what the machine gains when separate processes each do the whole work."""
    cores = os.cpu_count()
    print(f"| On the real grid | 1 thread, ms | {cores} threads | Gain | Limit |")
    print("|---|--:|--:|--:|--:|")
    with multiprocessing.get_context("spawn").Pool(cores) as pool:
        for name in ("rho", "Nsquared", "dynamic_height"):
            one, every, apart = 1e3 * best_times(
                partial(on_threads, name, 1),
                partial(on_threads, name, cores),
                partial(pool.starmap, on_threads, [(name, 1)] * cores, 1),
                repeats=25,
            )
            gains = f"{one / every:.2f}× | {cores * one / apart:.2f}×"
            print(f"| `{name}` | {one:.0f} | {every:.0f} | {gains} |")


def interpreter_share():
    """The time outside the compiled driver, in which alone Python lets go of the GIL."""
    ds = real_grid().isel(depth=slice(8)).chunk()
    driver, inside, whole = compiler.driver(), [], []
    run = Job.run

    def timed(function, log):
        def call(*arguments, **keywords):
            start = time.perf_counter()
            result = function(*arguments, **keywords)
            log.append(time.perf_counter() - start)
            return result

        return call

    with (
        mock.patch.object(compiler, "driver", return_value=timed(driver, inside)),
        mock.patch.object(Job, "run", timed(run, whole)),
    ):
        for name in ("rho", "Nsquared", "dynamic_height"):
            lazy, shares = getattr(ds.teos, name)().data, []
            for _ in range(9):
                inside.clear(), whole.clear()
                lazy.compute(scheduler="sync")
                shares.append(1 - sum(inside) / sum(whole))
            print(
                f"{name}: the GIL is held for {100 * min(shares):.1f}% of a 2-million-point chunk."
            )


def start_up():
    with tempfile.TemporaryDirectory() as folder:
        xteos.example_casts().to_netcdf(Path(folder) / "small.nc")
        # Bytecode is kept, as it is in an installed package.
        environment = os.environ | {"NUMBA_CACHE_DIR": folder, "PYTHONDONTWRITEBYTECODE": ""}
        scripts = [
            partial(
                subprocess.run,
                [sys.executable, "-c", code],
                cwd=folder,
                env=environment,
                check=True,
            )
            for code in (WITH_XTEOS, WITH_GSW)
        ]
        (first,) = best_times(scripts[0], repeats=1)
        ours, theirs = best_times(*scripts)
    print(f"A new process: {ours:.2f} s, which is {ours / theirs:.2f} times gsw's {theirs:.2f} s.")
    print(f"The first ever, which compiles: {first:.1f} s.")


def small_profile():
    ds = xteos.example_casts().isel(cast=0)
    for name in ("rho", "Nsquared", "dynamic_height"):
        (time,) = best_times(getattr(ds.teos, name), repeats=200)
        print(f"{name} of one 45-level profile: {1e3 * time:.1f} ms.")


def listed(make):
    (optimised,) = dask.optimize(make().data)
    return dict(optimised.dask)


def graphs():
    """With one level a chunk."""
    ds = model(("SP", "pt", "depth"), (1, 100, 100))
    field = partial(da.ones, (400, 50, 100, 100), chunks=(1, 1, -1, -1))
    ds = ds.drop_dims("time").assign(
        {n: (ds[n].dims, field(name=n), ds[n].attrs) for n in ("SP", "pt")}
    )
    print("| 20,000 chunks | Call, ms | Optimised and listed, s | In times `SP + pt` |")
    print("|---|--:|--:|--:|")
    for name in ("rho", "Nsquared", "dynamic_height"):
        method = getattr(ds.teos, name)
        plain = partial(listed, lambda: ds.SP + ds.pt)
        call, ours, least = best_times(method, partial(listed, method), plain, repeats=5)
        print(f"| `{name}` | {1e3 * call:.0f} | {ours:.1f} | {ours / least:.1f} |")


if __name__ == "__main__":
    print(machine())
    for part in (equations_of_state, threads, interpreter_share, start_up, small_profile, graphs):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            print(flush=True)
            part()
