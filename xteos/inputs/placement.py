"""Brings a variable that is stored on dimensions of its own onto the data's."""

import math
from collections.abc import Hashable, Sequence, Set
from typing import NamedTuple

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Keyword, TeosError
from xteos.inputs.variables import attribute, is_time, plain, rechunked
from xteos.inputs.vocabulary import among
from xteos.producers import names_for

TO_PROFILES = Keyword("to_profiles", True, "ds.teos.to_profiles()")
_NEVER_WRITTEN = 1e30  # NetCDF's default fill value is beyond this
_POSITION_DIMENSIONS = names_for("track")  # each has one entry for each time
# The attributes of ragged arrays, with those of CF's draft of 2009.
COUNTS = ("sample_dimension", "CF:ragged_row_count")
INDEXES = ("instance_dimension", "CF:ragged_row_index", "CF:ragged_parent_index")


class Link(NamedTuple):
    """A ragged array of CF: each sample belongs to an instance."""

    name: Hashable  # the variable of counts or indexes
    instance: Hashable
    sample: Hashable
    contiguous: bool


def ragged_links(ds: xr.Dataset) -> list[Link]:
    links = []
    for name, variable in ds.variables.items():
        if variable.ndim != 1:
            continue
        for key in variable.attrs.keys() & {*COUNTS, *INDEXES}:
            own, other = variable.dims[0], attribute(variable, str(key))
            links.append(
                Link(name, own, other, True) if key in COUNTS else Link(name, other, own, False)
            )
    return [link for link in links if link.sample in ds.dims and link.instance in ds.dims]


def _route(links: list[Link], start: Hashable, frame: Set[Hashable]) -> list[Link] | None:
    if start in frame:
        return []
    for link in links:
        others = [other for other in links if other != link]
        if link.instance == start and (rest := _route(others, link.sample, frame)) is not None:
            return [link, *rest]
    return None


def placed(ds: xr.Dataset, variable: xr.Variable, frame: Set[Hashable]) -> xr.Variable:
    """The variable on dimensions within `frame` if the file says how, and otherwise as it is."""
    if not frame or frame >= set(variable.dims):
        return variable
    if gathered := _gathered_dimension(ds, variable, frame):
        variable = variable.isel(_gathering(ds, gathered, variable.dims))
    elif variable.ndim == 1:
        (dim,) = variable.dims
        if route := _route(ragged_links(ds), dim, frame):
            for link in route:
                variable = _to_samples(ds, variable, link)
            return variable
        times = [d for d in frame if ds.sizes.get(d) == variable.size and is_time(ds, d)]
        if among(dim, _POSITION_DIMENSIONS) and len(times) == 1:
            return xr.Variable(times, variable.data)
    return variable.squeeze([d for d in variable.dims if d not in frame and variable.sizes[d] == 1])


def placed_dims(ds: xr.Dataset, variable: xr.Variable, frame: Set[Hashable]) -> frozenset[Hashable]:
    if frame >= set(variable.dims):
        return frozenset(variable.dims)
    if variable.ndim == 1 and (route := _route(ragged_links(ds), variable.dims[0], frame)):
        return frozenset([route[-1].sample])
    if gathered := _gathered_dimension(ds, variable, frame):
        return frozenset(variable.dims).difference(_compressed(ds, gathered)) | {gathered}
    stand_in = xr.Variable(variable.dims, np.broadcast_to(0, variable.shape))
    return frozenset(placed(ds, stand_in, frame).dims)


def _compressed(ds: xr.Dataset, dim: Hashable) -> list[str]:
    """CF's compression by gathering: the dimensions whose points this one lists."""
    listed = attribute(ds.variables[dim], "compress").split() if dim in ds.xindexes else []
    return listed if all(name in ds.dims for name in listed) else []


def _gathered_dimension(ds: xr.Dataset, variable: xr.Variable, frame: Set[Hashable]) -> Hashable:
    return next((d for d in frame if not set(variable.dims).isdisjoint(_compressed(ds, d))), None)


def _gathering(
    ds: xr.Dataset, dim: Hashable, wanted: Sequence[Hashable]
) -> dict[Hashable, xr.Variable]:
    compressed, points = _compressed(ds, dim), ds.variables[dim].values
    shape = [ds.sizes[name] for name in compressed]
    stored = [
        ds.variables[n].encoding.get("original_shape") for n in compressed if n in ds.xindexes
    ]
    is_cut = any(size and size[0] not in shape for size in stored)
    if is_cut or not ((points >= 0) & (points < math.prod(shape))).all():
        raise TeosError(
            f"{dim!r} lists points of {' by '.join(compressed)} that the dataset lacks. Selecting "
            f"along those breaks a gathered array: select along {dim!r} instead."
        )
    indexes = zip(compressed, np.unravel_index(points.astype(np.intp), shape), strict=True)
    return {name: xr.Variable([dim], index) for name, index in indexes if name in wanted}


def instances(link_values: Array, link: Link, samples: int, count: int) -> Array:
    """The instance of each sample, or −1 where it has none."""
    if link.contiguous:
        used = np.repeat(np.arange(count), _row_sizes(link_values, link, samples))
        return np.append(used, np.full(samples - used.size, -1))
    index = np.nan_to_num(link_values, nan=-1).astype(np.intp)
    if index.size and index.max() >= count:
        raise _mismatch(link, f"points to {link.instance} {index.max()} of {count}")
    return np.maximum(index, -1)


def _row_sizes(counts: Array, link: Link, samples: int) -> Array:
    sizes = np.maximum(np.nan_to_num(counts), 0).astype(np.intp)
    if sizes.sum(dtype=float) > samples:
        raise _mismatch(link, f"adds up to {sizes.sum()} but {link.sample!r} has {samples} samples")
    return sizes


def _mismatch(link: Link, fault: str) -> TeosError:
    return TeosError(
        f"{link.name!r} {fault}. Selecting from a ragged array breaks it: use ",
        *(TO_PROFILES, " on the whole dataset first, and select from that."),
    )


def witness(ds: xr.Dataset, link: Link) -> xr.Variable | None:
    """A variable that is missing at unused samples."""
    along = (plain(v) for v in ds.data_vars.variables.values() if v.dims == (link.sample,))
    return next((values for values in along if values.dtype.kind == "f"), None)


def refuse_orphans(link: Link, unused: Array) -> None:
    """Samples beyond the counts are spare room, unless they hold data: then rows were dropped."""
    if link.contiguous and (abs(unused) < _NEVER_WRITTEN).any():
        raise _mismatch(link, f"leaves out samples along {link.sample!r} that hold data")


def _of_samples(
    where: Array, data: Array | None, link_values: Array, values: Array, link: Link, samples: int
) -> Array:
    if link.contiguous:
        index = np.searchsorted(np.cumsum(_row_sizes(link_values, link, samples)), where, "right")
        index[index == values.size] = -1
    else:
        index = instances(where, link, samples, values.size)
    if data is not None:
        refuse_orphans(link, data[index < 0])
    return (
        np.where(index < 0, np.nan, values[index]) if values.dtype.kind in "fO" else values[index]
    )


def _to_samples(ds: xr.Dataset, variable: xr.Variable, link: Link) -> xr.Variable:
    samples, linking = ds.sizes[link.sample], plain(ds.variables[link.name])
    lazy = [v for v in ds.variables.values() if v.chunks is not None and link.sample in v.dims]
    data = witness(ds, link) if link.contiguous else None
    if not lazy and variable.chunks is None and linking.chunks is None:
        where = np.arange(samples) if link.contiguous else linking.values
        arrays = (where, None if data is None else data.values, linking.values, variable.values)
        return xr.Variable([link.sample], _of_samples(*arrays, link, samples))

    import dask.array as da

    chunks = {link.sample: lazy[0].chunksizes[link.sample] if lazy else -1}
    if link.contiguous:
        where, counts = (
            da.arange(samples, chunks=(*chunks.values(),)),
            [linking.chunk(-1).data, "j"],
        )
    else:
        where, counts = linking.chunk(chunks).data, [None, None]
    witnessed = [None, None] if data is None else [data.chunk(chunks).data, "i"]
    values = da.blockwise(
        _of_samples, "i", where, "i", *witnessed,
        *counts, rechunked(variable, {link.instance: -1}).data, "j",
        link=link, samples=samples, concatenate=True, meta=np.empty(0, variable.dtype),
    )  # fmt: skip
    return xr.Variable([link.sample], values)
