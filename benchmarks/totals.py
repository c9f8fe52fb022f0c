"""Totals and water masses beside their peers, on one thread; and their growth on a cluster.

Run as `python benchmarks/totals.py [overturning] [census] [transformation] [steric] [cluster]`,
with the `peers` extra. Exits with 1 if a floor is missed, or a result differs from the peer's.
"""

import os
import sys
import threading
import tracemalloc
import warnings
from functools import partial

import dask
import dask.array as da
import gsw
import numpy as np
import xarray as xr
import xgcm
from ocean import best_times, machine, real_grid
from xhistogram.xarray import histogram

import xteos

CLASSES = np.linspace(30, 38, 101)


def row(name, peer, ours, theirs, floor, points, tolerance):
    """The difference is the largest, as a share of the largest value."""
    mine, expected = np.squeeze(ours()), np.squeeze(theirs())
    difference = np.nanmax(abs(mine - expected)) / np.nanmax(abs(expected))
    times = best_times(ours, theirs, repeats=5) * 1e9 / points
    tracemalloc.start()
    ours()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    gain = times[1] / times[0]
    print(
        f"| {name} | {peer} | {times[1]:.0f} | {times[0]:.1f} | {gain:.1f}× | {floor}× "
        f"| {difference:.0e} | {peak:.0f} |"
    )
    return gain >= floor and difference <= tolerance


def model(times=1):
    ds = real_grid(times)
    edges = np.r_[0, (ds.depth.values[1:] + ds.depth.values[:-1]) / 2, 6750]
    ds["depth_bnds"] = ("depth", "nv"), np.c_[edges[:-1], edges[1:]]
    ds.depth.attrs["bounds"] = "depth_bnds"
    ds["areacello"] = ("y", "x"), 3.09e9 * np.cos(np.radians(ds.lat.values)), {"units": "m2"}
    flow = np.random.default_rng(0).normal(2e7, 1e8, ds.SP.shape).astype("f4")[:, :, 1:]
    flow += 0 * (ds.SP.values[:, :, 1:] + ds.SP.values[:, :, :-1])
    flow[:, :, ds.lat.values[:-1] < -86] = np.nan  # where the salinity atlas ends
    ds["vmo"] = ("time", "depth", "yq", "x"), flow, {"units": "kg s-1"}
    return ds.assign_coords(time=np.arange(times)), edges


def water(ds):
    p = gsw.p_from_z(-ds.depth.values[:, None, None], ds.lat.values)
    SA = gsw.SA_from_SP(ds.SP.values, p, ds.lon.values, ds.lat.values)
    return SA, gsw.CT_from_pt(SA, ds.pt.values)


def overturning():
    ds, edges = model()

    def on_faces():
        sigma = gsw.sigma2(*water(ds))
        return ds.vmo.copy(data=(sigma[:, :, 1:] + sigma[:, :, :-1]) / 2).rename("sigma")

    def spread():
        axis = {"Z": {"center": "depth", "outer": "edge"}}
        how = {"periodic": False, "autoparse_metadata": False}
        grid = xgcm.Grid(ds.assign_coords(edge=edges), coords=axis, **how)
        sigma = grid.interp(on_faces(), "Z", boundary="extend")
        flow = grid.transform(
            ds.vmo.fillna(0) / 1035, "Z", CLASSES, target_data=sigma, method="conservative"
        )
        return flow.sum("x").values.cumsum(-1).T

    def whole():
        weights = ds.vmo.fillna(0).astype(float) / 1035
        flow = histogram(on_faces(), bins=[CLASSES], weights=weights, dim=["depth", "x"])
        return flow.values.cumsum(-1).T

    def ours(**keywords):
        return ds.teos.overturning("sigma2", CLASSES, **keywords).values[:, 1:]

    # xgcm's interfaces are plain means, and not weighted by thickness.
    yield row("`overturning`", "gsw and xgcm", ours, spread, 6, ds.SP.size, 0.1)
    kept = partial(ours, spread=False)
    yield row("The same, whole cells", "gsw and xhistogram", kept, whole, 5, ds.SP.size, 1e-9)


def census():
    ds, edges = model()
    classes = {"SA": np.linspace(34, 37, 101), "CT": np.linspace(-2, 28, 101)}

    def theirs():
        fields = (ds.SP.copy(data=v).rename(n) for n, v in zip(classes, water(ds), strict=True))
        volume = ds.areacello * xr.DataArray(np.diff(edges), dims="depth")
        return histogram(*fields, bins=[*classes.values()], weights=volume).values

    def ours():
        return ds.teos.census(classes).volume.values

    yield row("`census`, 100 × 100", "gsw and xhistogram", ours, theirs, 5, ds.SP.size, 1e-9)


def transformation():
    yield from map(_transformation, (1, 12))


def _transformation(times):
    import xwmt

    ds = model(times)[0].isel(depth=0, drop=True).drop_vars("vmo").copy(deep=True)
    edges, floor = np.linspace(22, 28, 61), 15 if times == 1 else 1
    ds.pt.values[...] -= 10 * np.sin(np.radians(ds.lat.values)) ** 2
    ds.SP.values[:, ds.lat.values < -86] = np.nan
    noise = np.random.default_rng(0).normal
    for name, size in {"Q": 100, "W": 3e-5, "F": 1e-6}.items():
        ds[name] = ds.SP.dims, noise(size / 3, size, ds.SP.shape).astype("f4") + 0 * ds.SP.values

    def theirs():
        terms = {"heat": ds.Q, "salt": ds.F, "water": -1e-3 * ds.SP * ds.W}
        own = ds[["SP", "pt"]].assign({name: ds.areacello * one for name, one in terms.items()})
        axes = {"X": {"center": "x"}, "Y": {"center": "y"}}
        grid = xgcm.Grid(own, coords=axes, autoparse_metadata=False)
        budget = {
            "mass": {},
            "heat": {"surface_lambda": "pt", "rhs": {"heat": "heat"}},
            "salt": {"surface_lambda": "SP", "rhs": {"salt": "salt", "water": "water"}},
        }
        made = xwmt.WaterMassTransformations(grid, budget, t_var="potential", s_var="practical")
        rates = made.integrate_transformations("sigma0", bins=edges, sum_components=False)
        return -sum(rates.values()).transpose("time", ...).values / 1035

    def ours():
        fluxes = {"heat_flux": "Q", "water_flux": "W", "salt_flux": "F"}
        return ds.teos.transformation("sigma0", edges, p=0, **fluxes).total.values

    # xwmt is given Practical Salinity for the dilution.
    return row(f"`transformation`, times: {times}", "xwmt", ours, theirs, floor, ds.SP.size, 0.01)


def steric():
    import momlevel

    ds, edges = model(4)
    ds = ds.drop_vars("vmo")
    ds.pt.values[...] += np.float32(0.1) * np.arange(4, dtype="f4")[:, None, None, None]
    volume = xr.DataArray(np.diff(edges), dims="depth") * ds.areacello + 0 * ds.SP[0].drop_vars(
        "time"
    )
    wet = ds.areacello.where(volume[0] > 0, drop=False).drop_vars("depth")
    own = ds.assign(volcello=volume, areacello=wet).rename(SP="so", pt="thetao", depth="z_l")
    own = own.rename(x="xh", y="yh").assign(volcello=lambda d: d.volcello.expand_dims(time=d.time))

    def theirs():
        return momlevel.steric(own, domain="global", strict=False)[0].steric.values

    def ours():
        return ds.teos.global_steric_height(eos="wright").steric.values

    # momlevel takes 1 dbar a metre. xteos makes all three parts in the time shown.
    yield row("`global_steric_height`", "momlevel, one part", ours, theirs, 5, ds.SP.size, 0.01)


def cluster():
    import distributed
    import psutil

    one = model()[0].isel(x=slice(None, None, 4), y=slice(20, 200), yq=slice(20, 199))
    one["areacello"] *= 4
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    print("\n| Times | Tasks a chunk | Worker, MB |\n|--:|--:|--:|")
    figures = []
    for times in (30, 300):
        ds = one.isel(time=0, drop=True)
        for name in ("SP", "pt", "vmo"):
            first = da.from_array(one[name].values, -1)
            run = da.broadcast_to(first, (times, *first.shape[1:]), first.shape).map_blocks(np.copy)
            ds[name] = one[name].dims, run, one[name].attrs
        results = _totals(ds)
        with distributed.Client(n_workers=2, **options) as client:
            client.run(_warm_up, ds.isel(time=[0]))
            workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
            job, peak = threading.Thread(target=_in_turn, args=[results]), 0
            job.start()
            while job.is_alive():
                peak = max(peak, *(worker.memory_info().rss for worker in workers))
                job.join(0.05)
        tasks = len(dask.optimize(*results)[0].__dask_graph__())
        figures.append((tasks / times, peak / 1e6))
        print(f"| {times} | {tasks / times:.0f} | {peak / 1e6:.0f} |")
    yield all(long < 1.2 * short for short, long in zip(*figures, strict=True))


def _totals(ds):
    psi = ds.teos.overturning("sigma2", CLASSES).mean("time")
    return [psi, ds.teos.total("heat_content"), ds.teos.global_steric_height()]


def _warm_up(ds):
    """While a new worker loads its kernels, dask lets the other read ahead."""
    for result in _totals(ds):
        result.compute(scheduler="sync")


def _in_turn(results):
    for result in results:
        result.compute()


if __name__ == "__main__":
    xteos.set_options(threads=1)
    warnings.simplefilter("ignore")
    print(
        f"{machine()}\n| Work | Peer | Peer, ns a point | xteos | Speed-up | Floor | Error | MB |"
    )
    print("|---|---|" + "--:|" * 6)
    parts = (overturning, census, transformation, steric, cluster)
    chosen = [part for part in parts if part.__name__ in sys.argv or not sys.argv[1:]]
    with dask.config.set(num_workers=1):
        sys.exit(False in [bool(held) for part in chosen for held in part()])
