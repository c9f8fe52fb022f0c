"""The state of the water, in each of its forms, and the conversions between the forms."""

from collections.abc import Callable
from typing import Any

from xteos.kernels import gibbs, height, salinity, temperature
from xteos.kernels.delegated import call_gsw
from xteos.records.parameters import HEIGHT_TERMS, P_REF
from xteos.records.record import NO_EOS, Needs, Output, Quantity, single

_FORMS = (
    Output("SA", "g kg-1", "Absolute Salinity", "sea_water_absolute_salinity"),
    Output("SP", "1", "Practical Salinity", "sea_water_practical_salinity"),
    Output("SR", "g kg-1", "Reference Salinity", "sea_water_reference_salinity"),
    Output("Sstar", "g kg-1", "Preformed Salinity", "sea_water_preformed_salinity"),
    Output("C", "mS cm-1", "conductivity", "sea_water_electrical_conductivity"),
    Output("CT", "degree_C", "Conservative Temperature", "sea_water_conservative_temperature"),
    Output("pt", "degree_C", "potential temperature", "sea_water_potential_temperature"),
    Output("t", "degree_C", "in situ temperature", "sea_water_temperature"),
    Output("p", "dbar", "sea pressure", "sea_water_pressure_due_to_sea_water"),
    Output("z", "m", "height, negative in the ocean", "height_above_mean_sea_level"),
    Output("depth", "m", "depth", "depth"),
)
FORMS = {form.name: form for form in _FORMS}
_EOS_OF_FORM = dict.fromkeys(("CT", "pt", "t"), "exact") | dict.fromkeys(
    ("p", "z", "depth"), "75term"
)


def _conversion(name: str, needs: Needs, kernel: Callable[..., Any] | None = None) -> Quantity:
    """A function named <form>_from_<form>. Without a kernel of ours, it is gsw's."""
    form = name.partition("_from_")[0].rstrip("0")
    outputs, eos = (FORMS[form]._replace(name=name),), _EOS_OF_FORM.get(form, NO_EOS)
    if kernel:
        return Quantity(name, needs, outputs, kernel, eos)
    return Quantity(name, needs, outputs, call_gsw, eos, {"function": name})


_CONVERSIONS = (
    _conversion("SA_from_SP", ("SP", "SAAR", "baltic"), salinity.SA_from_SP),
    _conversion("SP_from_SA", ("SA", "SAAR", "baltic"), salinity.SP_from_SA),
    _conversion("SR_from_SP", ("SP",), salinity.SR_from_SP),
    _conversion("SP_from_SR", ("SR",), salinity.SP_from_SR),
    _conversion("SA_from_Sstar", ("Sstar", "p", "lon", "lat")),
    _conversion("SP_from_Sstar", ("Sstar", "p", "lon", "lat")),
    _conversion("Sstar_from_SA", ("SA", "p", "lon", "lat")),
    _conversion("Sstar_from_SP", ("SP", "p", "lon", "lat")),
    _conversion("SP_from_C", ("C", "t", "p")),
    _conversion("C_from_SP", ("SP", "t", "p")),
    _conversion("CT_from_pt", ("SA", "pt"), temperature.CT_from_pt),
    _conversion("CT_from_t", ("SA", "t", "p"), temperature.CT_from_t),
    _conversion("pt_from_CT", ("SA", "CT"), temperature.pt_from_CT),
    _conversion("pt0_from_t", ("SA", "t", "p"), temperature.pt_from_t),
    _conversion("pt_from_t", ("SA", "t", "p", P_REF), temperature.pt_from_t),
    _conversion("t_from_CT", ("SA", "CT", "p"), temperature.t_from_CT),
    _conversion("t_from_pt0", ("SA", "pt", "p"), temperature.t_from_pt),
    _conversion("z_from_p", ("p", "g0", *HEIGHT_TERMS), height.z_from_p),
    _conversion("p_from_z", ("z", "g0", *HEIGHT_TERMS), height.p_from_z),
    _conversion("z_from_depth", ("depth",), height.negative),
    _conversion("depth_from_z", ("z",), height.negative),
)
CONVERSIONS = {conversion.name: conversion for conversion in _CONVERSIONS}

# For each form: the last conversion on the way to it, by the form that the data has ("": any
# other).
ROUTES = {
    "SA": {"Sstar": "SA_from_Sstar", "": "SA_from_SP"},
    "SP": {"SA": "SP_from_SA", "SR": "SP_from_SR", "Sstar": "SP_from_Sstar", "C": "SP_from_C"},
    "SR": {"": "SR_from_SP"},
    "Sstar": {"SA": "Sstar_from_SA", "": "Sstar_from_SP"},
    "C": {"": "C_from_SP"},
    "CT": {"pt": "CT_from_pt", "t": "CT_from_t"},
    "pt": {"CT": "pt_from_CT", "t": "pt0_from_t"},
    "t": {"CT": "t_from_CT", "pt": "t_from_pt0"},
    "p": {"": "p_from_z"},
    "z": {"p": "z_from_p", "depth": "z_from_depth"},
    "depth": {"": "depth_from_z"},
}

# fmt: off
_POTENTIAL_ENTHALPY = single(
    "pot_enthalpy", ("CT",), temperature.pot_enthalpy, "J kg-1", "potential enthalpy",
    "sea_water_specific_potential_enthalpy", eos="exact",
)
_ENTROPY = single(
    "entropy", ("SA", "pt"), gibbs.entropy, "J kg-1 K-1", "specific entropy", eos="exact"
)
# fmt: on
INPUTS = tuple(
    Quantity(f.name, (f.name,), (f,), eos=_EOS_OF_FORM.get(f.name, NO_EOS)) for f in _FORMS
)
RECORDS = (
    *_CONVERSIONS,
    _POTENTIAL_ENTHALPY,
    _POTENTIAL_ENTHALPY.renamed(
        "pot_enthalpy_from_pt", needs=("SA", "pt"), kernel=gibbs.pot_enthalpy
    ),
    _ENTROPY,
    _ENTROPY.renamed("entropy_from_pt"),
    _ENTROPY.renamed("entropy_from_t", needs=("SA", "t", "p")),
    _ENTROPY.renamed("entropy_from_CT", needs=("SA", "CT"), kernel=temperature.entropy_from_CT),
)
