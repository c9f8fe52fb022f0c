"""Archives as they are stored, on two cores. Exits with 1 if a floor is missed.

Run as `python benchmarks/archives.py [speed] [memory]`. It needs 3 GB of disk.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import xarray as xr
from ocean import best_times, machine, real_grid, with_gsw

import xteos

_GSW_SCRIPT = """
import sys, gsw, xarray as xr
def density(SP, pt, depth, lat, lon):
    p = gsw.p_from_z(-depth, lat)
    SA = gsw.SA_from_SP(SP, p, lon, lat)
    return gsw.rho(SA, gsw.CT_from_pt(SA, pt), p)
ds = xr.open_dataset(sys.argv[1], chunks={})
inputs = (ds[name] for name in ("SP", "pt", "depth", "lat", "lon"))
rho = xr.apply_ufunc(density, *inputs, dask="parallelized", output_dtypes=[float])
rho.rename("rho").to_netcdf(sys.argv[2])
"""
_PEAK = """
import resource, sys
from xteos.cli import main
assert main(sys.argv[1:]) == 0
print(next(line.split()[1] for line in open("/proc/self/status") if "VmHWM" in line))
"""


def store(ds, path):
    """One level a chunk, with shuffle, deflate level 4 and a fill value of 1e20."""
    how = {"zlib": True, "complevel": 4, "_FillValue": 1e20, "chunksizes": (1, 1, *ds.lat.shape)}
    ds.to_netcdf(path, encoding={"SP": how, "pt": how}, unlimited_dims="time")


def python(*arguments):
    return subprocess.check_output([sys.executable, *map(str, arguments)], text=True)


def speed(folder):
    store(real_grid(times=12), path := folder / "archive.nc")
    print(f"The archive has {path.stat().st_size / 1e6:.0f} MB.")

    def read_alone():
        ds = xteos.open_dataset(path)
        firsts = (
            ds[n].data.map_blocks(lambda b: b[:1, :1, :1, :1].copy(), chunks=(1,) * 4) for n in ds
        )
        sum(firsts).compute()

    def with_xarray():
        with xr.open_dataset(path, chunks={}) as ds:
            return float(with_gsw(ds).mean())

    theirs, ours, least = best_times(
        with_xarray,
        lambda: float(xteos.open_dataset(path).teos.rho().mean()),
        read_alone,
        repeats=4,
    )
    print(f"Mean of rho: gsw {theirs:.2f} s, xteos {ours:.2f} s, reading alone {least:.2f} s: "
          f"{theirs / ours:.1f}×, floor 3×")  # fmt: skip
    out = folder / "out.nc"
    script, command = best_times(
        lambda: python("-c", _GSW_SCRIPT, path, out),
        lambda: python("-m", "xteos", "compute", path, "--vars=rho", "-qo", out, "--overwrite"),
        repeats=3,
    )
    print(f"To a file: gsw's script {script:.2f} s, the command {command:.2f} s: "
          f"{script / command:.1f}×, floor 1.6×")  # fmt: skip
    return theirs / ours < 3 or script / command < 1.6


def memory(folder):
    ds, found = real_grid().isel(y=slice(None, None, 3), x=slice(None, None, 3)), []
    paths = [folder / f"day{day:03}.nc" for day in range(400)]
    for day, path in enumerate(paths):
        store(
            ds.assign_coords(time=("time", [float(day)], {"units": "days since 2000-01-01"})), path
        )
    for count in (2, 40, 400):  # the first compiles
        start = time.perf_counter()
        arguments = [
            "compute",
            *paths[:count],
            "--vars=rho",
            "-qo",
            folder / "out.nc",
            "--overwrite",
        ]
        found.append(
            [int(python("-c", _PEAK, *arguments)) / 1024, (time.perf_counter() - start) / count]
        )
        print(f"{count} files: peak {found[-1][0]:.0f} MB, and {1000 * found[-1][1]:.0f} ms each")
    return bool((np.divide(found[2], found[1]) > [1.2, 1]).any())


if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as name:
        wanted = [one for one in (speed, memory) if one.__name__ in sys.argv or not sys.argv[1:]]
        missed = [one(Path(name)) for one in wanted]
    sys.exit(any(missed))
