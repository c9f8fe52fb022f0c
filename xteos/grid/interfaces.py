"""The depths of the two faces of each cell: from CF bounds, or from a variable of interfaces."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import TeosError
from xteos.grid import parametric
from xteos.grid.dimensions import Dimensions
from xteos.grid.terms import downward_values
from xteos.inputs import sources
from xteos.inputs import vocabulary as words
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.finder import Finder
from xteos.inputs.sources import Derived, Field, Source, Term
from xteos.inputs.variables import attribute, is_lazy, is_time, numeric, plain, units_of


class Faces(NamedTuple):
    """In either order, each on the samples' own vertical dimension."""

    one: Source
    other: Source
    whole: Source | None = None  # the interfaces that they were cut from
    skips: bool = False  # whether some of those have no level between them


def bounds_of(finder: Finder, source: Source) -> Faces | None:
    """A coordinate's CF bounds, which share its attributes unless they state their own units."""
    ds, name = finder.ds, attribute(source.candidate.variable, "bounds")
    if name not in ds.variables or source.formula is not None or not source.own:
        return None
    if not (ends := _ends(finder, name, source.dims)):
        return None
    conversion = source.conversion
    if units_of(ds.variables[name]):
        conversion = sources.conversion_of(ds.variables[name], source.role, repr(name), False)
        conversion = conversion._replace(offset=source.conversion.offset)
    one, other = (
        replace(source, stored=end, adjusted=None, mode=None, conversion=conversion, warnings=[])
        for end in ends
    )
    return Faces(one, other)


def _ends(finder: Finder, name: Hashable, dims: frozenset[Hashable]) -> list[Field]:
    ds = finder.ds
    if ds.variables[name].dtype.kind not in "iuf":
        return []
    stored = plain(ds.variables[name])
    extra = [d for d in stored.dims if d not in dims]
    pairs = [d for d in extra if stored.sizes[d] == 2]
    if not pairs or not dims <= set(stored.dims) or 0 in stored.shape:
        return []
    pair = min(
        reversed(pairs), key=lambda d: (d in finder.data_dims, d in ds.xindexes or is_time(ds, d))
    )
    # concat gives each dataset's copy a dimension. `where` masks them column by column.
    further = [d for d in extra if d != pair]
    is_copied = all(d not in finder.data_dims or is_time(ds, d) for d in further)
    first = {d: 0 for d in further if is_copied or d not in finder.data_dims}
    return [Field(f"{name}[~{i}]", stored.isel(first | {pair: i})) for i in range(2)]


def parametric_bounds(dimensions: Dimensions, name: Hashable) -> Faces | None:
    """Bounds that name terms of their own, as CF asks; or that are simply the coordinate's."""
    ds = dimensions.ds
    bounds = attribute(ds.variables[name], "bounds") if name in ds.variables else ""
    if bounds not in ds.variables:
        sides = parametric.unstored_faces(dimensions, name)
        found = [parametric.depth_source(dimensions, name, terms) for terms in sides]
        return Faces(found[0], found[1]) if found else None
    dims = frozenset(ds.variables[name].dims)
    named = parametric.named_terms(ds.variables[bounds]) or {"s": bounds, "sigma": bounds}
    ends = {
        "C" if term == "c" else term: both
        for term, listed in named.items()
        if listed in ds.variables and (both := _ends(dimensions.finder, listed, dims))
    }
    along = {
        "C" if term == "c" else term
        for term, listed in parametric.named_terms(ds.variables[name]).items()
        if listed in ds.variables
        and dims <= frozenset(ds.variables[listed].dims)
        and term in ("s", "c", "sigma", "zlev")
    }
    if not along or not along <= ends.keys():
        return None
    one, other = (
        parametric.depth_source(dimensions, name, {term: both[i] for term, both in ends.items()})
        for i in range(2)
    )
    return Faces(one, other)


def interfaces(dimensions: Dimensions, dim: Hashable, nominal: Source | None) -> Iterator[Faces]:
    """From each variable on its own dimension whose entries enclose the layers along `dim`."""
    finder, ds = dimensions.finder, dimensions.ds
    frame = finder.data_dims or frozenset([dim])

    def cut(whole: Source, own: Hashable, is_known: bool) -> Iterator[Faces]:
        places = _places(ds, whole, own, dim, nominal, is_known)
        if places is not None and np.unique(places.min(axis=0)).size == ds.sizes[dim]:
            yield _cut(whole, own, dim, places)
        elif places is not None and is_known:
            finder.warnings.append(
                f"{whole.label} has several levels between two interfaces, and is not used."
            )

    for name in parametric.coordinates(finder):
        if len(extra := parametric.dims_of_coordinate(ds, name) - frame) == 1:
            with suppress(TeosError):  # the samples' own coordinate raises whatever matters
                yield from cut(parametric.depth_source(dimensions, name), next(iter(extra)), True)
    labelled = {candidate.name: candidate for candidate in finder.found["vertical"]}
    signed = {
        name: labelled.get(name)
        or Candidate(name, ds.variables[name], label, Strength.NAME, "name")
        for sign, label in ((words.INTERFACE_HEIGHTS, "z"), (words.INTERFACE_LEVELS, words.LEVEL))
        for name in finder.showing(sign)
    }
    for name, candidate in (signed | labelled).items():
        if len(extra := finder.dims_of(candidate.variable) - frame) != 1:
            continue
        try:
            source = sources.described(ds, candidate, candidate.role, frame, qc=False)
        except TeosError:
            continue  # such as the densities of interfaces
        if source.stored.values.ndim == 1:
            source.warnings.clear()  # they would repeat those about the levels
        yield from cut(source, next(iter(extra)), name in signed)


def _labels(ds: xr.Dataset, dim: Hashable) -> Array | None:
    variable = ds.variables.get(dim)
    if variable is None or variable.ndim != 1 or variable.dtype.kind not in "iuf":
        return None
    if is_lazy(variable):
        return None
    return numeric(ds.variables[dim], repr(dim)).values.astype(float)


def _places(
    ds: xr.Dataset,
    whole: Source,
    own: Hashable,
    dim: Hashable,
    nominal: Source | None,
    is_known: bool,
) -> Array | None:
    """(2, level): the positions along `own` of each level's interfaces.

    Values tell which they are after any selection or reordering. Failing those, the count does.
    """
    faces, levels = _labels(ds, own), _labels(ds, dim)
    stated = [one.stored.values for one in (whole, nominal) if one and one.formula is None]
    are_depths = len(stated) == 2 and all(one.ndim == 1 and not is_lazy(one) for one in stated)
    if are_depths and nominal:
        faces, levels = (downward_values(one).values for one in (whole, nominal))
    count, is_one_more = ds.sizes[dim], ds.sizes[own] == ds.sizes[dim] + 1
    if faces is not None and levels is not None and faces.size > 1:
        order = np.argsort(faces)
        above = np.clip(np.searchsorted(faces[order], levels) - 1, 0, faces.size - 2)
        places = order[[above, above + 1]]
        with np.errstate(all="ignore"):
            off_centre = abs((levels - faces[places[0]]) / np.diff(faces[places], axis=0) - 0.5)
        # Any other axis of depth encloses some levels by chance, but not in the middle.
        if (off_centre < (0.5 if is_known or is_one_more else 0.1)).all():
            return places
        if are_depths and not is_known and not (is_one_more and (off_centre <= 0.5).all()):
            return None
    if not is_one_more:
        return None
    # Reversing the layers leaves their interfaces as they were.
    rising = [abs(v[0]) < abs(v[-1]) for v in (faces, levels) if v is not None and v.size > 1]
    places = np.array([np.arange(count), np.arange(count) + 1])
    return count - places if len(set(rising)) == 2 else places


def _cut(whole: Source, own: Hashable, dim: Hashable, places: Array) -> Faces:
    def part(term: Term, end: int) -> Term:
        if isinstance(term, Derived):
            return term._replace(terms=tuple(part(one, end) for one in term.terms))
        if not isinstance(term, Field) or own not in term.values.dims:
            return term
        values, name = term.values, f"{term.name}[~{end}]"
        if dim in values.dims:  # `where` has given each level a copy, masked as that level is
            pairs = {own: places[end], dim: np.arange(places.shape[1])}
            return Field(name, values.isel({d: xr.Variable(dim, at) for d, at in pairs.items()}))
        is_run = places.size and (np.diff(places[end]) == 1).all()
        values = values.isel(
            {own: slice(places[end, 0], places[end, -1] + 1) if is_run else places[end]}
        )
        return Field(name, xr.Variable([dim if d == own else d for d in values.dims], values.data))

    one, other = (
        replace(whole, stored=part(whole.stored, end))  # type: ignore[arg-type]
        if whole.formula is None
        else replace(whole, formula=part(whole.formula, end))
        for end in range(2)
    )
    return Faces(one, other, whole, whole.stored.values.sizes.get(own) != places.shape[1] + 1)
