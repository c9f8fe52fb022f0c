"""The flow through the faces of the cells: its variable, and which two cells each face parts."""

import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Keyword, MissingInputError, TeosError, UnitError, quoted
from xteos.grid import measures
from xteos.grid.terms import scaled
from xteos.inputs import keywords, ranges, units
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.finder import Finder
from xteos.inputs.roles import FIELD
from xteos.inputs.sources import Field, Term
from xteos.inputs.variables import attribute, is_lazy, is_time, numeric, units_of
from xteos.inputs.vocabulary import TRANSPORTS, VELOCITIES, Sign

VOLUME, MASS, SPEED = "m3 s-1", "kg s-1", "m s-1"
_POSITION = {"x": "lon", "y": "lat"}
_ROWS = re.compile(r"y|j$|j_|n[jy]$|eta|n?lat", re.IGNORECASE)
_COLUMNS = re.compile(r"x|i$|i_|n[ix]$|n?lon", re.IGNORECASE)


class Flow(NamedTuple):
    name: str
    values: Term  # in `unit`, on the cells' dimensions but for `faces`
    unit: str
    dim: Hashable  # the cells' dimension along the axis
    faces: Hashable  # the faces', which may have the same name
    size: int
    start: int  # face j parts the cells j + start and j + start + 1
    renaming: dict[Hashable, Hashable]


def plane(finder: Finder, vertical: Hashable) -> dict[str, Hashable]:
    """The cells' dimension along "y" and along "x"."""
    dims = list(measures.across(finder, vertical))
    if len(dims) < 2 and not finder.position_dims:
        data = (dim for variable in finder.data_variables() for dim in variable.dims)
        dims = [d for d in dict.fromkeys(data) if d != vertical and not is_time(finder.ds, d)][-2:]
    if len(dims) != 2:
        kind = "tiles, which may be turned" if len(dims) > 2 else "a mesh or a section"
        raise TeosError(
            f"Flow through faces needs one grid of rows and columns, but the data lies on "
            f"{tuple(dims)}. Transports on {kind} are not supported."
        )
    lats = [c.dims for c in finder.on_data(finder.found["lat"])]
    is_turned = _ROWS.match(str(dims[1])) and _COLUMNS.match(str(dims[0]))
    if {dims[1]} in lats or ({dims[0]} not in lats and is_turned):
        dims.reverse()
    return dict(zip("yx", dims, strict=True))


def _renaming(
    finder: Finder, variable: xr.Variable, dim: Hashable, vertical: Hashable
) -> dict[Hashable, Hashable] | None:
    """The cells' name for each of the variable's own dimensions, if it lies on their faces."""
    ds, cells = finder.ds, max(finder.data_variables(), key=lambda one: one.ndim, default=variable)
    own = [d for d in variable.dims if d not in cells.dims]
    theirs = [d for d in cells.dims if d not in variable.dims]
    if len(own) != len(theirs):
        theirs = [d for d in theirs if not is_time(ds, d)]
    if len(own) != len(theirs):
        return None
    for one, other in zip(own, theirs, strict=True):
        if other != dim and ds.sizes[one] != ds.sizes[other]:
            return None
        if (
            other != dim
            and (other == vertical or is_time(ds, other))
            and {one, other} <= {*ds.xindexes}
        ):
            a, b = ds.variables[one].values, ds.variables[other].values
            if not (np.allclose(a, b, 1e-4) if a.dtype.kind in "iuf" else np.array_equal(a, b)):
                return None
    return dict(zip(own, theirs, strict=True))


def _renamed(name: str, variable: xr.Variable, renaming: dict[Hashable, Hashable]) -> Field:
    values = numeric(variable, repr(name))
    values = xr.Variable([renaming.get(d, d) for d in values.dims], values.data)
    return Field(name, values, [], ranges.unwritten(variable))


def _in_units(field: Field, variable: xr.Variable, choices: Sequence[str]) -> tuple[Term, str]:
    text = units_of(variable)
    for unit in choices:
        try:
            return scaled(field, units.between(text or unit * (len(choices) == 1), unit)), unit
        except (units.UnknownUnit, units.WrongUnit):
            continue
    said = f"has units {quoted(text)}" if text else "has no units"
    raise UnitError(f"{field.name!r} {said}, and needs those of {' or '.join(choices)}.")


def find(
    finder: Finder, vertical: Hashable, axis: str, given: Any = None, signs: Sequence[Sign] = ()
) -> Flow:
    ds, dim = finder.ds, plane(finder, vertical)[axis]
    signs = signs or (TRANSPORTS[axis], VELOCITIES[axis])
    found = [
        Candidate(name, ds.variables[name], "", Strength.NAME, "")
        for sign in signs
        for name in finder.showing(sign)
    ]
    if given is not None:
        found = [keywords.given(ds, FIELD._replace(name="transport"), given)]
        if found[0].foreign is not None:
            keywords.check_aligned(ds, found[0].foreign, "transport")
            finder = Finder(ds.assign({found[0].name: found[0].foreign}), {})
    for name, variable, *_ in found:
        if (renaming := _renaming(finder, variable, dim, vertical)) is None:
            continue
        faces = next((own for own, theirs in renaming.items() if theirs == dim), dim)
        start = _start(finder, variable, str(name), axis, dim, faces)
        renaming.pop(faces, None)
        field = _renamed(str(name), variable, renaming)
        values, unit = _in_units(field, variable, (VOLUME, MASS, SPEED))
        return Flow(str(name), values, unit, dim, faces, variable.sizes[faces], start, renaming)
    astray = ", ".join(f"{c.name!r} is on {c.variable.dims}" for c in found)
    raise MissingInputError(
        f"Found no transport or velocity along {axis} on the faces of the cells",
        f" ({astray})" * bool(astray),
        ". Merge in the file that has it (umo and vmo, or the U and V files)",
        [", or name it with ", Keyword("transport")] if axis == "y" else "",
        ".",
    )


def beside(finder: Finder, flow: Flow, role: str, unit: str) -> Term | None:
    """A width, a thickness or an open fraction, on the flow's own points."""
    allowed = finder.data_dims - {flow.dim} | {flow.faces}
    for name in finder.showing(Sign(role)):
        variable = finder.ds.variables[name]
        field = _renamed(str(name), variable, flow.renaming)
        if {*field.values.dims} <= allowed:
            return _in_units(field, variable, [unit])[0] if unit else field
    return None


def _line(variable: xr.Variable, dim: Hashable) -> Array:
    line = variable.isel({d: n // 2 for d, n in variable.sizes.items() if d != dim})
    return np.asarray(line.to_base_variable().compute(scheduler="synchronous").values, float)


def _positions(
    finder: Finder, variable: xr.Variable, group: str, dim: Hashable, faces: Hashable
) -> Iterator[tuple[xr.Variable, xr.Variable]]:
    """What could place the cells, and the faces."""
    ds = finder.ds
    if dim != faces and all(d in ds.xindexes and ds[d].dtype.kind in "iuf" for d in (dim, faces)):
        yield ds.variables[dim], ds.variables[faces]
    if not finder.has(group) or dim not in (cells := finder.source(group)).dims:
        return
    named = attribute(variable, "coordinates").split()
    for one in finder.found[group]:
        is_its_own = one.name in named or dim != faces
        if (
            is_its_own
            and one.name != cells.candidate.name
            and faces in one.dims <= {*variable.dims}
        ):
            yield cells.candidate.variable, one.variable


def _interleaving(cells: Array, faces: Array) -> int | None:
    """Which cell lies before the first face, if most faces lie well between two."""
    if cells.size < 2 or not np.isfinite([*cells, *faces]).all():
        return None
    way = np.sign(np.median(np.diff(cells)))
    places = np.interp(way * faces, np.maximum.accumulate(way * cells), np.arange(cells.size))
    inner = (places > 0) & (places < cells.size - 1)
    starts = np.where(abs(places % 1 - 0.5) < 0.48, places // 1 - np.arange(faces.size), np.nan)
    values, counts = np.unique(starts[inner], return_counts=True, equal_nan=False)
    return (
        int(values[counts.argmax()])
        if counts.max(initial=0) > 0.7 * inner.sum() and np.isfinite(values[counts.argmax()])
        else None
    )


def _start(
    finder: Finder, variable: xr.Variable, name: str, axis: str, dim: Hashable, faces: Hashable
) -> int:
    side = next((one.side for one in finder.known.producers if one.side), 0)
    more = variable.sizes[faces] - finder.ds.sizes[dim]
    is_told = abs(more) == 1 or (side and not more)
    for pair in _positions(finder, variable, _POSITION[axis], dim, faces):
        if is_told and any(map(is_lazy, pair)):
            continue
        cells, own = _line(pair[0], dim), _line(pair[1], faces)
        if axis == "x" and (pair[0].ndim > 1 or "deg" in units_of(pair[0])):
            cells, own = np.unwrap(cells, period=360), np.unwrap(own, period=360)
            own += 360 * np.round((cells[0] - own[0]) / 360)
        if (start := _interleaving(cells, own)) is not None:
            return start
    if abs(more) == 1:
        return -1 if more > 0 else 0
    if is_told:
        return 0 if side > 0 else -1
    raise TeosError(
        f"Nothing tells which two cells each point of {name!r} lies between. Keep the faces' own "
        f"{'latitude' if axis == 'y' else 'longitude'} in the dataset, select the same range of "
        "faces as of cells, or name the model, as in ",
        *(Keyword("producer", "nemo"), ". A flow on the cells' own points has no faces."),
    )
