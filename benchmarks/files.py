"""From file to file, beside a plain copy and a gsw script. Exits with 1 if a floor is missed.

Run as `python benchmarks/files.py`. It needs 3 GB in the temporary folder.
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import xarray as xr
from ocean import best_times, machine, real_grid, with_gsw

import xteos  # noqa: F401

GSW_SCRIPT = """
import sys, gsw, xarray as xr
def density(SP, pt, depth, lat, lon):
    p = gsw.p_from_z(-depth, lat)
    SA = gsw.SA_from_SP(SP, p, lon, lat)
    return gsw.rho(SA, gsw.CT_from_pt(SA, pt), p)
ds = xr.open_dataset(sys.argv[1], chunks={})
inputs = [ds[name] for name in ("SP", "pt", "depth", "lat", "lon")]
rho = xr.apply_ufunc(density, *inputs, dask="parallelized", output_dtypes=[float])
rho.rename("rho").to_netcdf(sys.argv[2])
"""
PEAK = (
    "import sys, xteos.cli; xteos.cli.main(sys.argv[1:]); "
    "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
)


def stored(path, times, **selection):
    one = real_grid().isel(selection).chunk(depth=1)
    ds = xr.concat([one] * times, "time", data_vars="all", coords="minimal", compat="override")
    ds.to_netcdf(path, encoding={n: {"chunksizes": ds[n].data.chunksize} for n in ds.data_vars})
    return path


def main(folder):
    source, out = stored(folder / "in.nc", 12), folder / "out.nc"

    def written(function):
        out.unlink(missing_ok=True)
        with xr.open_dataset(source, chunks={}) as ds:
            function(ds).to_netcdf(out)

    def process(*arguments):
        out.unlink(missing_ok=True)
        return subprocess.run([sys.executable, *arguments], check=True, capture_output=True).stdout

    def copy(ds):
        return (ds.SP.astype(float) + ds.pt).rename("sum")

    calls = (copy, lambda ds: ds.teos.rho(), with_gsw)
    plain, ours, theirs = best_times(*(partial(written, call) for call in calls), repeats=3)
    print(f"to_netcdf: {ours:.2f} s, {ours / plain:.2f} times a copy, {theirs / ours:.1f}× gsw")
    command = ("compute", "--vars", "rho", "-q", "-o", out)
    script, packed, unpacked = best_times(
        partial(process, "-c", GSW_SCRIPT, source, out),
        partial(process, "-m", "xteos", *command, source),
        partial(process, "-m", "xteos", *command, source, "--compression", "none"),
        repeats=2,
    )
    print(f"xteos compute: {packed:.2f} s, {script / packed:.1f}× gsw's uncompressed script")
    print(f"With --compression none: {unpacked:.2f} s, {script / unpacked:.1f}×")
    for times in (12, 120):
        part = stored(source, times, y=slice(120, 210))
        peak = int(process("-c", PEAK, *command, part)) / 1e3
        print(f"Peak memory on a quarter of the grid, {times} times: {peak:.0f} MB")
    return bool(ours / plain > 1.5 or script < packed)


if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
