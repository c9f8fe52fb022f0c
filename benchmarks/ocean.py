"""Made-up but ocean-like datasets, and a timer, for the benchmarks."""

import os
import platform
import time
from pathlib import Path

import gsw
import numpy as np
import xarray as xr

import xteos

ATTRS = {
    "SA": {"standard_name": "sea_water_absolute_salinity", "units": "g/kg"},
    "SP": {"standard_name": "sea_water_practical_salinity", "units": "1"},
    "CT": {"standard_name": "sea_water_conservative_temperature", "units": "degC"},
    "pt": {"standard_name": "sea_water_potential_temperature", "units": "degC"},
    "t": {"standard_name": "sea_water_temperature", "units": "degC"},
    "p": {"standard_name": "sea_water_pressure", "units": "dbar"},
    "depth": {"standard_name": "depth", "units": "m", "positive": "down"},
    "lat": {"standard_name": "latitude", "units": "degrees_north"},
    "lon": {"standard_name": "longitude", "units": "degrees_east"},
}
_CELLS = 10 + 250 * np.linspace(0, 1, 50) ** 1.5
MODEL_LEVELS = np.cumsum(_CELLS) - _CELLS / 2


def dataset(**variables):
    return xr.Dataset({name: (*parts, ATTRS[name]) for name, parts in variables.items()})


def water(p, shape, dtype="float64", seed=0):
    """A salinity and a temperature with a thermocline and noise. Every point is ocean."""
    noise = np.random.default_rng(seed).standard_normal
    surface = np.exp(-p / 700)
    salinity = 34.7 + 0.8 * surface + 0.05 * noise(shape)
    return salinity.astype(dtype), (1.5 + 22 * surface + 0.2 * noise(shape)).astype(dtype)


def model(names, shape, dtype="float64", curvilinear=False):
    """A global grid of (time, 50 levels, y, x). `names` are those of S, T and the vertical."""
    steps, rows, columns = shape
    dims = ("time", names[2], "y", "x")
    S, T = water(MODEL_LEVELS[:, None, None], (steps, 50, rows, columns), dtype)
    lat, lon = np.linspace(-78, 89, rows), np.linspace(0, 360, columns, endpoint=False)
    position = {"lat": ("y", lat), "lon": ("x", lon)}
    if curvilinear:
        lon, lat = np.meshgrid(lon, lat)
        bent = (lat - 0.8 * np.sin(np.radians(lon)) ** 2, lon + 5 * np.sin(np.radians(lat)))
        position = {"lat": (("y", "x"), bent[0]), "lon": (("y", "x"), bent[1])}
    fields = {names[0]: (dims, S), names[1]: (dims, T), names[2]: (names[2], MODEL_LEVELS)}
    return dataset(**fields, **position).set_coords(["lat", "lon"])


def profiles(names, count, dtype="float64"):
    """Profiles every 2 dbar to 2000 dbar, each at a place and on pressures of its own."""
    rng = np.random.default_rng(1)
    p = np.arange(2.0, 2001, 2) + rng.uniform(-0.5, 0.5, (count, 1000))
    S, T = water(p, p.shape, dtype)
    dims = ("profile", "level")
    return dataset(
        **{names[0]: (dims, S), names[1]: (dims, T)},
        p=(dims, p.astype(dtype)),
        lat=("profile", rng.uniform(-65, 65, count)),
        lon=("profile", rng.uniform(-180, 180, count)),
    )


def best_times(*functions, repeats=7):
    """The least time of each, in seconds. They take turns, so a slow spell falls on all alike."""
    times = np.empty((repeats, len(functions)))
    for turn, number in np.ndindex(times.shape):
        start = time.perf_counter()
        functions[number]()
        times[turn, number] = time.perf_counter() - start
    return times.min(axis=0)


def machine():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    name = next((line.split(":")[1] for line in lines if "model name" in line), platform.machine())
    return (
        f"{name.strip()}, {os.cpu_count()} cores; Python {platform.python_version()}, "
        f"xteos {xteos.__version__}, gsw {gsw.__version__}"
    )
