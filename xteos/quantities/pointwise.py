"""The properties of a parcel that xteos works out with its own kernels."""

from typing import Any

from xteos.kernels import delegated, geostrophy, gibbs, height, in_situ, properties
from xteos.records.parameters import CT_REF, P_DEEP, P_REF, P_SHALLOW, SA_REF
from xteos.records.record import NO_EOS, WATER, Nature, Output, Quantity, single

# fmt: off
_MAIN = (
    single("specvol", WATER, properties.specvol, "m3 kg-1", "specific volume",
           nature=Nature.STAYS_PUT),
    single("rho", WATER, properties.rho, "kg m-3", "in situ density", "sea_water_density",
           example="float(ds.teos.rho()[0, 0])\n1021.88...",
           nature=Nature.STAYS_PUT),
    single("alpha", WATER, properties.alpha, "K-1",
           "thermal expansion coefficient with respect to Conservative Temperature",
           doc="The thermal expansion coefficient α = (1/v) ∂v/∂Θ, in 1/K.",
           nature=Nature.STAYS_PUT),
    single("beta", WATER, properties.beta, "kg g-1",
           "saline contraction coefficient at constant Conservative Temperature",
           doc="The saline contraction coefficient β = −(1/v) ∂v/∂SA at constant Θ, in kg/g.",
           nature=Nature.STAYS_PUT),
    single("alpha_on_beta", WATER, properties.alpha_on_beta, "g kg-1 K-1",
           "thermal expansion coefficient over saline contraction coefficient",
           nature=Nature.STAYS_PUT),
    single("sound_speed", WATER, properties.sound_speed, "m s-1", "speed of sound",
           "speed_of_sound_in_sea_water",
           doc="The speed of sound c, with c² = −v² / (∂v/∂P), in m/s."),
    single("enthalpy", WATER, properties.enthalpy, "J kg-1", "specific enthalpy",
           doc="Specific enthalpy h = cp0 Θ + ∫ v dP from the surface, in J/kg.",
           nature=Nature.NEEDS_CT | Nature.INTEGRATES),
    single("dynamic_enthalpy", WATER, properties.dynamic_enthalpy, "J kg-1", "dynamic enthalpy",
           doc="Enthalpy less potential enthalpy, ∫ v dP from the surface, in J/kg.",
           nature=Nature.INTEGRATES),
    single("enthalpy_diff", ("SA", "CT", P_SHALLOW, P_DEEP), properties.enthalpy_diff,
           "J kg-1", "difference of specific enthalpy between two pressures",
           positional=2, doc="h(SA, Θ, p_deep) − h(SA, Θ, p_shallow), in J/kg."),
    single("specvol_anom", (*WATER, SA_REF, CT_REF), properties.specvol_anom, "m3 kg-1",
           "specific volume anomaly",
           positional=2,
           doc="Specific volume anomaly v(SA, Θ, p) − v(SA_ref, CT_ref, p), in m³/kg.",
           nature=Nature.STAYS_PUT),
    single("specvol_anom_standard", WATER, properties.specvol_anom_standard, "m3 kg-1",
           "specific volume anomaly from standard seawater at 0 degree_C",
           nature=Nature.STAYS_PUT),
)
_FURTHER = (
    single("pot_rho", ("SA", "CT", P_REF), properties.rho, "kg m-3",
           "potential density", "sea_water_potential_density",
           positional=1),
    *(single(f"sigma{n}", ("SA", "CT"), properties.sigma, "kg m-3",
             f"potential density anomaly at {1000 * n} dbar", "sea_water_sigma_theta",
             options={"p_ref": 1000.0 * n}) for n in range(5)),
    single("kappa", WATER, properties.kappa, "Pa-1", "isentropic compressibility"),
    single("internal_energy", WATER, properties.internal_energy, "J kg-1",
           "specific internal energy",
           nature=Nature.NEEDS_CT | Nature.INTEGRATES),
    single("cabbeling", WATER, properties.cabbeling, "K-2", "cabbeling coefficient"),
    single("thermobaric", WATER, properties.thermobaric, "K-1 Pa-1", "thermobaric coefficient"),
    single("infunnel", WATER, delegated.infunnel, "1",
           "whether the water lies where the polynomials were fitted", eos="75term", dtype="bool",
           doc="Whether the water lies in the funnel over which the polynomials were fitted.\n\n"
           "That is SA from 0 to 42 g/kg and Θ above freezing at the surface, narrowing between "
           "500 and 6500 dbar to SA ≥ 30 g/kg and Θ ≤ 10 °C, down to 8000 dbar. The result is "
           "boolean, with no units, and False where an input is missing."),
    single("grav", ("g0", "p"), height.grav, "m s-2", "gravitational acceleration",
           eos="75term"),
    single("f", ("lat",), geostrophy.coriolis, "s-1", "Coriolis parameter", "coriolis_parameter",
           eos=NO_EOS),
    single("SAAR", ("SAAR",), None, "1", "Absolute Salinity Anomaly Ratio", eos=NO_EOS),
    single("alpha_wrt_t_exact", ("SA", "t", "p"), in_situ.alpha_wrt_t, "K-1",
           "thermal expansion coefficient with respect to in situ temperature", eos="exact",
           nature=Nature.HAS_RIVAL),
    single("beta_const_t_exact", ("SA", "t", "p"), in_situ.beta_const_t, "kg g-1",
           "saline contraction coefficient at constant in situ temperature", eos="exact",
           nature=Nature.HAS_RIVAL),
)
# fmt: on
_BY_NAME = {quantity.name: quantity for quantity in (*_MAIN, *_FURTHER)}


def _exact(quantity: Quantity, suffix: str, **changes: Any) -> Quantity:
    plain = {"positional": 0, "doc": "", "example": "", "eos": "exact"}
    changes["nature"] = quantity.nature | Nature.HAS_RIVAL
    return quantity.renamed(f"{quantity.name}_{suffix}_exact", **plain, **changes)


_FROM_IN_SITU = {
    "specvol": gibbs.specvol,
    "rho": in_situ.rho,
    "sound_speed": in_situ.sound_speed,
    "enthalpy": gibbs.enthalpy,
    "kappa": in_situ.kappa,
    "specvol_anom_standard": in_situ.specvol_anom_standard,
}
_EXACT = (
    *(_exact(quantity, "CT", options={"eos": "exact"}) for quantity in _MAIN),
    *(
        _exact(_BY_NAME[name], "t", needs=("SA", "t", "p"), kernel=k)
        for name, k in _FROM_IN_SITU.items()
    ),
    _exact(_BY_NAME["pot_rho"], "t", needs=("SA", "t", "p", P_REF), kernel=in_situ.pot_rho),
)


def _with_alpha_and_beta(name: str) -> Quantity:
    outputs = tuple(_BY_NAME[part].outputs[0] for part in (name, "alpha", "beta"))
    return Quantity(
        f"{name}_alpha_beta",
        WATER,
        outputs,
        getattr(properties, f"{name}_alpha_beta"),
        nature=Nature.REPEATS_OTHERS | Nature.STAYS_PUT,
    )


def _derivatives(name: str, symbol: str, order: int) -> Quantity:
    of = _BY_NAME[name].outputs[0]
    per = {"SA": "kg g-1", "CT": "K-1", "P": "Pa-1"}
    outputs = tuple(
        Output(
            "_".join((symbol, *variables)),
            " ".join((of.units, *(per[variable] for variable in variables))),
            f"derivative of {of.long_name} with respect to {' and '.join(variables)}",
        )
        for variables in properties.DERIVATIVES[order]
    )
    full_name = f"{name}_{('first', 'second')[order - 1]}_derivatives"
    options = {"of": name, "order": order}
    return Quantity(
        full_name, WATER, outputs, properties.derivatives, options=options, nature=Nature.STAYS_PUT
    )


RHO_ALPHA_BETA = _with_alpha_and_beta("rho")
RECORDS = (
    *_MAIN,
    *_FURTHER,
    RHO_ALPHA_BETA,
    _with_alpha_and_beta("specvol"),
    *(_derivatives(*of, order) for of in (("specvol", "v"), ("rho", "rho")) for order in (1, 2)),
    *_EXACT,
)
