"""The depths of the two faces of each cell: from CF bounds, or from a variable of interfaces."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import NamedTuple

import xarray as xr

from xteos.errors import TeosError
from xteos.grid import parametric
from xteos.grid.dimensions import Dimensions
from xteos.grid.terms import downward_values
from xteos.inputs import sources
from xteos.inputs import vocabulary as words
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.placement import placed
from xteos.inputs.sources import Derived, Field, Source, Term
from xteos.inputs.variables import attribute, is_lazy, numeric, plain, units_of


class Faces(NamedTuple):
    """In either order, each on the samples' own vertical dimension."""

    one: Source
    other: Source
    whole: Source | None = None  # the interfaces that they were cut from


def bounds_of(ds: xr.Dataset, source: Source) -> Faces | None:
    """A coordinate's CF bounds, which share its attributes unless they state their own units."""
    name = attribute(source.candidate.variable, "bounds")
    if name not in ds.variables or source.formula is not None or not source.own:
        return None
    if not (ends := _ends(ds, name, source.dims)):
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


def _ends(ds: xr.Dataset, name: Hashable, dims: frozenset[Hashable]) -> list[Field]:
    if ds.variables[name].dtype.kind not in "iuf":
        return []
    stored = plain(ds.variables[name])
    extra = [d for d in stored.dims if d not in dims]
    pairs = [d for d in extra if stored.sizes[d] == 2]
    if not pairs or not dims <= set(stored.dims) or 0 in stored.shape:
        return []
    # Any further dimension is one that concat gave to a copy of the bounds for each dataset.
    pair = min(
        reversed(pairs), key=lambda d: d in ds.indexes or words.among(d, words.TIME_DIMENSIONS)
    )
    first = dict.fromkeys(extra, 0)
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
        if listed in ds.variables and (both := _ends(ds, listed, dims))
    }
    along = {
        "C" if term == "c" else term
        for term, listed in parametric.named_terms(ds.variables[name]).items()
        if listed in ds.variables and frozenset(ds.variables[listed].dims) == dims
    }
    if not along or not along <= ends.keys():
        return None
    one, other = (
        parametric.depth_source(dimensions, name, {term: both[i] for term, both in ends.items()})
        for i in range(2)
    )
    return Faces(one, other)


def interfaces(dimensions: Dimensions, dim: Hashable, nominal: Source | None) -> Iterator[Faces]:
    """From each variable that has one entry more than there are layers along `dim`."""
    finder, ds = dimensions.finder, dimensions.ds
    frame = finder.data_dims or frozenset([dim])

    def own_dimension(dims: frozenset[Hashable]) -> Hashable | None:
        extra = list(dims - frame)
        fits = len(extra) == 1 and dim not in dims and ds.sizes[extra[0]] == ds.sizes[dim] + 1
        return extra[0] if fits else None

    for name in parametric.coordinates(finder):
        if (own := own_dimension(parametric.dims_of_coordinate(ds, name))) is not None:
            try:
                yield _cut(ds, parametric.depth_source(dimensions, name), own, dim)
            except TeosError:
                continue  # the samples' own coordinate raises whatever matters
    labelled = {candidate.name: candidate for candidate in finder.found["vertical"]}
    signed = [
        labelled.get(name) or Candidate(name, ds.variables[name], label, Strength.NAME, "name")
        for sign, label in ((words.INTERFACE_HEIGHTS, "z"), (words.INTERFACE_LEVELS, words.LEVEL))
        for name in finder.showing(sign)
    ]
    for candidate in [*signed, *labelled.values()]:
        values = placed(ds, candidate.variable, frame)
        if (own := own_dimension(frozenset(values.dims))) is None:
            continue
        try:
            source = sources.described(ds, candidate, candidate.role, frame, qc=False)
        except TeosError:
            continue  # such as the densities of interfaces
        if source.stored.values.ndim == 1:
            source.warnings.clear()  # they would repeat those about the levels
        faces = _cut(ds, source, own, dim)
        if _encloses(faces, nominal):
            yield faces


def _cut(ds: xr.Dataset, whole: Source, own: Hashable, dim: Hashable) -> Faces:
    # Reversing the layers leaves their interfaces as they were.
    rising = [_is_rising(ds, d) for d in (own, dim)]
    step = -1 if None not in rising and rising[0] != rising[1] else 1

    def part(term: Term, end: int) -> Term:
        if isinstance(term, Derived):
            return term._replace(terms=tuple(part(one, end) for one in term.terms))
        if not isinstance(term, Field) or own not in term.values.dims:
            return term
        values = term.values.isel({own: slice(None, None, step)})
        values = values.isel({own: slice(1, None) if end else slice(-1)})
        dims = [dim if d == own else d for d in values.dims]
        return Field(f"{term.name}[~{end}]", xr.Variable(dims, values.data))

    one, other = (
        replace(whole, stored=part(whole.stored, end))  # type: ignore[arg-type]
        if whole.formula is None
        else replace(whole, formula=part(whole.formula, end))
        for end in range(2)
    )
    return Faces(one, other, whole)


def _is_rising(ds: xr.Dataset, dim: Hashable) -> bool | None:
    if dim not in ds.indexes or ds.sizes[dim] < 2 or ds.variables[dim].dtype.kind not in "iuf":
        return None
    first, last = abs(numeric(ds.variables[dim], repr(dim)).values[[0, -1]].astype(float))
    return bool(first < last)


def _encloses(faces: Faces, nominal: Source | None) -> bool:
    """Selecting levels leaves their interfaces behind; check that where it is free."""
    fields = [faces.one.stored.values, *([nominal.stored.values] if nominal else [])]
    if nominal is None or any(values.ndim != 1 or is_lazy(values) for values in fields):
        return True
    one, other, level = (abs(downward_values(s).values) for s in (*faces[:2], nominal))
    return bool(((level - one) * (other - level) >= 0).all())
