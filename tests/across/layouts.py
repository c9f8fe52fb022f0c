"""One ocean, with one flow and one forcing, as each model would write it."""

import gsw
import numpy as np
import xarray as xr

CP0 = 3991.86795711963


class Ocean:
    """Fields are on (time, level, row, column). `U` and `V` are m³/s through each cell's east and
    north face, and the means of those at the corners, so that a B grid can hold the same flow."""

    def __init__(self, stepped=True):
        rng, shape = np.random.default_rng(1), (2, 5, 8, 10)
        self.dz = np.array([10.0, 40, 150, 300, 500])
        self.edges = np.r_[0, np.cumsum(self.dz)]
        self.z = self.edges[1:] - self.dz / 2
        self.y, self.x = 10 + 5.0 * np.arange(8), 300 + 4.0 * np.arange(10)
        self.lon, self.lat = np.meshgrid(self.x, self.y)
        levels = np.pad(rng.integers(3 if stepped else 5, 6, (6, 8)), 1)
        levels[3, 4] = 0
        self.floor, self.wet = self.edges[levels], np.arange(5)[:, None, None] < levels
        self.dx, self.dy = 3e5 + 0 * self.lat, 5e5 + 0 * self.lat
        self.area = self.dx * self.dy
        self.h = self.dz[:, None, None] * self.wet
        upper = np.exp(-self.z / 300)[:, None, None] * (1.2 - self.lat / 60)
        self.S = np.where(self.wet, 34.6 + upper + rng.normal(0, 0.05, shape), np.nan)
        self.T = np.where(self.wet, 3 + 22 * upper + rng.normal(0, 0.3, shape), np.nan)
        self.open_x, self.open_y = (self.wet & np.roll(self.wet, -1, axis) for axis in (-1, -2))
        self.open_corner = self.open_y & np.roll(self.open_y, -1, -1)
        self.Uc, self.Vc = 1e6 * rng.normal(size=(2, *shape)) * self.open_corner
        self.U = (self.Uc + np.roll(self.Uc, 1, -2)) / 2
        self.V = (self.Vc + np.roll(self.Vc, 1, -1)) / 2
        sea = np.where(self.wet[0], 1, np.nan)
        self.Q, self.W, self.F = (rng.normal(0, s, (2, 8, 10)) * sea for s in (100, 4e-5, 1e-6))
        self.p = gsw.p_from_z(-self.z[:, None, None], self.lat)
        self.SA = gsw.SA_from_SP(self.S, self.p, self.lon, self.lat)
        self.CT = gsw.CT_from_pt(self.SA, self.T)
        self.SA0 = gsw.SA_from_SP(self.S[:, 0], 0, self.lon, self.lat)
        self.CT0 = gsw.CT_from_pt(self.SA0, self.T[:, 0])
        self.Q_with_water = self.Q + CP0 * self.CT0 * self.W

    def speed(self, transport, width):
        return transport / (self.dz[:, None, None] * width)


def _built(dims, coords, **fields):
    """A field is (values, attributes or units), and then what to call some of `dims`."""

    def variable(values, attrs, renamed=None, along=None):
        whole = {4: dims, 3: (dims[0], *dims[2:]), 2: dims[2:], 1: dims[1:2]}[np.ndim(values)]
        own = along or (dims[1:] if np.shape(values)[:2] in ((5, 8),) else whole)
        attrs = {"units": attrs} if isinstance(attrs, str) else attrs
        return [(renamed or {}).get(d, d) for d in own], np.array(values), attrs

    time = {dims[0]: np.array(["2000-01-15", "2000-02-15"], "datetime64[ns]")}
    ds = xr.Dataset({name: variable(*given) for name, given in fields.items()}, time)
    return ds.assign_coords({name: variable(*given) for name, given in coords.items()})


def _axis(dim, values, attrs):
    return {dim: (values, attrs, None, (dim,))}


NORTH, EAST, DEPTH = "degrees_north", "degrees_east", {"units": "m", "positive": "down"}
SP = {"standard_name": "sea_water_salinity", "units": "0.001"}
PT = {"standard_name": "sea_water_potential_temperature", "units": "degC"}


def _masked(values, is_open):
    return np.where(is_open, values, np.nan)


def cmip(o):
    position = {"lat": (o.lat, NORTH), "lon": (o.lon, EAST)}
    position |= {"lat_v": (o.lat + 2.5, NORTH), "lon_u": (o.lon + 2, EAST)}
    ds = _built(
        ("time", "lev", "j", "i"),
        _axis("lev", o.z, DEPTH | {"bounds": "lev_bnds"}) | position,
        so=(o.S, SP | {"coordinates": "lat lon"}),
        thetao=(o.T, PT | {"coordinates": "lat lon"}),
        areacello=(o.area, "m2"),
        umo=(_masked(1035 * o.U, o.open_x), {"units": "kg s-1", "coordinates": "lon_u"}),
        vmo=(_masked(1035 * o.V, o.open_y), {"units": "kg s-1", "coordinates": "lat_v"}),
        hfds=(o.Q_with_water, "W m-2"),
        wfo=(o.W, "kg m-2 s-1"),
        sfdsi=(o.F, "kg m-2 s-1"),
    )
    bounds = ("lev", "bnds"), np.c_[o.edges[:-1], o.edges[1:]]
    return ds.assign_coords(lev_bnds=bounds).assign_attrs(mip_era="CMIP6")


def mom6(o):
    """Symmetric: the faces have one more row at the south, and one more column at the west."""
    U = np.pad(_masked(1035 * o.U, o.open_x), [(0, 0)] * 3 + [(1, 0)], constant_values=np.nan)
    V = np.pad(_masked(1035 * o.V, o.open_y), [(0, 0), (0, 0), (1, 0), (0, 0)])
    return _built(
        ("time", "z_l", "yh", "xh"),
        _axis("z_l", o.z, DEPTH) | _axis("z_i", o.edges, DEPTH)
        | _axis("yh", o.y, NORTH) | _axis("yq", np.r_[7.5, o.y + 2.5], NORTH)
        | _axis("xh", o.x, EAST) | _axis("xq", np.r_[298, o.x + 2], EAST),
        so=(o.S, SP), thetao=(o.T, PT), area_t=(o.area, "m2"),
        umo=(U, "kg s-1", {"xh": "xq"}), vmo=(V, "kg s-1", {"yh": "yq"}),
        net_heat_surface=(o.Q_with_water, "W m-2"), PRCmE=(o.W, "kg m-2 s-1"),
        salt_flux=(o.F, "kg m-2 s-1"),
    )  # fmt: skip


def mom5(o):
    sverdrups, corner = "Sv (10^9 kg/s)", {"yt_ocean": "yu_ocean", "xt_ocean": "xu_ocean"}
    return _built(
        ("time", "st_ocean", "yt_ocean", "xt_ocean"),
        _axis("st_ocean", o.z, DEPTH) | _axis("st_edges_ocean", o.edges, DEPTH)
        | _axis("yt_ocean", o.y, "degrees_N") | _axis("yu_ocean", o.y + 2.5, "degrees_N")
        | _axis("xt_ocean", o.x, "degrees_E") | _axis("xu_ocean", o.x + 2, "degrees_E"),
        salt=(o.S, SP), temp=(o.T + 273.15, PT | {"units": "K"}), area_t=(o.area, "m^2"),
        tx_trans=(1035e-9 * o.U, sverdrups, {"xt_ocean": "xu_ocean"}),
        ty_trans=(1035e-9 * o.V, sverdrups, {"yt_ocean": "yu_ocean"}),
        u=(_masked(o.speed(o.Uc, o.dy), o.open_corner), "m/sec", corner),
        v=(_masked(o.speed(o.Vc, o.dx), o.open_corner), "m/sec", corner),
        dxu=(o.dx, "m", corner), dyu=(o.dy, "m", corner),
        net_sfc_heating=(o.Q_with_water - 3, "W/m^2"), frazil_3d_int_z=(3 + 0 * o.Q, "W/m^2"),
        pme_river=(o.W, "(kg/m^3)*(m/sec)"), sfc_salt_flux_ice=(o.F / 4, "kg/(m^2*sec)"),
        sfc_salt_flux_restore=(3 * o.F / 4, "kg/(m^2*sec)"),
    )  # fmt: skip


def mom5_velocities(o):
    return mom5(o).drop_vars(["tx_trans", "ty_trans"])


def nemo(o):
    at_u, at_v, e3 = {"deptht": "depthu"}, {"deptht": "depthv"}, o.dz[:, None, None] + 0 * o.h
    return _built(
        ("time_counter", "deptht", "y", "x"),
        _axis("deptht", o.z, DEPTH) | _axis("depthu", o.z, DEPTH) | _axis("depthv", o.z, DEPTH)
        | {"nav_lat": (o.lat, NORTH), "nav_lon": (o.lon, EAST)},
        soce=(np.nan_to_num(o.S), SP), toce=(np.nan_to_num(o.T), PT), e3t=(e3, "m"),
        e1t=(o.dx, {}), e2t=(o.dy, {}), e1v=(o.dx, {}), e2u=(o.dy, {}),
        uoce=(o.speed(o.U, o.dy), "m/s", at_u), e3u=(e3, "m", at_u),
        voce=(o.speed(o.V, o.dx), "m/s", at_v), e3v=(e3, "m", at_v),
        qt=(o.Q_with_water, "W/m2"), saltflx=(1000 * o.F, "g/m2/s"),
        wfo=(-o.W, {"units": "kg/m2/s", "long_name": "water_flux_into_sea_water"}),
    )  # fmt: skip


def mitgcm(o):
    at_u, at_v = {"XC": "XG"}, {"YC": "YG"}
    return _built(
        ("time", "Z", "YC", "XC"),
        _axis("Z", -o.z, {"units": "m", "positive": "up"})
        | _axis("YC", o.y, NORTH) | _axis("YG", o.y - 2.5, NORTH)
        | _axis("XC", o.x, EAST) | _axis("XG", o.x - 2, EAST),
        SALT=(np.nan_to_num(o.S), "psu"), THETA=(np.nan_to_num(o.T), "degC"),
        drF=(o.dz, "m"), hFacC=(1.0 * o.wet, {}), rA=(o.area, "m2"),
        dxG=(o.dx, "m", at_v), dyG=(o.dy, "m", at_u),
        UVELMASS=(np.roll(o.speed(o.U, o.dy), 1, -1), "m/s", at_u),
        VVELMASS=(np.roll(o.speed(o.V, o.dx), 1, -2), "m/s", at_v),
        oceQnet=(o.Q, "W/m^2"), oceFWflx=(o.W, "kg/m^2/s"), oceSflux=(1000 * o.F, "g/m^2/s"),
    )  # fmt: skip


def pop(o):
    virtual = (o.SA0 * o.W - 1000 * o.F) / 34.7
    return _built(
        ("time", "z_t", "nlat", "nlon"),
        _axis("z_t", 100 * o.z, DEPTH | {"units": "centimeters"})
        | {"TLAT": (o.lat, NORTH), "TLONG": (o.lon, EAST)}
        | {"ULAT": (o.lat + 2.5, NORTH), "ULONG": (o.lon + 2, EAST)},
        SALT=(o.S, {"long_name": "Salinity", "units": "gram/kilogram"}), TEMP=(o.T, "degC"),
        dz=(100 * o.dz, "centimeters"), TAREA=(1e4 * o.area, "centimeter^2"),
        DXU=(100 * o.dx, "centimeters"), DYU=(100 * o.dy, "centimeters"),
        UVEL=(_masked(100 * o.speed(o.Uc, o.dy), o.open_corner), "centimeter/s"),
        VVEL=(_masked(100 * o.speed(o.Vc, o.dx), o.open_corner), "centimeter/s"),
        SHF=(o.Q - 3, "watt/m^2"), QFLUX=(3 + 0 * o.Q, "Watts/meter^2"),
        SFWF=(virtual, "kg/m^2/s"),
    )  # fmt: skip


def roms(o):
    """Stored from the floor up. Its layers are level only over a flat floor."""
    at_u, at_v = {"eta_rho": "eta_u", "xi_rho": "xi_u"}, {"eta_rho": "eta_v", "xi_rho": "xi_v"}
    ds = _built(
        ("ocean_time", "s_rho", "eta_rho", "xi_rho"),
        _axis("s_rho", -(np.arange(5) + 0.5) / 5, {}) | _axis("s_w", -np.arange(6) / 5, {})
        | {"lat_rho": (o.lat, "degree_north"), "lon_rho": (o.lon, "degree_east")},
        salt=(o.S, {}), temp=(o.T, "Celsius"), Cs_r=(-o.z / 1000, {}),
        Cs_w=(-o.edges / 1000, {}, None, ("s_w",)), h=(1000 + 0 * o.lat, "meter"),
        zeta=(0 * o.Q, "meter"), mask_rho=(1.0 * o.wet[0], {}),
        pm=(1 / o.dx, "meter-1"), pn=(1 / o.dy, "meter-1"),
        u=(_masked(o.speed(o.U, o.dy), o.open_x)[..., :-1], "meter second-1", at_u),
        v=(_masked(o.speed(o.V, o.dx), o.open_y)[..., :-1, :], "meter second-1", at_v),
        shflux=(o.Q, "watt meter-2"), EminusP=(-o.W / 1000, "meter second-1"),
        ssflux=((1000 * o.F - o.SA0 * o.W) / 1025, "meter second-1"),
    )  # fmt: skip
    upwards = dict.fromkeys(("s_rho", "s_w"), slice(None, None, -1))
    return ds.isel(upwards).assign(hc=0.0, Vtransform=2)


LAYOUTS = (cmip, mom6, mom5, mom5_velocities, nemo, mitgcm, pop, roms)
