"""Column analyses, the models' equations and neutral surfaces, beside their peers, on one thread.

Run as `python benchmarks/analyses.py [columns] [equations] [surfaces]`, with the `benchmark` extra.
Exits with 1 if a floor is missed.
"""

import subprocess
import sys
import warnings
from functools import partial

import fastjmd95
import gsw
import numpy as np
import xeos
import xgcm
from ocean import best_times, dataset, machine, real_grid

import xteos
from xteos.kernels.equations import EQUATIONS_OF_STATE

PIN = {"lon": 180, "lat": 0, "p": 1000}
EXTEND = {"padding": "extend"}


def row(name, peer, ours, theirs, floor, points=1e6):
    ours(), theirs()
    times = best_times(ours, theirs, repeats=5) * 1e9 / points
    gain = times[1] / times[0]
    print(f"| {name} | {peer} | {times[1]:.1f} | {times[0]:.1f} | {gain:.1f}× | {floor}× |")
    return gain >= floor


def columns():
    ds = real_grid()
    edges = np.r_[0, (ds.depth.values[1:] + ds.depth.values[:-1]) / 2, 6750]
    ds["depth_bnds"] = ("depth", "nv"), np.c_[edges[:-1], edges[1:]]
    ds.depth.attrs["bounds"] = "depth_bnds"
    dz, classes = np.diff(edges)[:, None, None], np.linspace(30, 38, 61)

    def water():
        p = gsw.p_from_z(-ds.depth.values[:, None, None], ds.lat.values)
        SA = gsw.SA_from_SP(ds.SP.values, p, ds.lon.values, ds.lat.values)
        return SA, gsw.CT_from_pt(SA, ds.pt.values), p

    def heat():
        SA, CT, p = water()
        return np.nansum(gsw.rho(SA, CT, p) * CT * dz, axis=1) * 3991.86795711963

    def transform():
        axis = {"Z": {"center": "depth", "outer": "edge"}}
        grid = xgcm.Grid(ds.assign_coords(edge=edges), coords=axis, autoparse_metadata=False)
        sigma = ds.SP.copy(data=gsw.sigma2(*water()[:2]))
        return grid.transform(
            dz + 0 * sigma,
            "Z",
            classes,
            target_data=grid.interp(sigma, "Z", **EXTEND),
            method="conservative",
        )

    binned = partial(ds.teos.bin_by, "sigma2", classes)
    yield row("`heat_content`", "gsw and a sum", ds.teos.heat_content, heat, 12, ds.SP.size)
    yield row("`bin_by`, 60 classes", "gsw and xgcm", binned, transform, 5, ds.SP.size)


def equations():
    ds = real_grid()
    SP, pt, p = ds.SP.values, ds.pt.values, ds.teos.p().transpose("depth", ...).values
    peers = {
        "jmd95": ("fastjmd95", lambda: fastjmd95.rho(SP, pt, p)),
        "wright": ("xeos", lambda: xeos.rho(pt, SP, p, eos="wright97-reduced")),
    }
    for eos, (name, peer) in peers.items():
        yield row(f"`{eos}`", name, partial(ds.teos.rho, eos=eos), peer, 3, SP.size)
    # Each gets the variables that its models write.
    own = {"eos80": {"t": "pt"}, "bsq": {"SA": "SP", "CT": "pt"}}
    for eos in list(EQUATIONS_OF_STATE)[3:]:
        ours = partial(ds.teos.rho, eos=eos, **own.get(eos, {}))
        yield row(f"`{eos}`", "the default", ours, ds.teos.rho, 1, SP.size)


def helical_ocean(rows):
    p, lat = np.linspace(0, 70, 35) ** 2, np.linspace(-70, 70, rows)
    lon = np.linspace(0, 360, 2 * rows, endpoint=False)
    P, y, x = np.meshgrid(p, np.radians(lat), np.radians(lon), indexing="ij")
    CT = 1 + (20 * np.cos(y) ** 2 + np.sin(2 * x)) * np.exp(-P / 900)
    SA = 34.8 + P / 2e4 + 0.15 * np.sin(3 * y) * np.cos(x) * np.exp(-P / 2000)
    SA[:, np.sin(3 * x[0]) * np.cos(2 * y[0]) > 0.6] = np.nan
    dims = ("p", "y", "x")
    return dataset(SA=(dims, SA), CT=(dims, CT), p=("p", p), lat=("y", lat), lon=("x", lon))


def surfaces():
    from neutralocean.grid.rectilinear import build_grid
    from neutralocean.surface import omega_surf

    for rows in (45, 143):
        ds = helical_ocean(rows)
        SA, CT = (
            ds[n].where(ds.SA > 0).transpose("x", "y", "p").copy().values.copy()
            for n in ("SA", "CT")
        )
        lat, dy = np.radians(ds.lat.values)[None], 6371e3 * np.radians(140 / (rows - 1))
        dx = 6371e3 * np.pi / rows * np.cos(lat)
        grid = build_grid((2 * rows, rows), (True, False), dx, dy, dy, dx)
        theirs = partial(
            omega_surf,
            SA,
            CT,
            ds.p.values,
            grid,
            (rows, rows // 2),
            1000.0,
            diags=False,
            output=False,
        )
        ours = partial(ds.teos.neutral_surface, through=PIN)
        yield row(f"ω-surface, {2 * rows**2:,} columns, ms", "neutralocean", ours, theirs, 1)
    code = "import xteos; ds = xteos.example_casts()\n"
    code += "ds.teos.neutral_surface(through=dict(lon=142, lat=11, p=500))"
    (seconds,) = best_times(
        partial(subprocess.run, [sys.executable, "-c", code], check=True), repeats=2
    )
    print(f"A new process gets its first surface in {seconds:.1f} s.")


if __name__ == "__main__":
    xteos.set_options(threads=1)
    warnings.simplefilter("ignore")
    print(f"{machine()}\n| Work | Peer | Peer, ns a point | xteos | Speed-up | Floor |")
    print("|---|---|" + "--:|" * 4)
    parts = [
        p for p in (columns, equations, surfaces) if p.__name__ in sys.argv or not sys.argv[1:]
    ]
    sys.exit(False in [bool(held) for part in parts for held in part()])
