"""A first look: what xteos finds in hydrographic casts, one cast's quantities, and a picture.

Run as `python examples/cast.py [a NetCDF file of profiles]`.
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr

import xteos

ds = xr.open_dataset(sys.argv[1]).teos.to_profiles() if sys.argv[1:] else xteos.example_casts()
_, header, *lines = repr(ds.teos).splitlines()
print("What xteos found (print ds.teos for its evidence):")
for line in (header, *(line for line in lines if "(" in line and not line.startswith("    "))):
    print(line[: header.index("evidence")][:80].rstrip())

names = ["p", "rho", "specvol", "alpha", "beta", "Nsquared", "dynamic_height", "enthalpy_diff"]
results = ds.teos.assign(*names, at="levels", p_ref=0, p_shallow=0, overwrite=True)[names]
(vertical,) = set(results.rho.dims) - set(ds.teos.Nsquared().dims)
cast = results.isel({dim: 0 for dim in results.dims if dim != vertical})
cast = cast.dropna(vertical, subset=["rho"])
cast = cast.isel({vertical: np.unique(np.linspace(0, cast.rho.size - 1, 4).astype(int))})
print("\nThe first cast:")
for name in names:
    print(f"  {name:15}{cast[name].units:9}", *(f"{x:12.6g}" for x in cast[name].values))

if not sys.argv[1:]:
    ds = ds.isel(cast=[0, 1])  # beside the brackish Baltic, the Pacific would be one line
figure, axes = plt.subplots(1, 3, figsize=(11, 4), width_ratios=[2, 1, 1], layout="constrained")
ds.teos.plot.ts(color="p", ax=axes[0])
ds.teos.plot.profile("sigma0", ax=axes[1])
ds.teos.plot.profile("Nsquared", ax=axes[2])
figure.savefig("cast.png", dpi=100)
print("Wrote cast.png")
