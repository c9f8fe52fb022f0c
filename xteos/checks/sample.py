"""A bounded part of a dataset, spread over all of it, with whole columns."""

import math
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos.errors import TeosError
from xteos.grid.grid import Grid
from xteos.grid.profiles import to_profiles
from xteos.inputs import vocabulary as words
from xteos.inputs.finder import Finder
from xteos.inputs.placement import ragged_links
from xteos.inputs.variables import attribute, is_lazy
from xteos.inputs.vocabulary import Sign, among, tidy
from xteos.private import held
from xteos.producers import names_for

MOST_POINTS = 2**18
_MOST_READ = 2**26  # points of one variable, in the chunks that the sample touches
_MOST_BLOCKS = 8  # chunks, apart from those above and below them
_SIGNS = [one for one in (*vars(words).values(), *words.DENSITIES) if isinstance(one, Sign)]


class Sample(NamedTuple):
    ds: xr.Dataset
    keywords: dict[str, Any]
    dim: Hashable | None  # the vertical
    points: int
    of: int  # points in the whole
    has_all_levels: bool = True

    def selected(self, chosen: Mapping[Hashable, Any]) -> "Sample":
        """Positions on dimensions of their own keep step with the times that they belong to."""
        ds, sizes = self.ds, self.ds.sizes
        tracks = [dim for dim in sizes if among(dim, names_for("track")) and dim not in chosen]
        chosen = {t: at for t in tracks for d, at in chosen.items() if sizes[d] == sizes[t]} | {
            **chosen
        }
        keywords = {
            key: value.isel(chosen, missing_dims="ignore")
            if isinstance(value, xr.DataArray)
            else value
            for key, value in self.keywords.items()
        }
        return self._replace(ds=ds.isel(chosen), keywords=keywords)


def sample_of(ds: xr.Dataset, keywords: Mapping[str, Any]) -> Sample:
    finder = Finder(ds, keywords)
    data = max(finder.data_variables(), key=lambda one: one.size, default=xr.Variable((), 0))
    if ragged_links(ds) and (data.size > MOST_POINTS or not finder.fitting("vertical")):
        return sample_of(to_profiles(ds, None), keywords)
    dim = None
    with suppress(TeosError):
        dim = Grid(finder, keywords.get("dim")).column.dim
    chosen, levels = _spread(data, dim) if data.size > MOST_POINTS else ({}, None)
    whole = Sample(ds.drop_vars(_unrelated(finder, keywords)), dict(keywords), dim, 0, data.size)
    part = whole.selected(chosen | ({dim: slice(levels)} if levels else {}))
    loaded = part.ds.compute()
    # In memory, a depth of the wrong sign would be turned round; the user's own is not.
    for one in finder.found["vertical"]:
        if is_lazy(one.variable) and one.name in loaded.variables:
            loaded[one.name] = loaded.variables[one.name].chunk()
    points = math.prod(loaded.sizes.get(d, size) for d, size in data.sizes.items())
    return part._replace(ds=loaded, points=points, has_all_levels=not levels)


def _unrelated(finder: Finder, keywords: Mapping[str, Any]) -> list[Hashable]:
    """The large variables that are no input, flag or witness."""
    ds = finder.ds
    inputs = {
        c.name for group in (*finder.found.values(), *finder.contradicted.values()) for c in group
    }
    inputs |= {value for value in keywords.values() if isinstance(value, str)} & {*ds.variables}
    inputs |= {name for sign in _SIGNS for name in finder.showing(sign)}
    links = ("ancillary_variables", "obs_qc_variable", "formula_terms", "bounds")
    named = " ".join(attribute(ds.variables[name], key) for name in ds.variables for key in links)
    stems, named_words = tuple(map(tidy, inputs)), set(named.replace(",", " ").split())
    return [
        name
        for name, variable in ds.variables.items()
        if variable.ndim > 1
        and variable.size > 2**12
        and name not in named_words
        and not tidy(name).startswith(stems)
        and not any(str(key).startswith("xteos_") for key in variable.attrs)
        and variable.dtype.kind in "iuf"
    ]


def thinned(sizes: Mapping[Hashable, int], most: float) -> dict[Hashable, int]:
    """Counts along each dimension, as equal as may be, whose product is at most `most`."""
    counts: dict[Hashable, int] = {}
    for left, dim in zip(
        range(len(sizes), 0, -1), sorted(sizes, key=sizes.__getitem__), strict=True
    ):
        counts[dim] = max(min(sizes[dim], int(max(most, 1) ** (1 / left) + 1e-9)), 1)
        most /= counts[dim]
    return counts


def evenly(among_these: Iterable[int], count: int) -> list[int]:
    listed = list(among_these)
    return (
        listed
        if count >= len(listed)
        else [listed[int((i + 0.5) * len(listed) / count)] for i in range(count)]
    )


def _spread(data: xr.Variable, vertical: Hashable) -> tuple[dict[Hashable, Any], int | None]:
    """Where to sample along each dimension; and how many levels, if not all can be read."""
    stored = {} if isinstance(held(data), np.ndarray) else data.encoding.get("preferred_chunks", {})
    cuts = dict(data.chunksizes) or {
        d: (min(stored.get(d, n), n),) * -(-n // stored.get(d, n)) for d, n in data.sizes.items()
    }
    across = [dim for dim in data.dims if dim != vertical]
    levels = data.sizes.get(vertical, 1)
    layer = math.prod(max(cuts[dim]) for dim in across)
    is_cut = len(cuts.get(vertical, ())) > 1 and layer * levels > 4 * _MOST_READ
    levels = max(4 * _MOST_READ // layer, 2) if is_cut else levels
    most = min(_MOST_READ / (layer * levels), _MOST_BLOCKS)
    blocks = thinned({dim: len(cuts[dim]) for dim in across}, most)
    spans = {}
    for dim in across:
        edges = [0, *accumulate(cuts[dim])]
        picked = evenly(range(len(cuts[dim])), blocks[dim])
        spans[dim] = [range(edges[i], min(edges[i + 1], data.sizes[dim])) for i in picked]
    counts = thinned({dim: sum(map(len, spans[dim])) for dim in across}, MOST_POINTS / levels)
    chosen: dict[Hashable, Any] = {}
    for dim, ranges in spans.items():
        if len(ranges) in (1, len(cuts[dim])):  # a slice is read without the rest of its chunk
            step = -(-(ranges[-1].stop - ranges[0].start) // counts[dim])
            chosen[dim] = slice(ranges[0].start + step // 2, ranges[-1].stop, step)
        else:
            each = max(counts[dim] // len(ranges), 1)
            chosen[dim] = [i for one in ranges for i in one[:: -(-len(one) // each)]]
    return chosen, levels if is_cut else None
