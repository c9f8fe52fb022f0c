"""The constants of TEOS-10, and its coefficient tables."""

import csv
from pathlib import Path

from xteos.engine.polynomial import Powers

SSO = 35.16504  # Standard Ocean Reference Salinity, g/kg
UPS = SSO / 35  # g/kg for each unit of Practical Salinity
CP0 = 3991.86795711963  # J/(kg K): potential enthalpy is CP0 × CT
T0 = 273.15  # K
P0 = 101325.0  # Pa
PA_PER_DBAR = 1e4
MEAN_GRAVITY = 9.7963  # m/s², over the sea surface
EARTH_RADIUS = 6371000.0  # m
EARTH_ROTATION = 7.292115e-5  # rad/s

# The scales that make the variables of the polynomials dimensionless.
SALINITY_UNIT = 40 * UPS
TEMPERATURE_UNIT = 40.0
PRESSURE_UNIT = 1e4


def read_rows(name: str) -> list[list[str]]:
    with open(Path(__file__).parent / "tables" / f"{name}.csv", newline="") as file:
        return list(csv.reader(file))[1:]


def read_table(name: str) -> list[tuple[Powers, float]]:
    """The rows of a published table, as (indices, coefficient)."""
    return [(tuple(map(int, row[:-1])), float(row[-1])) for row in read_rows(name)]
