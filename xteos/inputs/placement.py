"""Brings a variable that is stored on dimensions of its own onto the data's."""

from collections.abc import Hashable, Set
from typing import NamedTuple

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Keyword, TeosError
from xteos.inputs.variables import attribute, is_time, plain, rechunked
from xteos.inputs.vocabulary import among

TO_PROFILES = Keyword("to_profiles", True, "ds.teos.to_profiles()")
# OceanSITES gives each of these a dimension of its own, with one entry for each time.
_POSITION_DIMENSIONS = "latitude longitude position"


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
        if "sample_dimension" in variable.attrs:
            links.append(
                Link(name, variable.dims[0], attribute(variable, "sample_dimension"), True)
            )
        elif "instance_dimension" in variable.attrs:
            links.append(
                Link(name, attribute(variable, "instance_dimension"), variable.dims[0], False)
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
    if variable.ndim == 1:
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
    stand_in = xr.Variable(variable.dims, np.broadcast_to(0, variable.shape))
    return frozenset(placed(ds, stand_in, frame).dims)


def instances(link_values: Array, link: Link, samples: int, count: int) -> Array:
    """The instance of each sample, or −1 where it has none."""
    if link.contiguous:
        return np.repeat(np.arange(count), _row_sizes(link_values, link, samples))
    index = np.nan_to_num(link_values, nan=-1).astype(np.intp)
    if index.size and index.max() >= count:
        raise TeosError(_mismatch(link, f"points to {link.instance} {index.max()} of {count}"))
    return np.maximum(index, -1)


def _row_sizes(counts: Array, link: Link, samples: int) -> Array:
    sizes = np.maximum(np.nan_to_num(counts), 0).astype(np.intp)
    if sizes.sum() != samples:
        raise TeosError(
            _mismatch(link, f"adds up to {sizes.sum()} but {link.sample!r} has {samples} samples")
        )
    return sizes


def _mismatch(link: Link, fault: str) -> str:
    return (
        f"{link.name!r} {fault}. Selecting from a ragged array breaks it: "
        "call ds.teos.to_profiles() on the whole dataset first, and select from that."
    )


def _of_samples(where: Array, link_values: Array, values: Array, link: Link, samples: int) -> Array:
    if link.contiguous:
        index = np.searchsorted(np.cumsum(_row_sizes(link_values, link, samples)), where, "right")
    else:
        index = instances(where, link, samples, values.size)
    return (
        np.where(index < 0, np.nan, values[index]) if values.dtype.kind in "fO" else values[index]
    )


def _to_samples(ds: xr.Dataset, variable: xr.Variable, link: Link) -> xr.Variable:
    samples, linking = ds.sizes[link.sample], plain(ds.variables[link.name])
    lazy = [v for v in ds.variables.values() if v.chunks is not None and link.sample in v.dims]
    if not lazy and variable.chunks is None and linking.chunks is None:
        where = np.arange(samples) if link.contiguous else linking.values
        return xr.Variable(
            [link.sample], _of_samples(where, linking.values, variable.values, link, samples)
        )

    import dask.array as da

    chunks = lazy[0].chunksizes[link.sample] if lazy else -1
    if link.contiguous:
        where, counts = da.arange(samples, chunks=(chunks,)), [linking.chunk(-1).data, "j"]
    else:
        where, counts = linking.chunk({link.sample: chunks}).data, [None, None]
    values = da.blockwise(
        _of_samples, "i", where, "i", *counts, rechunked(variable, {link.instance: -1}).data, "j",
        link=link, samples=samples, concatenate=True, meta=np.empty(0, variable.dtype),
    )  # fmt: skip
    return xr.Variable([link.sample], values)
