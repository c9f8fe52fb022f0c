"""Makes one Dataset of a run's files: times, variables, staggered grids and static files."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import reduce
from typing import Any

import numpy as np
import xarray as xr

from xteos.errors import TeosError, warn
from xteos.files import joining
from xteos.files.integrity import reason
from xteos.files.joining import inputs_of, misfit, name_of, record_dim, share_alike
from xteos.inputs import vocabulary as words
from xteos.inputs.finder import Finder
from xteos.inputs.roles import GROUP_OF
from xteos.inputs.variables import attribute, holds_time
from xteos.inputs.vocabulary import Sign

_OF_THE_GRID = (
    words.FLOOR,
    words.WATER_MASK,
    words.CELL_AREA,
    Sign("x_width"),
    words.OPEN_FRACTION,
)


def merged(parts: Sequence[xr.Dataset], chunked: Callable[[xr.Dataset], xr.Dataset]) -> xr.Dataset:
    if len(parts) == 1:
        return chunked(_on_one_axis(parts[0]))
    joining.on_one_clock(parts)
    alike: dict[frozenset[Hashable], list[xr.Dataset]] = defaultdict(list)
    for part in parts:
        alike[frozenset(part.data_vars)].append(part)
    # The water's files come first, since the others are fitted to their grid.
    kinds = sorted(
        alike.values(), key=lambda kind: (-len(Finder(kind[0], {}).data_dims), name_of(kind[0]))
    )
    series = [
        _without_dummy_time(_as_records(kind, chunked), bool(n)) for n, kind in enumerate(kinds)
    ]
    for number in range(1, len(series)):
        series[number] = _fitted(series[number], [one[0] for one in series[:number]])
    parts = _on_all_levels([part for one in series for part in one], chunked)
    return _on_one_axis(_joined(parts, chunked))


def _as_records(kind: list[xr.Dataset], chunked: Callable[..., xr.Dataset]) -> list[xr.Dataset]:
    """Gives a lone time its dimension, and puts together the tiles of each time."""
    lone = [
        name
        for name in kind[0].coords
        if not kind[0][name].ndim and holds_time(kind[0].variables[name])
    ]
    if kind[1:] and lone and record_dim(kind[0]) is None:
        kind = [chunked(part).expand_dims(lone[0]) for part in kind]
    tiles = defaultdict(list)
    for number, part in enumerate(kind):
        times = joining.times_of(part, dim) if (dim := record_dim(part)) else ()
        tiles[number if times is None else tuple(times)].append(part)
    whole = []
    for first, *others in tiles.values():
        axes = [name for name in first.xindexes if name in first.dims]
        if all(
            n in one.variables and share_alike(one.variables[n], first.variables[n]) == 1
            for one in others
            for n in axes
        ):
            whole += [first, *others]
            continue
        for other in others:
            joining.refuse_other_labels(
                other, first, other.variables.keys() & first.variables.keys()
            )
        try:
            how: dict[str, Any] = {
                "data_vars": "minimal",
                "coords": "minimal",
                "compat": "no_conflicts",
                "join": "exact",
            }
            ds = xr.combine_by_coords(
                list(map(chunked, (first, *others))), combine_attrs="override", **how
            )
        except ValueError as error:
            raise misfit(others[-1], first, reason(error)) from error
        assert isinstance(ds, xr.Dataset)
        ds.encoding = first.encoding
        whole.append(ds)
    return whole


def _without_dummy_time(series: list[xr.Dataset], may_be_static: bool) -> list[xr.Dataset]:
    (ds, *others), dim = series, record_dim(series[0])
    if others or dim is None or ds.sizes[dim] > 1:
        return series
    finder, timed = (
        Finder(ds, {}),
        {name for name, v in ds.data_vars.items() if dim in v.dims and v.ndim > 2},
    )
    of_the_grid = {name for sign in _OF_THE_GRID for name in finder.showing(sign)}
    is_dated = any(
        holds_time(v) and " since " in attribute(v, "units") for v in ds.variables.values()
    )
    if (
        not may_be_static
        or finder.data_dims
        or not of_the_grid
        or (is_dated and not timed <= of_the_grid)
    ):
        return series
    clocks = [
        name for name, v in ds.variables.items() if dim in v.dims and (holds_time(v) or name == dim)
    ]
    static = (
        ds.drop_vars(clocks).isel({dim: 0}, missing_dims="ignore")
        if ds.sizes[dim]
        else ds.drop_dims([dim])
    )
    static.encoding = {"source": name_of(ds)}
    return [static]


def _other_names(
    ds: xr.Dataset, finder: Finder, earlier: Sequence[xr.Dataset]
) -> dict[Hashable, Hashable]:
    """Those that earlier files have for this one's dimensions, by their axes or by its shape."""
    names: dict[Hashable, Hashable] = {}
    theirs = {dim for other in earlier for dim in other.dims}
    axes = [
        (n, v)
        for other in earlier
        for n, v in other.variables.items()
        if v.dims == (n,) and v.dtype.kind == "f"
    ]
    for dim in (d for d in ds.dims if d not in theirs and d in ds.xindexes and ds.sizes[d] > 1):
        own = ds.variables[dim]
        same = [n for n, axis in axes if n not in ds.dims and share_alike(own, axis) == 1]
        if (
            same
            and same[0] not in names.values()
            and (record_dim(ds) is None or attribute(own, "axis") in "XY")
        ):
            names[dim] = same[0]
    water = max(Finder(earlier[0], {}).data_variables(), key=lambda one: one.ndim, default=None)
    for name in (
        name for sign in _OF_THE_GRID for name in finder.showing(sign) if water is not None
    ):
        own = ds.variables[name]
        if (
            water is not None
            and 1 < own.ndim <= water.ndim
            and own.shape == water.shape[-own.ndim :]
        ):
            for dim, other in zip(own.dims, water.dims[-own.ndim :], strict=True):
                is_labelled = (
                    dim in ds.xindexes
                    and other in earlier[0].xindexes
                    and attribute(ds.variables[dim], "units")
                )
                if (
                    dim not in theirs
                    and other not in ds.dims
                    and not is_labelled
                    and other not in names.values()
                ):
                    names.setdefault(dim, other)
    return names


def _fitted(series: list[xr.Dataset], earlier: Sequence[xr.Dataset]) -> list[xr.Dataset]:
    """With the names that earlier files have for the same grid, and its own for another."""
    ds, finder = series[0], Finder(series[0], {})
    names = {} if finder.data_dims else _other_names(ds, finder, earlier)
    dims = {dim for other in earlier for dim in other.dims} | {*names}
    dropped = [
        name
        for name, v in ds.variables.items()
        if name in dims and (name in names or v.dims != (name,))
    ]
    flows = [name for sign in words.FLOWS for name in finder.showing(sign)]
    is_on_faces, suffix = bool(flows) and not finder.data_dims, flows[0] if flows else ""
    inputs, timed = inputs_of(ds), record_dim(ds)
    for name, own in ds.variables.items():
        other = next((one for one in earlier if name in one.variables), None)
        is_level = (
            name in inputs
            and GROUP_OF[inputs[name].role.name] == "vertical"
            and own.dims == (name,)
        )
        if other is None or name in dropped or timed in own.dims or (is_level and not is_on_faces):
            continue
        alike = share_alike(own, other.variables[name])
        if is_on_faces and alike < 1 and (name in inputs or name in ds.dims):
            names[name] = f"{name}_{suffix}"
        elif timed is None and alike > 0.3 and name not in ds.dims:
            dropped.append(name)  # a mesh's positions go on over land, where the output's stop
    for dim, size in ds.sizes.items():
        if (
            is_on_faces
            and dim != timed
            and any(one.sizes.get(dim, size) != size for one in earlier)
        ):
            names[dim] = f"{dim}_{suffix}"
    fitted = []
    for part in series:
        renamed = part.drop_vars(dropped, errors="ignore")
        renamed = renamed.rename(
            {old: new for old, new in names.items() if old in (*renamed.variables, *renamed.dims)}
        )
        for stated in (one for v in renamed.variables.values() for one in (v.attrs, v.encoding)):
            for key in stated.keys() & {"coordinates", "bounds"}:
                stated[key] = " ".join(str(names.get(n, n)) for n in str(stated[key]).split())
        renamed.encoding = part.encoding
        fitted.append(renamed)
    return fitted


def _level_axes(ds: xr.Dataset) -> list[Hashable]:
    found = inputs_of(ds).values()
    return [c.name for c in found if GROUP_OF[c.role.name] == "vertical" and c.dims == {c.name}]


def _union(axes: Sequence[xr.Variable]) -> np.ndarray:
    """Levels that differ only by round-off are one. They run the way that the first axis does."""
    values = np.sort(np.concatenate([axis.values for axis in axes]).astype(float))
    values = values[np.append(True, ~np.isclose(values[1:], values[:-1], 1e-6, 1e-5))]
    return values[::-1] if axes[0].values[0] > axes[0].values[-1] else values


def _on_levels(ds: xr.Dataset, dim: Hashable, levels: np.ndarray) -> xr.Dataset:
    nearest = levels[abs(ds.variables[dim].values[:, None] - levels).argmin(axis=1)]
    snapped = ds.assign_coords({dim: (dim, nearest, ds.variables[dim].attrs)})
    result = snapped.reindex({dim: levels})
    result.encoding = ds.encoding
    return result


def _on_all_levels(parts: list[xr.Dataset], chunked: Callable[..., xr.Dataset]) -> list[xr.Dataset]:
    for dim in _level_axes(parts[0]):
        having = [part for part in parts if dim in part.xindexes]
        for part in having[1:]:
            joining.refuse_other_labels(part, having[0], [dim])
        if any(share_alike(part.variables[dim], having[0].variables[dim]) < 1 for part in having):
            levels = _union([part.variables[dim] for part in having])
            parts = [
                _on_levels(chunked(one), dim, levels) if dim in one.xindexes else one
                for one in parts
            ]
    return parts


def _on_one_axis(ds: xr.Dataset) -> xr.Dataset:
    """A mooring's salinity and temperature may each have an axis of depths."""
    axes = _level_axes(ds)
    own = (
        [[d for d in one.dims if d in axes] for one in Finder(ds, {}).data_variables()]
        if axes[1:]
        else []
    )
    if len(own) < 2 or [len(one) for one in own] != [1, 1] or own[0] == own[1]:
        return ds
    (old,), (new,) = own
    if attribute(ds.variables[old], "units") != attribute(ds.variables[new], "units"):
        return ds
    levels = _union([ds.variables[new], ds.variables[old]])
    moved = ds[[name for name in ds.data_vars if old in ds[name].dims]].rename({old: new})
    kept = _on_levels(ds.drop_dims([old]), new, levels)
    return kept.assign({name: v.variable for name, v in _on_levels(moved, new, levels).items()})


def _joined(parts: Sequence[xr.Dataset], chunked: Callable[..., xr.Dataset]) -> xr.Dataset:
    holders: dict[Hashable, list[xr.Dataset]] = defaultdict(list)
    timed, sized = {id(part): record_dim(part) for part in parts}, dict[Hashable, xr.Dataset]()
    for part in parts:
        for dim, size in part.sizes.items():
            if dim != timed[id(part)] and (first := sized.setdefault(dim, part)).sizes[dim] != size:
                raise misfit(
                    part, first, f"it has {size} points along {dim!r}, not {first.sizes[dim]}"
                )
        for name in part.variables:
            holders[name].append(part)
    lazy = {id(part): chunked(part) for part in parts}
    variables, times, repeats = {}, {}, dict[str, None]()
    inputs = {
        name
        for part in {id(one[0]): one[0] for one in holders.values()}.values()
        for name in inputs_of(part)
    }
    for name, (first, *others) in holders.items():
        dim, own = timed[id(first)], first.variables[name]
        if dim not in own.dims and name in inputs and others:
            own = own if own.size > 2**22 else own.compute()
        for other in others:
            joining.refuse_other_labels(other, first, [name])
            theirs = other.variables[name]
            if dim in own.dims and theirs.dims != own.dims:
                raise misfit(other, first, f"its {name!r} is on {theirs.dims}, not {own.dims}")
            is_grid = dim not in own.dims and (name in inputs or name in first.xindexes)
            if is_grid and share_alike(theirs, own) < 1:
                raise misfit(other, first, f"its {name!r} has other values")
        if dim in own.dims:
            files = [lazy[id(part)] for part in (first, *others)]
            variables[name], stamps = joining.in_time(files, dim, name, repeats)
            times[name] = (dim, stamps, variables[name].sizes[dim])
        else:
            variables[name] = lazy[id(first)].variables[name]
    for name, lacking in _with_other_times(times, parts).items():
        if name in inputs or not Finder(holders[name][0], {}).data_dims:
            raise TeosError(f"{name_of(lacking)} has times for which no file holds {name!r}.")
        warn(
            f"{name!r} is left out, since {name_of(lacking)} has times for which no file holds it."
        )
        del variables[name]
    for said in list(repeats)[:1]:
        warn(said)
    ds = xr.Dataset(variables, attrs=reduce(lambda whole, part: part.attrs | whole, parts, {}))
    ds.encoding = {"unlimited_dims": {dim for dim, _, _ in times.values()}}
    return ds.set_coords({name for part in parts for name in part.coords} & variables.keys())


def _with_other_times(
    times: dict[Hashable, tuple[Hashable, np.ndarray | None, int]],
    parts: Sequence[xr.Dataset],
) -> dict[Hashable, xr.Dataset]:
    """The variables that lack some of the times, each with a file that has one of those."""
    lacking = {}
    for name, (dim, stamps, count) in times.items():
        others = [part for part in parts if dim in part.dims and name not in part.variables]
        for part in others:
            theirs = joining.times_of(part, dim)
            if stamps is None or theirs is None:
                is_short = count < max(n for d, _, n in times.values() if d == dim)
            else:
                is_short = not np.isin(theirs, stamps).all()
            if is_short:
                lacking[name] = part
                break
    return lacking
