"""The areas and volumes of a model's cells, in m² and m³, from the best that the dataset offers."""

import re
from collections.abc import Hashable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Keyword, MissingInputError, TeosError
from xteos.grid.terms import derived, downward_values, scaled
from xteos.inputs import sources
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.finder import Finder
from xteos.inputs.roles import PARTS, Role
from xteos.inputs.sources import Field, Source, Term
from xteos.inputs.units import contradict
from xteos.inputs.variables import attribute, is_time, numeric, units_of
from xteos.inputs.vocabulary import CELL_AREA, CELL_VOLUME, Sign
from xteos.kernels import budgets, cells
from xteos.kernels.constants import EARTH_RADIUS
from xteos.producers.record import Trait

_MEASURES = {
    "volume": (Role("volume", "cell volume", "volume", "meter^3", (0, 1e19)), CELL_VOLUME),
    "area": (PARTS["area"], CELL_AREA),
}
WIDTH = Role("width", "width of a cell", "length", "meter", (0, 1e8))
_PER_WIDTH = Role("width", "inverse of a cell's width", "wavenumber", "1/meter", (0, 1e8))


class Area(NamedTuple):
    values: Term
    origin: str
    across: tuple[Hashable, ...]  # the dimensions that tell one column from another
    is_stated: bool


def _source(finder: Finder, candidate: Candidate, role: Role) -> Source:
    return sources.described(finder.ds, candidate, role, finder.data_dims, qc=False)


def stated(finder: Finder, kind: str) -> Source | None:
    """The dataset's own "volume" or "area"."""
    role, sign = _MEASURES[kind]
    if kind in PARTS and ((named := finder.named(kind)) or finder.does_without(kind)):
        return named and _source(finder, named, role)
    listed = " ".join(attribute(v, "cell_measures") for v in finder.data_variables())
    for name in [*re.findall(rf"{kind}:\s*(\S+)", listed), *finder.showing(sign)]:
        variable = finder.ds.variables.get(name)
        if (
            variable is not None
            and finder.fits(variable)
            and not contradict(units_of(variable), role)
        ):
            candidate = Candidate(name, variable, "depth", Strength.NAME, f"a {role.description}")
            return _source(finder, candidate, role)
    return None


def width(finder: Finder, axis: str) -> Term | None:
    """Of the cells, along "x" or "y"."""
    for name in finder.showing(Sign(f"{axis}_width")):
        if finder.fits(variable := finder.ds.variables[name]):
            is_inverse = finder.has_trait(name, Trait.INVERSE)
            candidate = Candidate(name, variable, "width", Strength.NAME, "its name")
            source = _source(finder, candidate, _PER_WIDTH if is_inverse else WIDTH)
            return derived(budgets.reciprocal, source) if is_inverse else source
    return None


def in_one_piece(lon: Array) -> Array:
    """Longitudes with their break in the widest gap, and not at the date line or at Greenwich."""
    turned = np.unique(lon[np.isfinite(lon)] % 360)
    gaps = np.diff(turned, prepend=turned[-1:] - 360)
    if not gaps.size or np.nanmax(lon) - np.nanmin(lon) <= 360 - gaps.max() / 1.5:
        return lon
    west = turned[gaps.argmax()]
    return np.asarray(np.where(lon % 360 < west, 360, 0) + lon % 360)


def _midway(values: Array) -> Array:
    """The two edges of each point's cell, as (point, 2)."""
    known, place = np.unique(values, return_inverse=True)
    if known.size < 2:
        raise TeosError("one point has no spacing")
    half = np.diff(known) / 2
    edges = np.array([known[0] - half[0], *(known[:-1] + half), known[-1] + half[-1]])
    return np.stack([edges[place], edges[place + 1]], axis=1)


def level_spacing(samples: Source) -> xr.Variable:
    """What stands in for the thickness of levels that have none."""
    if samples.formula is not None or len(samples.dims) != 1:
        raise TeosError("the levels are not fixed")
    depth = downward_values(samples)
    return xr.Variable(depth.dims, np.ptp(_midway(depth.values), axis=1), {"units": "m"})


def _edges(finder: Finder, source: Source) -> Array:
    """From CF bounds, if they still hold the points."""
    values, is_lon = downward_values(source).values, source.role.name == "lon"
    bounds = finder.ds.variables.get(attribute(source.candidate.variable, "bounds"))
    if bounds is not None and bounds.ndim == 2 and bounds.dtype.kind in "iuf":
        with suppress(ValueError):
            pairs = bounds.transpose(*source.dims, ...).values * source.conversion.scale
            offsets = np.sort((pairs - values[:, None] + 180) % 360 - 180)
            edges = values[:, None] + offsets
            lined = edges[np.argsort(values)]
            overlap = lined[:-1, 1] - lined[1:, 0]
            if (offsets.prod(axis=1) <= 0).all() and (
                overlap < 0.01 * np.ptp(edges, axis=1).min()
            ).all():
                return np.asarray(edges)
    return _midway(in_one_piece(values) if is_lon else values)


def regular(finder: Finder) -> tuple[xr.Variable, xr.Variable, xr.Variable] | None:
    """For one-dimensional positions: the latitude, its cells' edges and the step in longitude."""
    with suppress(TeosError):
        lat, lon = finder.source("lat"), finder.source("lon")
        if len(lat.dims) == len(lon.dims) == 1 and lat.dims != lon.dims:
            edges = np.radians(np.clip(_edges(finder, lat), -90, 90))
            steps = np.radians(np.ptp(_edges(finder, lon), axis=1))
            return (
                np.radians(downward_values(lat)),  # type: ignore[return-value]
                xr.Variable([*lat.dims, "edge"], edges),
                xr.Variable([*lon.dims], steps),
            )
    return None


def _on_interfaces(finder: Finder, vertical: Hashable | None) -> tuple[Term, str] | None:
    """An area for the top of each layer, as some meshes have."""
    for name in finder.showing(CELL_AREA):
        variable = finder.ds.variables[name]
        levels = [dim for dim in variable.dims if dim not in finder.data_dims]
        if (
            len(levels) != 1
            or variable.ndim != 2
            or not finder.has_trait(name, Trait.ON_INTERFACES)
        ):
            continue
        values, count = numeric(variable, repr(name)), finder.ds.sizes.get(vertical, 0)
        tops = values.isel({levels[0]: 0})
        if count + 1 == variable.sizes[levels[0]]:
            dims = [vertical if dim in levels else dim for dim in values.dims]
            tops = xr.Variable(dims, values.isel({levels[0]: slice(-1)}).data)
        unit = sources.conversion_of(variable, PARTS["area"], repr(name))
        return scaled(Field(f"{name}[~tops]", tops), unit), str(name)
    return None


def area(finder: Finder, vertical: Hashable | None) -> Area:
    term: Term
    sphere = None
    uses_own = not finder.does_without("area")
    widths = [width(finder, axis) for axis in "xy"] if uses_own else [None]
    if source := stated(finder, "area"):
        term, origin = source, source.origin
    elif widths[0] and widths[1]:
        term = derived(cells.times, widths[0], widths[1])
        origin = " × ".join(one.name for one in sources.fields_of(term))
    elif uses_own and (found := _on_interfaces(finder, vertical)):
        term, origin = found
    elif sphere := regular(finder):
        sines = np.sin(sphere[1].values)
        bands = xr.Variable(sphere[0].dims, EARTH_RADIUS**2 * np.ptp(sines, axis=1))
        term = derived(cells.times, Field("[~bands]", bands), Field("[~sectors]", sphere[2]))
        origin = "the latitudes and longitudes"
    else:
        astray = [f"{n!r} is on {finder.ds.variables[n].dims}" for n in finder.showing(CELL_AREA)]
        raise MissingInputError(
            "Found no cell areas on the grid of the data",
            f" ({', '.join(astray)})" * bool(astray),
            ", nor one-dimensional latitudes and longitudes to make them from. Merge in the static "
            "or mesh file (areacello, area_t, e1t and e2t, rA, TAREA, areaCell), or pass ",
            *(Keyword("area"), "."),
        )
    return Area(
        term, origin, across(finder, vertical, term), sphere is None and not finder.named("area")
    )


def across(finder: Finder, vertical: Hashable | None, *terms: Term) -> tuple[Hashable, ...]:
    """concat repeats an area for each time or member, so the position is asked first."""
    fields = [one.values for term in terms for one in sources.fields_of(term)]
    frame = [*finder.data_variables(), *fields, *finder.ds.variables.values()]
    order = [*dict.fromkeys(dim for variable in frame for dim in variable.dims)]
    order = [dim for dim in order if dim != vertical and not is_time(finder.ds, dim)]
    own = [dim for dim in order if any(dim in field.dims for field in fields)]
    chosen = {*finder.position_dims, *own[-1 if finder.position_dims else -2 :]}
    return tuple(dim for dim in order if dim in chosen)
