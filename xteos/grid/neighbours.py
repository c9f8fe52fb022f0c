"""Which columns are neighbours: along a section, or along the two axes of a grid."""

from collections.abc import Hashable, Mapping

import numpy as np
import xarray as xr

from xteos.errors import Keyword, TeosError, suggestion
from xteos.grid.grid import Grid
from xteos.inputs.variables import is_lazy, is_time
from xteos.inputs.vocabulary import TILE_DIMENSIONS, among

# A grid may repeat two columns at its seam, which puts a neighbour this many places on.
_FARTHEST = 3


def horizontal_axes(
    grid: Grid, sizes: Mapping[Hashable, int], along: Hashable | None
) -> list[Hashable]:
    """One for a section and two for a grid, among the dimensions of the position."""
    if grid.column.dim in sizes:
        raise TeosError(
            f"The position varies along {grid.column.dim!r}. Pass one for each column with ",
            *(Keyword("lat"), " and ", Keyword("lon"), "."),
        )
    if along is not None:
        if along not in sizes:
            raise TeosError(
                Keyword("along", along),
                f" is not a dimension of the position, which has {tuple(sizes)}.",
                suggestion(str(along), sizes),
            )
        return [along]
    axes = [dim for dim, size in sizes.items() if size > 1 and not among(dim, TILE_DIMENSIONS)]
    if len(axes) > 2:  # concat may have repeated the position for each time
        axes = [dim for dim in axes if not is_time(grid.ds, dim)]
    on_mesh = any("mesh" in variable.attrs for variable in grid.finder.data_variables())
    if len(axes) == 1 and (on_mesh or grid.dimensions.is_mesh(axes[0])):
        raise TeosError(
            f"{axes[0]!r} runs over an unstructured mesh. Regrid the data, or select the nodes of "
            "a section in order and pass ",
            *(Keyword("along", axes[0]), "."),
        )
    if len(axes) not in (1, 2):
        raise TeosError(
            "A horizontal gradient needs a section or a grid, but the position varies along "
            f"{tuple(axes)}. Select one tile, or name the dimension of a section with ",
            *(Keyword("along"), "."),
        )
    return axes


def farthest(lon: xr.Variable, lat: xr.Variable, dim: Hashable) -> int:
    """How many places along `dim` a neighbour may lie: 1, unless points may be repeated."""
    if is_lazy(lon) or is_lazy(lat):
        return _FARTHEST
    for places in range(1, _FARTHEST):
        east, north = (shifted(v, dim, places) - v for v in (lon, lat))
        if (abs((east + 180) % 360 - 180) + abs(north) < 1e-3).any():
            return _FARTHEST
    return 1


def shifted(variable: xr.Variable, dim: Hashable, places: int) -> xr.Variable:
    """The values so many places further along, wrapping round."""
    return variable.roll({dim: -places}) if dim in variable.dims else variable


def ends(dim: Hashable, size: int) -> xr.Variable:
    """−1 at the start of an axis, 1 at its end and 0 between."""
    marks = np.zeros(size)
    marks[0], marks[-1] = -1, 1
    return xr.Variable([dim], marks)
