"""xteos beside gsw and the memory limit, on one thread. Exits with 1 if a floor is missed.

Run as `python benchmarks/speed.py [words of the rows to run]`. For AVX2 on a processor with
AVX-512, set NUMBA_CPU_NAME=haswell and an empty NUMBA_CPU_FEATURES.
"""

import sys
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import gsw
import numba
import numpy as np
from ocean import best_times, gsw_density, has_avx512, machine, model, profiles, real_grid, with_gsw

import xteos

GRID = (2, 250, 400)  # with 50 levels, 10 million points


class Case(NamedTuple):
    ours: Callable
    theirs: Callable
    reads: list  # the full-size inputs
    outputs: int = 1
    share: float = 1.0  # of the points that gsw is timed on, where all would take minutes


def rho_full(together=False):
    ds = profiles(("SA", "CT"), 10_000)
    water = [ds[name].values for name in ("SA", "CT", "p")]
    if together:
        return Case(
            lambda: ds.teos.assign("rho", "alpha", "beta"),
            lambda: gsw.rho_alpha_beta(*water),
            water,
            3,
        )
    return Case(ds.teos.rho, lambda: gsw.rho(*water), water)


def rho_levels():
    ds = model(("SA", "CT", "p"), GRID)
    SA, CT, p = ds.SA.values, ds.CT.values, ds.p.values[:, None, None]
    return Case(ds.teos.rho, lambda: gsw.rho(SA, CT, p), [SA, CT])


def model_chain(curvilinear, grid=GRID):
    ds = model(("SP", "pt", "depth"), grid, "float32", curvilinear)
    SP, pt, lon = ds.SP.values, ds.pt.values, ds.lon.values
    lat = ds.lat.values if curvilinear else ds.lat.values[:, None]
    theirs = partial(gsw_density, SP, pt, ds.depth.values[:, None, None], lat, lon)
    return Case(ds.teos.rho, theirs, [SP, pt])


def on_real_grid(land=np.nan, times=1):
    ds = real_grid(times, land)
    SP, pt, lat, lon = (ds[name].values for name in ("SP", "pt", "lat", "lon"))
    return Case(
        ds.teos.rho,
        partial(gsw_density, SP, pt, ds.depth.values[:, None, None], lat, lon),
        [SP, pt],
    )


def level_by_level():
    """Both under dask, into a sink that keeps nothing."""
    ds = real_grid(times=4)
    lazy = ds.chunk(time=1, depth=1)

    def run(density):
        first = density(lazy).data.map_blocks(
            lambda block: block[:1, :1, :1, :1].copy(), chunks=(1,) * 4
        )
        first.compute(scheduler="sync")

    return Case(
        partial(run, lambda ds: ds.teos.rho()), partial(run, with_gsw), [ds.SP.values, ds.pt.values]
    )


def with_thicknesses(chunks=None):
    """Beside the same data with only its nominal depth, so the floor is a half."""
    nominal = model(("SP", "pt", "depth"), GRID, "float32", curvilinear=True)
    thickness = np.gradient(nominal.depth.values)[:, None, None] * (1 + 1e-5 * nominal.pt.values)
    layered = nominal.assign(e3t=(nominal.pt.dims, thickness.astype("f4"), {"units": "m"}))

    def density(ds):
        return (ds.chunk(chunks) if chunks else ds).teos.rho().compute(scheduler="sync")

    reads = [layered[name].values for name in ("SP", "pt", "e3t")]
    return Case(partial(density, layered), partial(density, nominal), reads)


def argo_chain():
    ds = profiles(("SP", "t"), 10_000, "float32")
    SP, t, p = (ds[name].values for name in ("SP", "t", "p"))

    def theirs():
        SA = gsw.SA_from_SP(SP, p, ds.lon.values[:, None], ds.lat.values[:, None])
        return gsw.rho(SA, gsw.CT_from_t(SA, t, p), p)

    return Case(ds.teos.rho, theirs, [SP, t, p])


def Nsquared_levels():
    ds = model(("SA", "CT", "p"), GRID)
    SA, CT, p, lat = ds.SA.values, ds.CT.values, ds.p.values[:, None, None], ds.lat.values[:, None]
    return Case(ds.teos.Nsquared, lambda: gsw.Nsquared(SA, CT, p, lat, axis=1), [SA, CT])


def Nsquared_profiles():
    ds = profiles(("SA", "CT"), 10_000)
    water = [ds[name].values for name in ("SA", "CT", "p")]
    return Case(
        ds.teos.Nsquared, lambda: gsw.Nsquared(*water, ds.lat.values[:, None], axis=1), water, 2
    )


def height_levels():
    ds = model(("SA", "CT", "p"), GRID)
    SA, CT, p = ds.SA.values, ds.CT.values, ds.p.values[:, None, None]
    return Case(
        lambda: ds.teos.dynamic_height(p_ref=2000),
        lambda: gsw.geo_strf_dyn_height(SA[0, :, :5], CT[0, :, :5], p, 2000),
        [SA, CT],
        share=5 / (GRID[0] * GRID[1]),
    )


def height_profiles():
    ds = profiles(("SA", "CT"), 10_000)
    water = [ds[name].values for name in ("SA", "CT", "p")]
    return Case(
        lambda: ds.teos.dynamic_height(p_ref=1000),
        lambda: gsw.geo_strf_dyn_height(*(field[:2000] for field in water), 1000, axis=1),
        water,
        share=0.2,
    )


def height_mrst():
    ds = profiles(("SA", "CT"), 10_000, step=10)
    water = [ds[name].values for name in ("SA", "CT", "p")]
    return Case(
        lambda: ds.teos.dynamic_height(p_ref=1000, interp="mrst"),
        lambda: gsw.geo_strf_dyn_height(
            *(f[:500] for f in water), 1000, axis=1, interp_method="mrst"
        ),
        water,
        share=0.05,
    )


def by_processor(avx512, avx2):
    return avx512 if has_avx512() else avx2


ROWS = {
    "real grid": (on_real_grid, 18, 25),
    "real grid, land as zeros": (partial(on_real_grid, 0), 18, 25),
    "real grid, 12 times": (partial(on_real_grid, times=12), 22, 40),
    "real grid, one level a chunk": (level_by_level, 6, 12),
    "rho, full pressure array": (rho_full, by_processor(6, 5), 12),
    "rho, model levels": (rho_levels, by_processor(12, 10), 20),
    "rho, alpha and beta": (lambda: rho_full(together=True), 5, 15),
    "model chain, regular grid": (lambda: model_chain(False), 10, 25),
    "model chain, curvilinear grid": (lambda: model_chain(True), 10, 25),
    "model chain, curvilinear, one time": (lambda: model_chain(True, (1, 400, 500)), 10, 25),
    "thicknesses, against xteos on a 1-D depth": (with_thicknesses, 0.5, 1),
    "Argo chain": (argo_chain, 5, 20),
    "Nsquared, model levels": (Nsquared_levels, 10, 20),
    "Nsquared, 2-dbar profiles": (Nsquared_profiles, 10, 20),
    "dynamic height, model levels": (height_levels, 50, 200),
    "dynamic height, 2-dbar profiles": (height_profiles, 6, 15),
    "dynamic height, MRST, 10-dbar profiles": (height_mrst, 5, 20),
}


@numba.njit
def _read_and_write(inputs, outputs):
    for start in range(0, outputs[0].size, 512):
        for output in outputs:
            block = output[start : start + 512]
            block[:] = 0
            for values in inputs:
                part = values[start : start + 512]
                for i in range(block.size):
                    block[i] += part[i]


def limit(case):
    """Only read the inputs, and write new outputs."""
    inputs = tuple(values.ravel() for values in case.reads)
    _read_and_write(inputs, tuple(np.empty(inputs[0].size) for _ in range(case.outputs)))


def extra_memory(case):
    """The peak beyond inputs and outputs, in MB."""
    tracemalloc.start()
    with ThreadPoolExecutor(1) as pool:  # a new thread has no buffers left from earlier calls
        result = pool.submit(case.ours).result()
    held, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del result
    return (peak - held) / 1e6


def main(words):
    xteos.set_options(threads=1)
    print(f"{machine()}\nTimes in ns a point; memory beyond inputs and outputs (80 MB each).\n")
    print("| Work | gsw | xteos | Limit | Speed-up | Floor | Goal | Memory |\n|---|" + "--:|" * 7)
    missed = False
    for name, (build, floor, goal) in ROWS.items():
        if not all(word in name for word in words):
            continue
        case = build()
        case.ours(), limit(case)
        repeats = 15 if case.reads[0].size < 5e7 else 4
        per_point = 1e9 / case.reads[0].size
        times = best_times(case.theirs, case.ours, partial(limit, case), case.ours, repeats=repeats)
        theirs, ours, least = per_point * np.array(
            [times[0] / case.share, min(times[1], times[3]), times[2]]
        )
        missed |= bool(theirs / ours < floor)
        print(
            f"| {name} | {theirs:.0f} | {ours:.1f} | {least:.1f} | {theirs / ours:.1f}× | {floor}× "
            f"| {goal}× | {extra_memory(case):.1f} MB |",
            flush=True,
        )
    return missed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
