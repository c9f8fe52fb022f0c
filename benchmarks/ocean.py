"""Made-up but ocean-like datasets, and a timer, for the benchmarks."""

import os
import platform
import time
from pathlib import Path

import gsw
import llvmlite.binding
import numba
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


def real_grid(times=1, land=np.nan):
    """35 × 360 × 720 float32 points with 2-D positions; 46% are land, as in a climate model.

    Continents and the sea floor are smooth noise on a grid that is eight times coarser.
    """
    levels = np.interp(np.arange(35), [0, 6, 12, 22, 28, 34], [2.5, 100, 500, 1500, 3500, 6500])
    spectrum = np.fft.fft2(np.random.default_rng(3).standard_normal((45, 90)))
    waves = np.hypot(*np.meshgrid(np.fft.fftfreq(90) * 45, np.fft.fftfreq(45) * 45))
    rank = np.fft.ifft2(spectrum / (2 + waves) ** 2.2).real.argsort(None).argsort() / (45 * 90)
    floor = np.interp(rank, [0.305, 0.4, 0.47, 1], [0, 1200, 3000, 5600]).reshape(45, 90)
    is_wet = levels[:, None, None] < np.kron(floor, np.ones((8, 8)))
    lon, lat = np.meshgrid(np.arange(0.25, 360, 0.5), np.arange(-89.75, 90, 0.5))
    fields = water(levels[:, None, None], (times, *is_wet.shape), "float32")
    dims = ("time", "depth", "y", "x")
    SP, pt = ((dims, np.where(is_wet, field, np.float32(land))) for field in fields)
    ds = dataset(SP=SP, pt=pt, depth=("depth", levels), lat=(dims[2:], lat), lon=(dims[2:], lon))
    return ds.set_coords(["lat", "lon"])


def gsw_density(SP, pt, depth, lat, lon):
    p = gsw.p_from_z(-depth, lat)
    SA = gsw.SA_from_SP(SP, p, lon, lat)
    return gsw.rho(SA, gsw.CT_from_pt(SA, pt), p)


def with_gsw(ds):
    """Density as gsw's users get it from a Dataset, lazily if that is lazy."""
    inputs = (ds[name] for name in ("SP", "pt", "depth", "lat", "lon"))
    return xr.apply_ufunc(gsw_density, *inputs, dask="parallelized", output_dtypes=[float]).rename(
        "rho"
    )


def profiles(names, count, dtype="float64", step=2):
    """Profiles every `step` dbar to 2000 dbar, each at a place and on pressures of its own."""
    rng = np.random.default_rng(1)
    p = np.arange(step, 2001, step) + rng.uniform(-0.5, 0.5, (count, 2000 // step))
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


def has_avx512():
    chosen = numba.config.CPU_NAME
    features = llvmlite.binding.get_host_cpu_features()
    return chosen != "haswell" and features.get("avx512f", False)


def machine():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    name = next((line.split(":")[1] for line in lines if "model name" in line), platform.machine())
    return (
        f"{name.strip()}, {os.cpu_count()} cores, {'AVX-512' if has_avx512() else 'AVX2'}; "
        f"Python {platform.python_version()}, "
        f"xteos {xteos.__version__}, gsw {gsw.__version__}"
    )
