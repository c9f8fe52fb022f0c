"""Small datasets with each producer's names, attributes and decoys."""

import gsw
import numpy as np
import pytest
import xarray as xr

from tests.support import assert_close, gsw_rho, nothing_computed

DEPTH = np.array([10.0, 500, 3000])
LON, LAT = np.meshgrid([160.0, 170, 180, 190], [20.0, 30])
S = 34.5 + np.linspace(1, 0, 24).reshape(3, 2, 4)
T = np.linspace(20, 2, 24).reshape(3, 2, 4)
P = gsw.p_from_z(-DEPTH[:, None, None], LAT)
SA = gsw.SA_from_SP(S, P, LON, LAT)
RHO = {
    "SP pt": gsw_rho(S, P, LON, LAT, pt=T),
    "SP t": gsw_rho(S, P, LON, LAT, t=T),
    "SP CT": gsw.rho(SA, T, P),
    "SA CT": gsw.rho(S, T, P),
}
CT, PT = "sea_water_conservative_temperature", "sea_water_potential_temperature"
SALINITY, IN_SITU = "sea_water_salinity", "sea_water_temperature"


def grid(dims, **variables):
    """Each variable is (values, units, standard name or other attributes)."""
    by_shape = {S.shape: dims, LAT.shape: dims[1:], (3,): dims[:1], (2,): dims[1:2], (4,): dims[2:]}

    def variable(values, units, more=None):
        attrs = {"standard_name": more} if isinstance(more, str) else more or {}
        return by_shape[values.shape], values, {**attrs, **({"units": units} if units else {})}

    return xr.Dataset({name: variable(*parts) for name, parts in variables.items()})


def regular(dims=("depth", "lat", "lon"), **variables):
    axes = ((DEPTH, "meters"), (LAT[:, 0], "degrees_N"), (LON[0], "degrees_E"))
    return grid(dims, **dict(zip(dims, axes, strict=True)), **variables)


def cmip6(scale=1, units="m", **more):
    return grid(
        ("lev", "j", "i"),
        thetao=(T, "degC", PT),
        so=(S, "0.001", SALINITY),
        lev=(DEPTH * scale, units, "depth"),
        latitude=(LAT, "degrees_north", "latitude"),
        longitude=(LON, "degrees_east", "longitude"),
        **more,
    )


PRODUCERS = {
    "CMIP6": ("SP pt", cmip6()),
    "CMIP6 in centimetres": ("SP pt", cmip6(100, "centimeters")),
    "CMIP6 with bigthetao": ("SP CT", cmip6(bigthetao=(T, "degC", CT))),
    "NEMO with TEOS-10": ("SA CT", grid(
        ("deptht", "y", "x"),
        toce=(T, "degC", CT), soce=(S, "g/kg", "sea_water_absolute_salinity"),
        e3t=(0 * S + [[[20]], [[960]], [[4040]]], "m", "cell_thickness"),
        deptht=(DEPTH, "m", {"positive": "down"}),
        nav_lat=(LAT, ""), nav_lon=(LON, ""),
    )),
    "ACCESS-OM2": ("SP CT", regular(
        ("st_ocean", "yt_ocean", "xt_ocean"),
        temp=(T + 273.15, "K", CT), pot_temp=(T + 274, "degrees K", PT),
        bottom_temp=(T[-1] + 273.15, "K", CT), salt=(S, "psu", SALINITY),
    )),
    "MOM6": ("SP pt", grid(
        ("z_l", "yh", "xh"),
        thetao=(T, "degC", PT), thetao_xyave=(T[:, 0, 0], "degC", PT),
        so=(S, "psu", SALINITY), so_xyave=(S[:, 0, 0], "psu", SALINITY), z_l=(DEPTH, "meters"),
        yh=(LAT[:, 0] + 9, "degrees_north"), xh=(LON[0] + 30, "degrees_east"),
        geolat=(LAT, "degrees_north"), geolon=(LON, "degrees_east"),
    )),
    "POP": ("SP pt", grid(
        ("z_t", "nlat", "nlon"),
        TEMP=(T, "degC", {"long_name": "Potential Temperature"}),
        SALT=(S, "gram/kilogram", {"long_name": "Salinity"}),
        z_t=(100 * DEPTH, "centimeters", {"positive": "down"}),
        ULAT=(LAT + 9, "degrees_north"), ULONG=(LON + 9, "degrees_east"),
        TLAT=(LAT, "degrees_north"), TLONG=(LON, "degrees_east"),
    )),
    "World Ocean Atlas": ("SP t", regular(
        t_mn=(T + 1, "degrees_celsius", IN_SITU), t_an=(T, "degrees_celsius", IN_SITU),
        s_mn=(S + 1, "1e-3", SALINITY), s_an=(S, "1e-3", SALINITY),
        t_se=(T, "degrees_celsius", f"{IN_SITU} standard_error"),
    )),
    "EN4": ("SP pt", regular(temperature=(T + 273.15, "K", PT), salinity=(S, "1", SALINITY))),
    "HYCOM": ("SP t", regular(water_temp=(T, "degC"), salinity=(S, "psu"))),
}  # fmt: skip


@pytest.mark.parametrize("producer", PRODUCERS)
def test_density_needs_no_keyword(producer):
    kinds, ds = PRODUCERS[producer]
    with nothing_computed():
        rho = ds.chunk(2).teos.rho()
    assert_close(rho, RHO[kinds], atol=1e-9)


H, ZETA = 3000 + 10 * LON, LAT / 20
SIGMA, STRETCHED = np.array([-5, -3, -1]) / 6, np.array([-0.7, -0.3, -0.02])


def terrain_following(name, **attrs):
    return grid(
        (name, "eta_rho", "xi_rho"),
        temp=(T, "Celsius", {"long_name": "potential temperature"}),
        salt=(S, "PSU"),
        h=(H, "meter"),
        zeta=(ZETA, "meter"),
        lat_rho=(LAT, "degree_north"),
        lon_rho=(LON, "degree_east"),
        **{name: (SIGMA, "", attrs)},
    )


def height_of(form):
    """CF's appendix D."""
    s, C = SIGMA[:, None, None], STRETCHED[:, None, None]
    if form == 1:
        unmoved = 50 * s + (H - 50) * C
        return unmoved + ZETA * (1 + unmoved / H)
    return ZETA + (ZETA + H) * ((50 * s + H * C) / (50 + H) if form == 2 else s)


@pytest.mark.parametrize("form", [1, 2])
def test_roms_levels_are_measured_from_the_free_surface(form):
    terms = "s: s_rho C: Cs_r eta: zeta depth: h depth_c: hc"
    ds = terrain_following(
        "s_rho", standard_name=f"ocean_s_coordinate_g{form}", formula_terms=terms
    )
    ds = ds.assign(Cs_r=("s_rho", STRETCHED), hc=50.0).chunk(1)
    with nothing_computed():
        p = ds.teos.p()
    assert_close(p, gsw.p_from_z(height_of(form) - ZETA, LAT), atol=1e-7)


def test_croco_keeps_its_terms_in_global_attributes():
    ds = terrain_following("s_rho").assign_attrs(VertCoordType="NEW", Cs_r=STRETCHED, hc=50.0)
    assert_close(ds.isel(s_rho=[2, 0]).teos.z(), (height_of(2) - ZETA)[[2, 0]], atol=1e-9)


def test_sigma_layers():
    terms = "sigma: siglay eta: zeta depth: h"
    ds = terrain_following("siglay", standard_name="ocean_sigma_coordinate", formula_terms=terms)
    assert_close(ds.teos.z(), height_of(0) - ZETA, atol=1e-9)


def test_oceansites_positions_lie_on_dimensions_of_their_own():
    dims = ("TIME", "DEPTH")
    ds = xr.Dataset(
        {
            "PSAL": (dims, S[:, 0].T, {"units": "0.001"}),
            "TEMP": (dims, T[:, 0].T, {"units": "degrees_C", "standard_name": IN_SITU}),
            "PRES": (dims, P[:, 0].T, {"units": "dbar"}),
        },
        {"LATITUDE": LAT[0], "LONGITUDE": LON[0]},
    )
    assert_close(ds.teos.rho(), RHO["SP t"][:, 0].T)
