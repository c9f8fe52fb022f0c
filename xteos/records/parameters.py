"""The quantities' keywords. Methods, options and the manual's tables all follow from these."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

from xteos.inputs.roles import Role, pressure, salinity, temperature
from xteos.inputs.units import UDUNITS
from xteos.kernels.constants import SSO


class _Required:
    def __repr__(self) -> str:
        return "required"


REQUIRED: Any = _Required()


@dataclass(frozen=True)
class Parameter:
    name: str
    meaning: str
    # A Role, for a value that is checked and converted as an input is; the choices; or a type.
    kind: Role | tuple[str, ...] | type
    default: Any = REQUIRED
    example: Any = None
    stand_in: str = ""  # the form of the water's state that it defaults to
    # False where the name means something else for other quantities, which then get it first.
    is_shared: bool = True
    is_several: bool = False
    is_variadic: bool = False
    # Another keyword that is likelier to be meant, if this is given by position outside a range.
    mistaken_for: tuple[str, float, float] | None = None

    def but(self, **changes: Any) -> "Parameter":
        return replace(self, **changes)

    @property
    def choices(self) -> tuple[Any, ...]:
        return self.kind if type(self.kind) is tuple else ()

    @property
    def role(self) -> Role:
        assert isinstance(self.kind, Role)
        return self.kind


def value(role: Role, example: Any, default: Any = REQUIRED, more: str = "") -> Parameter:
    unit = f", in {UDUNITS.get(role.unit, role.unit)}" if role.unit else ""
    return Parameter(role.name, role.description + unit + more, role, default, example)


def _fraction(name: str, description: str) -> Role:
    return Role(name, description, "fraction", "", (0.0, 1.0))


def _energy(name: str, description: str) -> Role:
    return Role(name, description, "specific energy", "joule/kilogram", (-1e6, 1e6))


def _ice(name: str, description: str) -> Role:
    return Role(name, description, "temperature", "degC", (-200.0, 5.0))


def density(name: str, description: str) -> Role:
    return Role(name, description, "density", "kilogram/meter^3", (950.0, 1200.0))


# Those that several subjects share. One that a single subject uses stands in that subject's file.
P_REF = value(pressure("p_ref", "reference pressure"), 1000, 0.0)
P_SHALLOW = value(pressure("p_shallow", "upper pressure"), 0)
P_DEEP = value(pressure("p_deep", "lower pressure"), 1000, None, "; by default the samples'").but(
    stand_in="p"
)
SA_REF = value(salinity("SA_ref", "Absolute Salinity of the reference water"), 35, SSO)
CT_REF = value(temperature("CT_ref", "Conservative Temperature of the reference water"), 5, 0.0)
MAX_EXTENSION = value(
    Role(
        "max_extension",
        "how far upwards a column's top sample may be held constant",
        "pressure",
        "decibar",
        (0.0, float("inf")),
    ),
    50,
    50.0,
)
INTERP = Parameter("interp", "the curve through the samples", ("pchip", "linear", "mrst"), "pchip")
ALONG = Parameter("along", "the dimension of the section", Hashable, None)
HEIGHT_TERMS = (
    value(_energy("geo_strf_dyn_height", "dynamic height relative to the surface"), -1, 0.0),
    value(_energy("sea_surface_geopotential", "geopotential at the sea surface"), 1, 0.0),
)

# By the names that gsw gives them.
OF_GSW = {
    parameter.name: parameter
    for parameter in (
        P_REF,
        P_SHALLOW,
        value(_fraction("saturation_fraction", "saturation fraction of dissolved air"), 0.5, 0.0),
        value(_ice("t_Ih", "in situ temperature of the ice"), -5),
        value(_ice("pt0_ice", "potential temperature of the ice"), -5),
        value(_ice("t_seaice", "in situ temperature of the sea ice"), -10),
        value(salinity("SA_seaice", "Absolute Salinity of the sea ice"), 5),
        value(_fraction("w_Ih", "mass fraction of ice"), 0.01),
        value(_fraction("w_seaice", "mass fraction of sea ice"), 0.01),
        value(salinity("SA_bulk", "Absolute Salinity of the mixture of seawater and ice"), 34),
        value(_energy("h_bulk", "specific enthalpy of the mixture"), -20000),
        value(_energy("h_pot_bulk", "potential enthalpy of the mixture"), -20000),
        value(_energy("pot_enthalpy_ice", "potential enthalpy of the ice"), -345000),
        value(_energy("h", "specific enthalpy"), 70000),
        value(
            Role(
                "entropy", "specific entropy", "entropy", "joule/kilogram/kelvin", (-500.0, 1500.0)
            ),
            100,
        ),
        value(density("rho", "in situ density"), 1027),
        value(Role("Rt", "conductivity ratio of a salinometer", "fraction", "", (0.0, 4.0)), 1),
        value(salinity("SK", "Knudsen salinity"), 35),
        value(temperature("t68", "temperature on the IPTS-68 scale"), 10),
    )
}
