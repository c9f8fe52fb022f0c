"""open_argo on a thousand files, beside a loop over xr.open_dataset.

Run as `python benchmarks/archive.py [an Argo file to copy a thousand times]`.
"""

import glob
import runpy
import shutil
import sys
import tempfile
from pathlib import Path

import netCDF4
import xarray as xr
from ocean import best_times, machine

import xteos

FILES = 1000


def main(template=None):
    with tempfile.TemporaryDirectory() as folder:
        if template:
            for number in range(FILES):
                with netCDF4.Dataset(
                    shutil.copyfile(template, f"{folder}/{number}.nc"), "a"
                ) as file:
                    file["CYCLE_NUMBER"][:] += 1000 * number  # or each would count once
        else:
            made_up = runpy.run_path(Path(__file__).parent.parent / "examples" / "made_up.py")
            made_up["argo_archive"](folder, FILES)
        paths = sorted(glob.glob(f"{folder}/*.nc"))
        ds = xteos.open_argo(paths)
        opening, density, loop = best_times(
            lambda: xteos.open_argo(paths),
            lambda: ds.teos.rho().compute(),
            lambda: [xr.load_dataset(path) for path in paths],
            repeats=2,
        )
    print(f"{machine()}\n{FILES} files, {dict(ds.sizes)}")
    print(f"open_argo {opening:.1f} s, then density {density:.1f} s.")
    print(f"Only loading each file with xarray: {loop:.1f} s.")


if __name__ == "__main__":
    main(*sys.argv[1:])
