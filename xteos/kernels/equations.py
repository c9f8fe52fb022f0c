"""The values of ``eos=``. Each is a formula of its own salinity and temperature, and pressure."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from xteos.engine.expression import Expr, Formula, Number, as_expr, gate, multiply_add
from xteos.kernels import eos_48term, eos_75term, eos_exact, eos_models
from xteos.kernels.constants import PA_PER_DBAR, SSO

# Specific volume is so smooth in pressure that these integrate it to round-off.
_NODES, _WEIGHTS = (x.round(15).tolist() for x in np.polynomial.legendre.leggauss(6))


class Equation(NamedTuple):
    name: str
    specvol: Formula
    density: Formula
    dynamic_enthalpy: Formula
    salinity: str = "SA"
    temperature: str = "CT"
    takes_depth: bool = False  # in the place of pressure, having been fitted with 1 m to a dbar
    # The key of its form for a parcel that changes pressure, if its temperature is not conserved.
    adiabatic: str = ""
    conservative: str = ""  # the key of its form for a run in Conservative Temperature
    from_datum: bool = False  # whether the depth that it takes ignores the free surface
    takes_pressure_too: bool = False  # as it is, where the samples have one

    @property
    def standard_salinity(self) -> float:
        return SSO if self.salinity == "SA" else 35.0


def _of_teos(name: str, module: Any) -> Equation:
    return Equation(
        name, module.specvol, lambda *state: 1 / module.specvol(*state), module.dynamic_enthalpy
    )


def _of_model(
    name: str, formula: Formula, salinity: str = "SP", temperature: str = "pt", **more: Any
) -> Equation:
    def density(s: Number, t: Number, p: Number) -> Expr:
        return as_expr(formula(gate(as_expr(s)), t, p))

    def dynamic_enthalpy(s: Number, t: Number, p: Number) -> Expr:
        total: Number = 0.0
        for node, weight in zip(_NODES, _WEIGHTS, strict=True):
            total = multiply_add(1 / density(s, t, p * ((node + 1) / 2)), weight / 2, total)
        return as_expr(total * (PA_PER_DBAR * p))

    return Equation(
        name,
        lambda *state: 1 / density(*state),
        density,
        dynamic_enthalpy,
        salinity,
        temperature,
        **more,
    )


EQUATIONS_OF_STATE = {
    equation.name: equation
    for equation in (
        _of_teos("75term", eos_75term),
        _of_teos("48term", eos_48term),
        _of_teos("exact", eos_exact),
        _of_model("jmd95", eos_models.jmd95),
        _of_model("mdjwf", partial(eos_models.rational, "mdjwf03")),
        _of_model(
            "jackett06", partial(eos_models.rational, "jackett06_pt"), conservative="jackett06_ct"
        ),
        _of_model("wright", partial(eos_models.wright, "wright97_reduced")),
        _of_model("wright_full", partial(eos_models.wright, "wright97_full")),
        _of_model("roms", eos_models.roms, takes_depth=True, from_datum=True),
        _of_model("eos80", eos_models.eos80, temperature="t", adiabatic="eos80_of_pt"),
        _of_model("nemo_eos80", eos_models.nemo_eos80, takes_depth=True),
        _of_model("bsq", eos_models.bsq, "SA", "CT", takes_depth=True, takes_pressure_too=True),
    )
}
EQUATIONS = EQUATIONS_OF_STATE | {
    "eos80_of_pt": _of_model("eos80", eos_models.eos80_of_pt),
    "jackett06_ct": _of_model(
        "jackett06", partial(eos_models.rational, "jackett06_ct"), "SP", "CT"
    ),
}


def adiabatic(eos: str) -> str:
    return EQUATIONS[eos].adiabatic or eos
