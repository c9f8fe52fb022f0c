"""The areas and volumes of a model's cells, in m² and m³, from the best that the dataset offers."""

import re

import numpy as np
import xarray as xr

from xteos.errors import TeosError
from xteos.grid.grid import Grid
from xteos.grid.terms import downward_values
from xteos.inputs import sources
from xteos.inputs.roles import Role
from xteos.inputs.variables import attribute, plain
from xteos.inputs.vocabulary import CELL_AREA, CELL_VOLUME
from xteos.kernels.constants import EARTH_RADIUS

_MEASURES = {
    "volume": (Role("weights", "cell volume", "volume", "meter^3", (0, np.inf)), CELL_VOLUME),
    "area": (Role("weights", "cell area", "area", "meter^2", (0, np.inf)), CELL_AREA),
}


def stated(grid: Grid, kind: str) -> xr.Variable | None:
    """The dataset's own "volume" or "area"."""
    finder, (role, sign) = grid.finder, _MEASURES[kind]
    listed = " ".join(attribute(v, "cell_measures") for v in finder.data_variables())
    for name in [*re.findall(rf"{kind}:\s*(\S+)", listed), *finder.showing(sign)]:
        variable = grid.ds.variables.get(name)
        if variable is not None and set(variable.dims) <= finder.data_dims:
            return plain(variable) * sources.conversion_of(variable, role, repr(name)).scale
    return None


def _spacing(values: xr.Variable, period: float | None = None) -> xr.Variable:
    if values.ndim != 1 or values.size < 2:
        raise TeosError("the grid is not regular")
    steps = np.unwrap(values.values, period=period) if period else values.values
    return xr.Variable(values.dims, np.abs(np.gradient(steps.astype(float))))


def level_spacing(grid: Grid) -> xr.Variable:
    """What stands in for the thickness of levels that have none."""
    if grid.samples().formula is not None:
        raise TeosError("the layers follow the terrain")
    return _spacing(downward_values(grid.samples()))


def areas(grid: Grid) -> xr.Variable:
    if (area := stated(grid, "area")) is not None:
        return area
    lat, lon = (downward_values(grid.finder.source(group)) for group in ("lat", "lon"))
    if lat.dims == lon.dims:
        raise TeosError("the grid is not regular")
    shrinking = lat.copy(data=np.cos(np.radians(lat.values)))
    return _spacing(lat) * shrinking * _spacing(lon, 360) * np.radians(EARTH_RADIUS) ** 2
