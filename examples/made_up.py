"""Stand-ins for real files, so that the examples run with no download."""

from pathlib import Path

import numpy as np
import xarray as xr


def _water(depth, lat, lon):
    """A thermocline that deepens in the subtropics, most of all in the west of each basin."""
    gyre = np.exp(-(((abs(lat) - 28) / 16) ** 2)) * (1 - (lon % 120) / 150)
    upper = np.exp(-depth / (350 + 450 * gyre))
    return 34.7 + 0.9 * gyre * upper, 1 + 27 * np.cos(np.radians(lat)) ** 2 * upper


def model_output(warming=0.0, years=3):
    """Annual means on a global 3° grid, labelled as CMIP6 output is."""
    ds = xr.Dataset(
        coords={
            "time": xr.date_range("2000", periods=years, freq="YS"),
            "lev": ("lev", np.geomspace(5, 4000, 25), {"standard_name": "depth", "units": "m"}),
            "lat": ("lat", np.arange(-70.5, 72, 3), {"units": "degrees_north"}),
            "lon": ("lon", np.arange(1.5, 360, 3), {"units": "degrees_east"}),
        }
    )
    so, thetao = _water(ds.lev, ds.lat, ds.lon)
    thetao = thetao + warming * (ds.time.dt.year - 2000) * np.exp(-ds.lev / 700)
    is_sea = (ds.lon % 120 < 100) | (ds.lat < -45)
    for name, field, attrs in (
        ("so", so, {"standard_name": "sea_water_salinity", "units": "0.001"}),
        ("thetao", thetao, {"standard_name": "sea_water_potential_temperature", "units": "degC"}),
    ):
        field = field.where(is_sea).broadcast_like(ds).transpose(*ds.dims)
        ds[name] = field.dims, field.values.astype("float32"), attrs
    return ds


def model_run(years=12):
    """`model_output` with the bounds of its cells, its transports, and its surface fluxes."""
    ds = model_output(warming=0.01, years=years).copy(deep=True)
    year, upper = ds.time.dt.year - 2000, np.exp(-ds.lev / 300)
    ds["thetao"] += (0.04 * np.sin(1.7 * year) * upper).astype("float32")
    ds["so"] -= (0.0004 * year * upper).astype("float32")
    edges = np.r_[0, (ds.lev.values[1:] + ds.lev.values[:-1]) / 2, 4500]
    ds.coords["lev_bnds"] = ("lev", "bnds"), np.c_[edges[:-1], edges[1:]]
    ds.lev.attrs["bounds"] = "lev_bnds"
    ds.coords["lat_v"] = "lat_v", ds.lat.values[1:] - 1.5, ds.lat.attrs
    ds.coords["lon_u"] = "lon_u", ds.lon.values + 1.5, ds.lon.attrs

    d, y = edges[:, None], np.radians(ds.lat_v.values)
    deep = 18 * np.sin(np.pi * (d / 4500) ** 0.5) ** 2 * np.cos(1.27 * y)
    shallow = 60 * d / 70 * np.exp(-d / 70) * np.sin(2.6 * y) * np.exp(-((y / 0.5) ** 2))
    zonal = 1.035e9 * np.diff(deep + shallow, axis=0)[..., None]
    water = 0 * ds.so.values
    north, east = water[:, :, 1:] + water[:, :, :-1], water + np.roll(water, -1, -1)
    north = north + zonal / np.isfinite(north).sum(-1, keepdims=True)
    for name, axis, dims, flow in (
        ("umo", "x", ("lat", "lon_u"), east),
        ("vmo", "y", ("lat_v", "lon"), north),
    ):
        attrs = {"standard_name": f"ocean_mass_{axis}_transport", "units": "kg s-1"}
        ds[name] = ("time", "lev", *dims), flow.astype("float32"), attrs

    def belt(centre, width):
        return np.exp(-(((abs(ds.lat) - centre) / width) ** 2))

    for name, flux, units in (
        ("hfds", 45 * belt(0, 16) - 30 * belt(42, 18), "W m-2"),
        ("wfo", 2e-5 * (belt(5, 9) - 1.2 * belt(24, 12) + 0.8 * belt(55, 14)), "kg m-2 s-1"),
        ("sfdsi", 4e-7 * belt(70, 7), "kg m-2 s-1"),
    ):
        ds[name] = ("time", "lat", "lon"), water[:, 0] + flux.values[:, None], {"units": units}
    return ds


def gallery_files():
    """Those that the manual's gallery opens, in the current folder."""
    model_run().to_netcdf("run.nc")
    Path("float").mkdir()
    for cycle in range(37):
        ds = argo_profile("9999999", cycle, 100)
        rain = 0.5 * max(np.cos((cycle - 12) / 5), 0) * np.exp(-((ds.PRES / 35) ** 4))
        ds["PSAL_ADJUSTED"] -= rain.astype("f4")
        write_argo(ds, f"float/9999999_{cycle:04}.nc")


def argo_profile(number, cycle, levels, mode="D"):
    """One cycle of a float, with the essentials of Argo's profile format."""
    lat, lon = 30 + 8 * np.sin(cycle / 25), (130 + 0.4 * cycle) % 180
    p = np.linspace(2, 45, levels) ** 2
    psal, temp = _water(p, lat, lon)
    mixed = np.exp(-((p / (70 + 50 * np.sin(cycle / 6))) ** 6))
    temp = temp + mixed * (temp[np.argmax(mixed < 0.5)] + 0.3 - temp)
    psal = psal + mixed * (psal[np.argmax(mixed < 0.5)] - psal)
    ds = xr.Dataset(
        {
            "PLATFORM_NUMBER": ("N_PROF", np.array([number], "S8")),
            "CYCLE_NUMBER": ("N_PROF", np.int32([cycle])),
            "DATA_MODE": ("N_PROF", np.array([mode], "S1")),
            "JULD": ("N_PROF", [25000.0 + 10 * cycle], {"units": "days since 1950-01-01"}),
            "LATITUDE": ("N_PROF", [lat], {"units": "degree_north"}),
            "LONGITUDE": ("N_PROF", [lon], {"units": "degree_east"}),
        }
    )
    dims = ("N_PROF", "N_LEVELS")
    fields = {"PRES": (p, "decibar"), "TEMP": (temp, "degree_Celsius"), "PSAL": (psal, "psu")}
    for name, (values, units) in fields.items():
        adjusted = values + (np.nan if mode == "R" else 0.01)
        for full_name, stored in ((name, values), (f"{name}_ADJUSTED", adjusted)):
            ds[full_name] = dims, np.float32([stored]), {"units": units}
            ds[f"{full_name}_QC"] = dims, np.full((1, levels), b"1")
    return ds


def write_argo(ds, path):
    """Argo stores flags and modes as bare characters, which xarray cannot write."""
    import netCDF4

    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        for dim, size in {**ds.sizes, "STRING8": 8}.items():
            file.createDimension(dim, size)
        for name, variable in ds.variables.items():
            values, dims = variable.values, variable.dims
            if values.dtype == "S8":
                values, dims = values[:, None].view("S1"), (*dims, "STRING8")
            stored = file.createVariable(name, values.dtype, dims)
            stored.setncatts(variable.attrs)
            stored[:] = values


def argo_archive(folder, cycles=60):
    """Files that differ in their levels, the latest in real-time mode. Returns their pattern."""
    for cycle in range(cycles):
        ds = argo_profile("9999999", cycle, 70 + cycle % 50, "D" if cycle < 0.8 * cycles else "R")
        write_argo(ds, Path(folder) / f"9999999_{cycle:04}.nc")
    return str(Path(folder) / "*.nc")
