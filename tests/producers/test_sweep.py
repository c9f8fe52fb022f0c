"""Each record, on a dataset with its producer's own names, labels and decoys."""

import re

import gsw
import numpy as np
import pytest
import xarray as xr

from tests.inputs.test_producers import (
    CT,
    DEPTH,
    IN_SITU,
    LAT,
    LON,
    PT,
    RHO,
    SALINITY,
    P,
    S,
    T,
    grid,
    regular,
)
from tests.inputs.test_producers import PRODUCERS as BY_CONVENTION
from tests.support import ROOT, assert_close, nothing_computed
from xteos import MissingInputError, TeosError
from xteos.producers import PRODUCERS

H = 0 * S + [[[20]], [[960]], [[4040]]]  # with centres at DEPTH
Z, FLOOR, FLAT = 0 * S - DEPTH[:, None, None], 0 * LAT + 5020, 0 * LAT
HERE = {"lat": (LAT, "degrees_north"), "lon": (LON, "degrees_east")}
SA = "sea_water_absolute_salinity"
GOOD, ONE_BAD = np.ones(S.shape, "i1"), np.arange(S.size).reshape(S.shape) == 5


def flags(good, bad, **attrs):
    return np.where(ONE_BAD, bad, good), "", attrs


def called(text):
    return {"long_name": text}


def terrain(**more):
    ds = grid(
        ("s_rho", "eta_rho", "xi_rho"),
        temp=(T, "Celsius"), salt=(S, "PSU"), h=(FLOOR, "meter"), zeta=(FLAT, "meter"),
        lat_rho=HERE["lat"], lon_rho=HERE["lon"], Cs_r=(-DEPTH / 5020, ""),
        s_rho=(-DEPTH / 5020, ""),
        **more,
    )  # fmt: skip
    return ds.assign(hc=0.0, Vtransform=2)


def table(title, **fields):
    ds = grid(("level", "a", "b"), Pressure=(P, "dbar"), **fields, **HERE)
    return ds.assign_attrs(source=f"{title} table", featureType="point")


# The kinds that it holds, with "!" if a flag drops one sample; and the dataset.
DATASETS = {
    "cmip": BY_CONVENTION["CMIP6"],
    "nemo": BY_CONVENTION["NEMO with TEOS-10"],
    "mom5": ("SP CT", regular(
        ("st_ocean", "yt_ocean", "xt_ocean"), temp=(T, "deg_C", CT), salt=(S, "psu", SALINITY),
        press=(P, "dbar", called("absolute pressure")), ht=(FLOOR, "m"),
    )),
    "mom6": ("SP pt", grid(
        ("Layer", "lath", "lonh"), Temp=(T, "degC"), Salt=(S, "PPT"), h=(H, "m"),
        D=(FLOOR, "meter"),
        lath=(LAT[:, 0] + 9, "degrees_north"), lonh=(LON[0] + 30, "degrees_east"),
        geolat=(LAT, "degree"), geolon=(LON, "degree"), wet_c=(FLAT, ""),
    )),
    "pop": BY_CONVENTION["POP"],
    "roms": ("SP pt", terrain()),
    "croco": ("SP pt", terrain(mask_rho=(FLAT + 1, "", "land_binary_mask")).assign_attrs(
        type="CROCO history file"
    )),
    "mitgcm": ("SP pt", grid(
        ("Z", "YC", "XC"), THETA=(T, "degC", "THETA"), SALT=(S, "psu", "SALT"),
        Z=(-DEPTH, "m", {"positive": "up"}), Depth=(FLOOR, "m"), hFacC=(GOOD, ""),
        YC=(LAT[:, 0], "degrees_north"), XC=(LON[0], "degrees_east"),
    )),
    "mpas": ("SP pt", grid(
        ("nVertLevels", "a", "nCells"), temperature=(T, "C"), salinity=(S, "1.e-3"),
        layerThickness=(H, "m"), pressure=(1e4 * P + 101325, "N m^{-2}"), bottomDepth=(FLOOR, "m"),
        latCell=(np.radians(LAT), ""), lonCell=(np.radians(LON), ""),
    )),
    "icon": ("SP pt", grid(
        ("depth", "a", "ncells"), to=(T, "deg C"), so=(S, "psu"), wet_c=(GOOD, ""),
        depth=(DEPTH, "m", "depth_below_sea"), clat=(np.radians(LAT), ""),
        clon=(np.radians(LON), ""),
    )),
    "blom": ("SP pt", grid(
        ("depth", "y", "x"), templvl=(T, "degC", "Ocean temperature"),
        salnlvl=(S, "g kg-1", "Ocean salinity"), dzlvl=(0 * H + 7, "m", called("Layer thickness")),
        depth=(DEPTH, "m"), plat=(LAT, ""), plon=(LON, ""), ulat=(LAT + 9, "degrees_north"),
    )),
    "hycom": BY_CONVENTION["HYCOM"],
    "fesom": ("SP pt", grid(
        ("nz1", "a", "nod2"), temp=(T, "C", called("temperature")), salt=(S, "psu"),
        nz1=(DEPTH, ""), zbar_n_bottom=(-FLOOR, ""), **HERE,
    )),
    "fvcom": ("SP t", grid(
        ("siglay", "a", "node"), temp=(T, "degree_C", IN_SITU), salinity=(S, "1e-3", SALINITY),
        h=(FLOOR, "m"), zeta=(FLAT, "m"), **HERE, siglay=(-DEPTH / 5020, "", {
            "standard_name": "ocean_sigma/general_coordinate",
            "formula_terms": "sigma: siglay eta: zeta depth: h",
        }),
    )),
    "schism": ("SP pt", grid(
        ("nSCHISM_vgrid_layers", "a", "nSCHISM_hgrid_node"), temperature=(T, "degC"),
        salinity=(S, "PSU"), zCoordinates=(Z + 2, "", "depth"), depth=(FLOOR, "m", "depth"),
        elevation=(FLAT + 2, ""), **HERE,
    )),
    "dflow": ("SP t", grid(
        ("laydim", "a", "stations"), temperature=(T, "degC", IN_SITU),
        salinity=(S, "1e-3", SALINITY),
        zcoordinate_c=(Z + 2, "m"), waterlevel=(FLAT + 2, "m"), **HERE,
    )),
    "oceananigans": ("SA CT", grid(
        ("z_aac", "y", "x"), T=(T, "°C", {"longname": "Conservative temperature"}),
        S=(S, "g/kg", {"longname": "Absolute salinity"}), z_aac=(-DEPTH, "m"), **HERE,
    )),
    "veros": ("SA CT", grid(
        ("zt", "yt", "xt"), temp=(T, "deg C", called("Temperature")), salt=(S, "g/kg"),
        zt=(-DEPTH, ""), yt=(LAT[:, 0], ""), xt=(LON[0], ""),
    ).assign_attrs(veros_version="1.7.0")),
    "getm": ("SA CT", grid(
        ("z", "yt", "xt"), temp=(T, "degrees_Celsius", CT), salt=(S, "g kg-1", SA),
        zct=(Z + 2, "m", "height_above_geopotential_datum"), zt=(FLAT + 2, "m"), **HERE,
    )),
    "gotm": ("SP pt", grid(
        ("k", "y", "x"), temp=(T, "Celsius", IN_SITU), salt=(S, "g/kg", called("salinity")),
        z=(Z + 2, "m", called("depth (center)")), zeta=(FLAT + 2, "m"), **HERE,
    ).assign_attrs(title="GOTM Simulation")),
    "argo": ("SP t !", grid(
        ("N_LEVELS", "a", "N_PROF"), TEMP=(T, "degree_Celsius"), PSAL=(S, "psu"),
        PRES=(P, "decibar"),
        PSAL_QC=flags(1, 3), CYCLE_NUMBER=(LON[0], ""), **HERE,
    )),
    "oceansites": ("SP t !", grid(
        ("DEPTH", "a", "TIME"), TEMP=(T, "degrees_C"), PSAL=(S, "0.001"), DEPH=(-Z, "m"), **HERE,
        PSAL_QC=flags(3 - 1, 4, conventions="OceanSITES reference table 2"),
    ).assign_attrs(Conventions="OceanSITES-1.4")),
    "cchdo": ("SP t !", grid(
        ("N_LEVELS", "a", "b"), CTDTMP=(T, "ITS-90"), CTDSAL=(S, "PSS-78"), CTDPRS=(P, "DBAR"),
        SALNTY=(S + 1, "PSS-78"), CTDSAL_FLAG_W=flags(3, 4), **HERE,
    )),
    "seabird": ("SP t", grid(
        ("scan", "a", "b"), t068C=(T * 1.00024, ""), t168C=(T + 1, ""), sal00=(S, ""),
        sal11=(S + 1, ""), prDM=(P, ""), potemp090C=(T - 1, "degC", PT), **HERE,
    )),
    "gliders": ("SP t !", grid(
        ("level", "a", "b"), temperature=(T, "Celsius", IN_SITU), salinity=(S, "1", SALINITY),
        pressure=(P, "dbar"), lat_uv=(LAT + 9, "degrees_north", "latitude"), **HERE,
        salinity_qc=flags(1, 4, flag_values=range(10), flag_meanings=(
            "no_qc_performed good_data probably_good_data "
            "bad_data_that_are_potentially_correctable "
            "bad_data value_changed interpolated_value missing_value"
        )),
    )),
    "imos": ("SP t !", grid(
        ("level", "a", "b"), TEMP=(T, "degrees_Celsius", IN_SITU), PSAL=(S, "1"),
        PRES_REL=(P, "dbar"),
        TEMP_quality_control=flags(1, 4), **HERE,
    ).assign_attrs(Conventions="CF-1.6,IMOS-1.4")),
    "woa": BY_CONVENTION["World Ocean Atlas"],
    "wod": ("SP t !", grid(
        ("z", "a", "casts"), Temperature=(T, "degree_C"), Salinity=(S, ""), z=(DEPTH, "m"),
        Temperature_WODflag=flags(0, 2), Bottom_Depth=(FLAT + 20, "m", called("Bottom depth")),
        **HERE,
    )),
    "tao": ("SP t !", regular(T_20=(T, "C"), S_41=(S, "PSU"), QS_5041=flags(3, 5),
        QT_5020=flags(1, 1))),
    "seadatanet": ("SP t !", grid(
        ("MAXZ", "a", "INSTANCE"), TEMPPR01=(T, "degC"), PSALST01=(S, "Dmnless"),
        PRESPR01=(P, "dBar"),
        PSALST01_SEADATANET_QC=flags(49, 52), **HERE,
    ).assign_attrs(Conventions="SeaDataNet_1.0 CF-1.6")),
    "odv": ("SP t !", table(
        "Ocean Data View", Temperature=(T, "degC"), Salinity=(S, "psu"),
        Salinity_qc=flags(0, 8, long_name="QV:ODV"),
    )),
    "pangaea": ("SP pt", table("PANGAEA", Tpot=(T, "°C"), Sal=(S, "1", called("Salinity")))),
    "castaway": ("SP t", table("CastAway", Temperature=(T, "Celsius"), Salinity=(S, "psu"))),
}  # fmt: skip


@pytest.mark.parametrize("key", PRODUCERS)
def test_a_producer_is_recognised_and_read_rightly(key):
    kinds, ds = DATASETS[key]
    with nothing_computed():
        rho, shown = ds.chunk(2).teos.rho(), repr(ds.chunk(2).teos)
    assert f"{PRODUCERS[key].title}, by the " in shown
    expected = np.where(ONE_BAD & kinds.endswith("!"), np.nan, RHO[kinds.strip(" !")])
    assert_close(rho, expected, atol=1e-8)


def test_a_name_that_counts_in_any_file_has_one_meaning_and_every_fact_a_source():
    roles = {}
    for producer in PRODUCERS.values():
        assert producer.notes
        assert all(len(source) > 8 for source in producer.facts)
        for fact in producer.all_facts:
            assert fact.names + fact.short == (fact.names + fact.short).lower()
            for name in fact.names.split() if fact.role != "levels" else ():
                assert roles.setdefault(name, fact.role) == fact.role, name


def test_no_model_is_named_outside_its_record():
    models = r"NEMO|MOM[56]|MPAS|ROMS|CROCO|BLOM|FVCOM|MITgcm|HYCOM|SCHISM|FESOM|Veros|D-Flow"
    for path in (ROOT / "xteos").rglob("*.py"):
        assert path.parent.name == "producers" or not re.search(models, path.read_text()), path


def test_a_short_name_needs_its_producer_or_labels_that_agree():
    ds = regular(temp=(T, "degC", PT), salt=(S, "psu"), h=(H / 2, "m", called("wave height")))
    assert_close(ds.teos.rho(), RHO["SP pt"], atol=1e-8)
    assert "from h" in repr(ds.assign(h=(2 * ds.h).assign_attrs(units="m", long_name="")).teos)


def test_a_producer_can_be_forced_or_done_without():
    ds = regular(temp=(T, "degC"), salt=(S, "psu"))
    assert_close(ds.teos.rho(producer="croco"), RHO["SP pt"], atol=1e-8)
    with pytest.raises(MissingInputError, match="nothing says of which kind"):
        ds.assign_attrs(type="CROCO history file").teos.rho(producer=False)
    with pytest.raises(TeosError, match="Did you mean 'croco'"):
        ds.teos.rho(producer="crocco")


@pytest.mark.parametrize(
    ("attrs", "kind"),
    [
        ({"standard_name": IN_SITU, "long_name": "Potential temperature"}, "pt"),
        ({"description": "potential temperature from a climatology"}, "pt"),
        ({"longname": "Conservative Temperature in the model"}, "CT"),
        ({"long_name": "potential temperature in the bottom cell"}, None),
        ({"long_name": "potential temperature (referenced to 2000 dbar)"}, None),
    ],
)
def test_the_most_specific_label_wins(attrs, kind):
    ds = regular(warmth=(T, "Â°C", attrs), salt=(S, "psu"))
    if kind:
        assert_close(ds.teos.rho(), RHO[f"SP {kind}"], atol=1e-8)
    else:
        with pytest.raises(MissingInputError, match="no temperature"):
            ds.teos.rho()


def test_one_error_lists_every_missing_input_and_only_variables_on_the_samples():
    ds = xr.Dataset({"salt": ("n", [35.0], {"units": "1"}), "other": ("m", [1.0, 2])})
    with pytest.raises(MissingInputError) as error:
        ds.teos.rho()
    lead = str(error.value).partition(". ")[0]
    assert all(
        word in lead for word in ("temperature", "pressure", "latitude", "longitude", "salt")
    )
    assert "other" not in lead


@pytest.mark.parametrize(
    "attrs",
    [
        {"latitude": 20.0, "longitude": 160},
        {"Latitude": "20 00.0 N", "Longitude": "W200"},
        {f"geospatial_{k}_{e}": v for k, v in (("lat", 20), ("lon", 160)) for e in ("min", "max")},
    ],
)
def test_one_station_may_have_its_position_in_global_attributes(attrs):
    ds = regular(t=(T, "degC", IN_SITU), salt=(S, "psu")).assign_attrs(attrs)
    assert_close(ds.isel(lat=0, lon=0, drop=True).teos.rho(), RHO["SP t"][:, 0, 0], atol=1e-8)
    with pytest.raises(MissingInputError):
        ds.drop_vars(["lat", "lon"]).teos.rho()


def test_a_sample_with_no_measured_pressure_takes_its_depth():
    ds = regular(t=(T, "degC", IN_SITU), salt=(S, "psu"), p=(np.where(ONE_BAD, np.nan, P), "dbar"))
    with pytest.warns(match="take their pressure from 'depth'") as said:
        assert_close(ds.teos.rho(), RHO["SP t"], atol=1e-8)
    assert len(said) == 1


@pytest.mark.parametrize("part", ["bottomDepth", "landIcePressure"])
def test_layers_under_ice_are_placed_by_the_floor_or_the_load(part):
    ds = DATASETS["mpas"][1].assign(maxLevelCell=lambda d: 3 + 0 * d.latCell)
    ds[part] = ds.latCell.dims, FLAT + {"bottomDepth": 5520, "landIcePressure": 503.5e4}[part]
    assert_close(ds.teos.p(), gsw.p_from_z(Z - 500, LAT), atol=0.1)


def test_each_equation_takes_what_its_model_gives_it():
    water = xr.Dataset({"SP": ((), 20.0, {"units": "1"}), "CT": ((), 20.0, {"units": "degC"})})
    assert_close(water.teos.rho(eos="jackett06", p=1000), 1017.842890411975, atol=1e-9)
    absolute = water.rename(SP="SA").teos
    assert_close(absolute.rho(eos="bsq", p=4000), absolute.rho(eos="bsq", depth=4000))
    ds = terrain().assign(zeta=lambda d: d.zeta + 3)
    below_datum = (ds.teos.depth() - 3).assign_attrs(units="m")
    assert_close(ds.teos.rho(eos="roms"), ds.teos.rho(eos="roms", depth=below_datum))


def test_explain_speaks_in_the_names_of_the_dataset():
    text = DATASETS["getm"][1].teos.explain("heat_content")
    assert "depth: from zct and zt" in text
    assert not re.search(r"plus|negative|\[~|\.\d:", text)
