"""Quantities of whole water columns. Each is planned by a recipe, not by a single kernel."""

from xteos.kernels.constants import SSO
from xteos.quantities.record import NO_EOS, Output, Quantity, single

_WATER = "SA CT p"
_BETWEEN = {"at": "midpoints", "sort": False}
_INTEGRAL = {"p_ref": 0.0, "interp": "pchip", "max_extension": 50.0}
_HEIGHT = {**_INTEGRAL, "surface": False}
_STERIC = {**_HEIGHT, "SA_ref": SSO, "CT_ref": 0.0}
_ACROSS = {"levels": None, "along": None, "equator": 5.0}
_MIXED = {"threshold": 0.03, "p_ref": 10.0, "max_extension": 20.0, "unstratified": "nan"}
_ISOPYCNAL = dict.fromkeys(("layer", "delta_p", "SA_ref", "CT_ref", "p_ref"))

# fmt: off
RECORDS = (
    single("thickness", "", None, "m", "cell thickness", "cell_thickness", eos=NO_EOS),
    single("Nsquared", _WATER, None, "s-2", "square of the buoyancy frequency",
           "square_of_brunt_vaisala_frequency_in_sea_water", settings=_BETWEEN),
    Quantity("Turner_Rsubrho", _WATER, None, (
        Output("Tu", "degree", "Turner angle"),
        Output("Rsubrho", "1", "stability ratio"),
    ), settings={"sort": False}),
    single("IPV_vs_fNsquared_ratio", _WATER, None, "1",
           "ratio of isopycnal potential vorticity to f times N squared",
           settings={"p_ref": 0.0, "sort": False}),
    *(single(name, _WATER, None, "m2 s-2", "dynamic height anomaly", settings=_HEIGHT)
      for name in ("dynamic_height", "geo_strf_dyn_height")),
    *(single(name, _WATER, None, "m", "steric height anomaly", settings=_STERIC)
      for name in ("steric_height", "geo_strf_steric_height")),
    single("thermosteric_height", _WATER, None, "m", "thermosteric height anomaly",
           settings=_STERIC),
    single("halosteric_height", _WATER, None, "m", "halosteric height anomaly", settings=_STERIC),
    single("mixed_layer_depth", _WATER, None, "m", "mixed layer depth by a density threshold",
           "ocean_mixed_layer_thickness_defined_by_sigma_theta", settings=_MIXED,
           unshared=("p_ref",)),
    single("geo_strf_dyn_height_pc", "SA CT", None, "m2 s-2",
           "dynamic height anomaly of uniform layers, relative to the surface",
           settings={"delta_p": None}),
    single("geo_strf_isopycnal_pc", "SA CT", None, "m2 s-2",
           "isopycnal geostrophic streamfunction of uniform layers", settings=_ISOPYCNAL),
    # On a grid the result is the first two outputs; on a section, the last.
    Quantity("geostrophic_velocity", f"{_WATER} lon lat", None, (
        Output("u", "m s-1", "eastward geostrophic velocity",
               "geostrophic_eastward_sea_water_velocity"),
        Output("v", "m s-1", "northward geostrophic velocity",
               "geostrophic_northward_sea_water_velocity"),
        Output("geostrophic_velocity", "m s-1", "geostrophic velocity to the left of the section"),
    ), settings={**_HEIGHT, **_ACROSS}),
    Quantity("thermal_wind", f"{_WATER} lon lat", None, (
        Output("du_dz", "s-1", "upward derivative of eastward geostrophic velocity"),
        Output("dv_dz", "s-1", "upward derivative of northward geostrophic velocity"),
        Output("thermal_wind", "s-1",
               "upward derivative of geostrophic velocity to the left of the section"),
    ), settings={"interp": "pchip", "max_extension": 50.0, **_ACROSS}),
)
# fmt: on
MIDPOINT_PRESSURE = Output(
    "p_mid", "dbar", "sea pressure midway between levels", "sea_water_pressure_due_to_sea_water"
)
# With a standard name, it would be taken for the data's own pressure in the next call.
LAYER_PRESSURE = Output("p_layer", "dbar", "sea pressure at the middle of the layer")
