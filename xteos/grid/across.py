"""The steps that look across columns. Each takes whole fields, in memory or lazy."""

import math
from collections.abc import Hashable, Sequence
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import warn
from xteos.grid.chunks import shared_chunks, with_whole_columns
from xteos.inputs.variables import rechunked
from xteos.kernels import sums

Dims = tuple[Hashable, ...]


def at_neighbour(
    field: xr.Variable,
    wraps: xr.Variable,
    *,
    dim: Hashable,
    to: Hashable,
    start: int,
    size: int,
) -> xr.Variable:
    """Point j along `to` has the field at j + start along `dim`.

    Past an end that is the field at the other end where `wraps` is set, and else at this one.
    """
    if dim not in field.dims:
        return field
    count = field.sizes[dim]

    def beyond(places: range) -> list[xr.Variable]:
        around, held = (
            field.isel({dim: index})
            for index in (np.mod(places, count), np.clip(places, 0, count - 1))
        )
        if wraps.chunks is None:
            return [around if wraps else held]
        return [around.where(wraps > 0, held).transpose(*field.dims)]

    before, after = range(start, min(0, start + size)), range(max(count, start), start + size)
    parts = [
        *(beyond(before) if before else []),
        field.isel({dim: slice(max(start, 0), max(start + size, 0))}),
        *(beyond(after) if after else []),
    ]
    moved = xr.Variable.concat(parts, dim) if len(parts) > 1 else parts[0]
    if field.chunks is not None:  # as they were, or each cut would leave a sliver
        ends = np.cumsum(field.chunksizes[dim][:-1])
        cuts = np.diff([0, *ends[ends < size], size])
        moved = rechunked(moved, {dim: tuple(map(int, cuts))})
    return xr.Variable([to if d == dim else d for d in moved.dims], moved.data)


def lowest_across(field: xr.Variable, *, over: Dims, sign: int) -> xr.Variable:
    """The highest, with a negative sign. NumPy's own would warn of a level that is all land."""
    own = [dim for dim in over if dim in field.dims]
    lowest = (sign * field).fillna(np.inf).min(own, skipna=False)
    return sign * lowest.where(lowest < np.inf)


def sum_over_columns(
    *fields: xr.Variable,
    axes: Dims,
    over: Dims,
    regions: Hashable | None,
    classes: tuple[tuple[Hashable, tuple[float, ...]], ...],
    spread: str,
    doubts: tuple[str, str],
) -> list[xr.Variable]:
    """The fields are the region, one for each of `classes`, with `spread` a thickness, and weights.

    `axes` are the levels, the rows and the columns, or None. Each weight gives its sum along `over`
    in each class; or NaN if there was nothing to add. `doubts` are the warnings, if any, for a
    weight with no class and for a point with no weight.
    """
    sizes = {dim: size for field in reversed(fields) for dim, size in field.sizes.items()}
    ranked = sorted(fields, key=lambda field: -field.ndim)
    order = [*dict.fromkeys(d for field in ranked for d in field.dims if d not in (regions, *axes))]
    order += [dim for dim in (regions, *axes) if dim in sizes]
    part = partial(
        _part,
        doubts,
        has=tuple(dim in sizes for dim in (regions, *axes)),
        summed=tuple(axis for axis, dim in enumerate(order) if dim in over),
        edges=tuple(edges for _, edges in classes),
        spread=spread,
    )
    shape = [len(edges) for _, edges in classes]
    added = (len(fields) - 1 - len(classes) - bool(spread), math.prod(shape) + 1)
    if all(field.chunks is None for field in fields):
        parts = part(*(_lined_up(field, order) for field in fields))
    else:
        needs_columns = bool(spread) or not {*axes[1:]} & {*over}
        parts = _lazily(part, fields, order, over, added, axes[0] if needs_columns else None)
    totals = parts.sum(axis=part.keywords["summed"])
    kept = [dim for dim in order if dim not in over]
    # A row of land holds 0. A time without any data does not.
    among = tuple(axis for axis, dim in enumerate(kept) if dim in (regions, *axes))
    counts = totals[..., -1:].sum(axis=among, keepdims=True)
    totals = np.where(counts > 0, totals[..., :-1], np.nan)
    new, last = [dim for dim, _ in classes], [dim for dim in kept if dim in axes]
    return [
        xr.Variable(
            [*kept, *new], totals[..., n, :].reshape((*totals.shape[:-2], *shape))
        ).transpose(..., *last)
        for n in range(added[0])
    ]


def _part(doubts: tuple[str, str], *blocks: Array, **options: Any) -> Array:
    part, lost = sums.of_block(*blocks, **options)
    for doubt in filter(None, compress(doubts, lost)):
        warn(f"Some {doubt}. They are left out of the sum.")
    return part


def _lined_up(field: xr.Variable, order: Sequence[Hashable]) -> Any:
    own = field.transpose(*(dim for dim in order if dim in field.dims)).data
    return own[(*(slice(None) if dim in field.dims else None for dim in order), ...)]


def _lazily(
    part: Any,
    fields: Sequence[xr.Variable],
    order: Sequence[Hashable],
    over: Dims,
    added: tuple[int, int],
    whole: Hashable | None,
) -> Any:
    """A part for each chunk."""
    import dask.array as da

    sizes = {dim: size for field in fields for dim, size in field.sizes.items()}
    known = shared_chunks(fields)
    chunks = {dim: known.get(dim, (sizes[dim],)) for dim in order}
    if whole in chunks:
        chunks = with_whole_columns(chunks, whole)
    places = tuple(tuple(map(order.index, field.dims)) for field in fields)
    arrays = [
        rechunked(f, {d: chunks[d] for d in f.dims}).data if f.ndim else f.data for f in fields
    ]
    axes = range(len(order) + 2)
    return da.blockwise(
        partial(_on_blocks, part, places, len(order)),
        tuple(axes),
        *(
            one
            for array, own in zip(arrays, places, strict=True)
            for one in (da.asarray(array), own)
        ),
        new_axes=dict(zip(axes[-2:], added, strict=True)),
        adjust_chunks={axis: 1 for axis, dim in enumerate(order) if dim in over},
        align_arrays=False,
        meta=np.empty((0,) * len(axes)),
        token="teos_part",
    )


def _on_blocks(part: Any, places: Sequence[Sequence[int]], ndim: int, *blocks: Array) -> Any:
    pairs = zip(places, blocks, strict=True)
    return part(*(_lined_up(xr.Variable(own, block), range(ndim)) for own, block in pairs))


def up_to_edges(by_class: xr.Variable, *, dim: Hashable, backwards: bool) -> xr.Variable:
    """From a class below each edge, and one above the last."""
    below = by_class.isel({dim: slice(-1)}).cumsum([dim], skipna=False)
    return in_order(below, backwards=(dim,) * backwards)


def in_order(field: xr.Variable, *, backwards: Dims) -> xr.Variable:
    return field.isel(dict.fromkeys(backwards, slice(None, None, -1)))
