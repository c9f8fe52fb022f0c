"""The areas and volumes of a model's cells, in m² and m³, from the best that the dataset offers."""

import re

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import TeosError
from xteos.grid.terms import downward_values
from xteos.inputs import sources
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.finder import Finder
from xteos.inputs.roles import Role
from xteos.inputs.sources import Source
from xteos.inputs.units import contradict
from xteos.inputs.variables import attribute, units_of
from xteos.inputs.vocabulary import CELL_AREA, CELL_VOLUME
from xteos.kernels.constants import EARTH_RADIUS

_MEASURES = {
    "volume": (Role("volume", "cell volume", "volume", "meter^3", (0, 1e19)), CELL_VOLUME),
    "area": (Role("area", "cell area", "area", "meter^2", (0, 1e15)), CELL_AREA),
}


def stated(finder: Finder, kind: str) -> Source | None:
    """The dataset's own "volume" or "area"."""
    role, sign = _MEASURES[kind]
    listed = " ".join(attribute(v, "cell_measures") for v in finder.data_variables())
    for name in [*re.findall(rf"{kind}:\s*(\S+)", listed), *finder.showing(sign)]:
        variable = finder.ds.variables.get(name)
        if (
            variable is not None
            and finder.fits(variable)
            and not contradict(units_of(variable), role)
        ):
            candidate = Candidate(name, variable, "depth", Strength.NAME, f"a {role.description}")
            return sources.described(finder.ds, candidate, role, finder.data_dims, qc=False)
    return None


def in_one_piece(lon: Array) -> Array:
    """Longitudes with their break in the widest gap, and not at the date line or at Greenwich."""
    turned = np.unique(lon[np.isfinite(lon)] % 360)
    gaps = np.diff(turned, prepend=turned[-1:] - 360)
    if not gaps.size or np.nanmax(lon) - np.nanmin(lon) <= 360 - gaps.max() / 1.5:
        return lon
    west = turned[gaps.argmax()]
    return np.asarray(np.where(lon % 360 < west, 360, 0) + lon % 360)


def _spacing(values: xr.Variable) -> xr.Variable:
    if values.ndim != 1 or values.size < 2:
        raise TeosError("the grid is not regular")
    order, steps = np.argsort(values.values), np.empty(values.size)
    steps[order] = np.gradient(values.values[order])
    return xr.Variable(values.dims, steps)


def level_spacing(samples: Source) -> xr.Variable:
    """What stands in for the thickness of levels that have none."""
    if samples.formula is not None:
        raise TeosError("the layers follow the terrain")
    return _spacing(downward_values(samples))


def areas(finder: Finder) -> xr.Variable:
    if (area := stated(finder, "area")) is not None:
        return downward_values(area)
    lat, lon = (downward_values(finder.source(group)) for group in ("lat", "lon"))
    if lat.dims == lon.dims:
        raise TeosError("the grid is not regular")
    shrinking = lat.copy(data=np.cos(np.radians(lat.values)))
    widths = _spacing(lon.copy(data=in_one_piece(lon.values)))
    return _spacing(lat) * shrinking * widths * np.radians(EARTH_RADIUS) ** 2
