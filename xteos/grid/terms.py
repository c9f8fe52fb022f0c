"""Makes terms of the variables that describe a grid."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from xteos.inputs import sources
from xteos.inputs.finder import Finder
from xteos.inputs.placement import placed
from xteos.inputs.roles import ROLES
from xteos.inputs.sources import Derived, Field, Source, Term
from xteos.inputs.units import Conversion
from xteos.inputs.variables import numeric, units_of
from xteos.kernels import height, screening


def derived(kernel: Callable[..., Any], *terms: Term) -> Derived:
    return Derived(kernel, terms)


def field(finder: Finder, name: Hashable) -> Field:
    values = numeric(finder.ds.variables[name], repr(name))
    return Field(str(name), placed(finder.ds, values, finder.data_dims))


def scaled(term: Term, conversion: Conversion) -> Term:
    return term if conversion == Conversion() else derived(screening.rescale, term, *conversion)


def length(finder: Finder, name: Hashable) -> Term:
    """A variable in metres."""
    conversion = sources.conversion_of(finder.ds.variables[name], ROLES["depth"], repr(name), False)
    return scaled(field(finder, name), conversion)


def downward(source: Source) -> Term:
    """A pressure or a depth, either of which grows downwards."""
    return derived(height.negative, source) if source.role.name == "z" else source


def downward_values(source: Source) -> xr.Variable:
    """A stored depth in m, or pressure in dbar, positive downwards, as an array."""
    scale, offset = source.conversion
    values = source.stored.values
    if values.ndim < 2 or (scale, offset) != (1, 0):  # a field is copied only if it must be
        values = values.astype(float) * scale + offset
    return abs(values) if source.unsigned else -values if source.role.name == "z" else values


def as_formula(source: Source, formula: Term, role: str, *notes: str) -> Source:
    """An input that is worked out, and goes by the name and the evidence of `source`."""
    return replace(
        source,
        role=ROLES[role],
        formula=formula,
        conversion=Conversion(),
        unsigned=False,
        notes=[*source.notes, *notes],
        warnings=list(source.warnings),
    )


def with_formula(source: Source, formula: Term) -> Source:
    """`source`, in its own role, with its values given by `formula`."""
    return replace(as_formula(source, formula, "depth"), role=source.role)


def level_numbers(ds: xr.Dataset, dim: Hashable) -> Field:
    """From 1, in the order of storage; or the dimension's own, if it holds whole numbers."""
    numbers = np.arange(1.0, ds.sizes[dim] + 1)
    if dim in ds.xindexes and ds.variables[dim].dtype.kind in "iu" and ds.sizes[dim]:
        own = ds.variables[dim].values
        if not units_of(ds.variables[dim]):
            numbers = own + float(own.min() == 0)
    return Field(f"[~number of {dim}]", xr.Variable([dim], numbers))


def stored_shape(variable: xr.Variable) -> tuple[int, ...] | None:
    """The shape in the file that it came from, which tells whether it has been selected from."""
    shape = variable.encoding.get("original_shape")
    return None if shape is None else tuple(shape)
