"""The parts that a variable can play, each with its unit in TEOS-10 and its possible values."""

from typing import NamedTuple

DIFFERENCE = "temperature difference"  # a measure for which 1 °C is 1 K


class Role(NamedTuple):
    name: str
    description: str
    measure: str  # "salinity", "temperature", "pressure", ...: what its unit measures
    unit: str  # as pint reads it
    limits: tuple[float, float]


def salinity(name: str, description: str) -> Role:
    return Role(name, description, "salinity", "gram/kilogram", (-2.0, 120.0))


def temperature(name: str, description: str, coldest: float = -15.0) -> Role:
    return Role(name, description, "temperature", "degC", (coldest, 80.0))


def pressure(name: str, description: str) -> Role:
    return Role(name, description, "pressure", "decibar", (-20.0, 12000.0))


_DEEPEST = 11600.0  # m; 12,000 dbar

# Within a group, equally well-labelled candidates are preferred in this order.
GROUPS: dict[str, tuple[Role, ...]] = {
    "salinity": (
        salinity("SA", "Absolute Salinity"),
        salinity("SP", "Practical Salinity"),
        salinity("SR", "Reference Salinity"),
        salinity("Sstar", "Preformed Salinity"),
        Role("C", "conductivity", "conductivity", "millisiemens/centimeter", (-1.0, 300.0)),
    ),
    "temperature": (
        temperature("CT", "Conservative Temperature"),
        temperature("t", "in situ temperature"),
        temperature("pt", "potential temperature"),
    ),
    "vertical": (
        pressure("p", "sea pressure"),
        Role("depth", "depth", "length", "meter", (-20.0, _DEEPEST)),
        Role("z", "height", "length", "meter", (-_DEEPEST, 20.0)),
    ),
    "lat": (Role("lat", "latitude", "latitude", "degree", (-90.0, 90.0)),),
    "lon": (Role("lon", "longitude", "longitude", "degree", (-720.0, 720.0)),),
}
THICKNESS = Role("thickness", "cell thickness", "length", "meter", (-0.01, 12000.0))
# The parts of the grid that a keyword can name, or do without.
PARTS = {
    role.name: role
    for role in (
        THICKNESS,
        Role("floor", "depth of the sea floor", "length", "meter", (-12000.0, 12000.0)),
        Role("area", "cell area", "area", "meter^2", (0, 1e15)),
        Role("mask", "mask that is true in water", "anything", "", (-1e19, 1e19)),
    )
}
# Any variable that an operator is given. It stays in its own units.
FIELD = Role("field", "a field", "anything", "", (-1e19, 1e19))
ROLES = {role.name: role for roles in GROUPS.values() for role in roles}
GROUP_OF = {role.name: group for group, roles in GROUPS.items() for role in roles}
