"""Rearranges ragged arrays and tables of points as (profile, level)."""

import re
from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import MissingInputError, TeosError, advice, suggestion, warn
from xteos.grid.dimensions import profile_keys
from xteos.inputs import vocabulary as words
from xteos.inputs.finder import Finder
from xteos.inputs.placement import Link, instances, placed, ragged_links, refuse_orphans, witness
from xteos.inputs.variables import attribute, holds_time, plain, without_pandas
from xteos.inputs.vocabulary import among, tidy

PROFILE, LEVEL = "profile", "level"
_MOST_PADDING = 2**31  # bytes, in all the variables and the index
_STILL_TRUE = ("coordinates", "units", "calendar", "grid_mapping")


def to_profiles(ds: xr.Dataset, by: Hashable | Sequence[Hashable] | None) -> xr.Dataset:
    finder = Finder(ds, {})
    vertical = [
        candidate.variable.dims
        for candidate in finder.fitting("vertical") or finder.found["vertical"]
    ]
    links = ragged_links(ds)
    if by is None and links:
        return _from_ragged(ds, links, vertical[0][0] if vertical and vertical[0] else None)
    keys = _listed(by)
    for key in keys:
        if key not in ds.variables:
            raise MissingInputError(
                f"by={key!r} names no variable of the dataset.{suggestion(str(key), ds.variables)}"
            )
    dims = (
        {ds.variables[key].dims for key in keys} or set(vertical[:1]) or {tuple(finder.data_dims)}
    )
    if not keys and len(finder.data_dims) > 1:
        return ds.copy()
    if len(dims) > 1 or len(next(iter(dims))) != 1:
        raise TeosError(
            "to_profiles needs samples along one dimension, and by= variables along that one."
        )
    ((dim,),) = dims
    return _from_points(ds, finder, dim, keys)


def _listed(by: Hashable | Sequence[Hashable] | None) -> list[Hashable]:
    if by is None:
        return []
    return [by] if isinstance(by, str) or not isinstance(by, Sequence) else list(by)


def _index(ds: xr.Dataset, dim: Hashable, instance: Array, count: int) -> Array:
    """(profile, level): the sample at each place, or −1. Samples keep their order."""
    samples = np.flatnonzero(instance >= 0)
    samples = samples[np.argsort(instance[samples], kind="stable")]
    sizes = np.bincount(instance[samples], minlength=count)
    arrays = 2 + sum(dim in variable.dims for variable in ds.variables.values())
    longest = int(sizes.max(initial=0))
    if (padding := 8 * arrays * (count * longest - samples.size)) > _MOST_PADDING:
        raise TeosError(
            f"Padding {count} profiles to the longest, of {longest} samples, would take "
            f"{padding / 1e9:.0f} GB; half of them have at most {np.median(sizes):.0f}. Convert "
            "the long profiles apart from the rest, or keep fewer variables. Pointwise quantities "
            "need no conversion."
        )
    index = np.full((count, sizes.max(initial=0)), -1)
    index[np.arange(index.shape[1]) < sizes[:, None]] = samples
    return index


def _gathered(variable: xr.Variable, dim: Hashable, index: xr.Variable) -> xr.Variable:
    variable = without_pandas(variable).to_base_variable()
    if variable.sizes[dim] == 0:
        variable = variable.pad({dim: (0, 1)})
    if variable.chunks is None:
        variable = variable.compute()  # files are very slow to read point by point
    result = variable.isel({dim: index.clip(0)})
    if (index.values < 0).any():
        result = result.where(index >= 0)
    result.attrs = dict(variable.attrs)
    result.encoding = {key: value for key, value in variable.encoding.items() if key in _STILL_TRUE}
    return result


def _rebuilt(ds: xr.Dataset, variables: dict[Hashable, xr.Variable]) -> xr.Dataset:
    names = {
        n: f"{n}_" if n in (PROFILE, LEVEL) and v.dims != (n,) else n for n, v in variables.items()
    }
    result = xr.Dataset(
        {names[name]: variable for name, variable in variables.items()}, attrs=ds.attrs
    )
    return result.set_coords([names[name] for name in ds.coords if name in names])


def _from_ragged(ds: xr.Dataset, links: list[Link], vertical_dim: Hashable | None) -> xr.Dataset:
    primary = max(links, key=lambda link: (link.sample == vertical_dim, ds.sizes[link.sample]))
    count = ds.sizes[primary.instance]
    own = [link for link in links if link.instance == primary.instance]
    indexes = {}
    for link in own:
        instance = instances(
            plain(ds.variables[link.name]).values, link, ds.sizes[link.sample], count
        )
        if link.contiguous and (instance < 0).any() and (data := witness(ds, link)) is not None:
            refuse_orphans(link, data[int((instance >= 0).sum()) :].values)
        indexes[link.sample] = _index(ds, link.sample, instance, count)
    levels = indexes[primary.sample]
    indexers = {link.sample: _on_levels(link, indexes[link.sample], levels) for link in own}
    variables = {}
    for name, variable in ds.variables.items():
        if any(name == link.name for link in links):
            continue
        # In a time series or trajectory of profiles, each profile takes its station's values.
        if variable.ndim == 1 and any(
            variable.dims[0] == link.instance != primary.instance for link in links
        ):
            attrs, variable = (
                variable.attrs,
                placed(ds, variable.to_base_variable(), {primary.instance}),
            )
            variable.attrs = dict(attrs)
        dims = [PROFILE if dim == primary.instance else dim for dim in variable.dims]
        if tuple(dims) != variable.dims:
            variable = variable.to_base_variable().copy(deep=False)
            variable.dims = tuple(dims)
        for dim in indexers.keys() & set(dims):
            variable = _gathered(variable, dim, indexers[dim])
        variables[name] = variable
    return _rebuilt(ds, variables)


def _on_levels(link: Link, index: Array, levels: Array) -> xr.Variable:
    """A variable may have samples of its own: in a cast, one for every depth or none at all."""
    sizes = (index >= 0).sum(axis=1)
    unmatched = (sizes > 0) & (sizes != (levels >= 0).sum(axis=1))
    if unmatched.sum() > (sizes > 0).sum() / 2:
        return xr.Variable((PROFILE, f"{link.sample}_{LEVEL}"), index)  # such as plankton tows
    if unmatched.any():
        warn(
            f"In {unmatched.sum()} profiles {link.name!r} differs from the number of depths, so "
            f"the variables along {link.sample!r} cannot be placed there and are NaN."
        )
    padded = np.full(levels.shape, -1)
    width = min(index.shape[1], levels.shape[1])
    padded[~unmatched, :width] = index[~unmatched, :width]
    return xr.Variable((PROFILE, LEVEL), padded)


def _seconds(times: xr.Variable) -> Array:
    if times.dtype.kind in "iuf":
        unit = tidy(attribute(times, "units"))[:1]
        return plain(times).values * {"s": 1.0, "m": 60.0, "h": 3600.0}.get(unit, 86400.0)
    stamps = times.values if times.dtype.kind == "M" else times.values.astype(str)
    dates = pd.to_datetime(stamps, errors="coerce", utc=True, format="mixed")
    return np.asarray((dates - dates.min()).total_seconds())


def _by_cast(station: Array, seconds: Array) -> Array:
    """Part the casts at each station where its clock jumps."""
    cast, count = station.copy(), station.max(initial=0) + 1
    for number, rows in pd.Series(seconds).groupby(station).indices.items():
        times, shares = np.unique(seconds[rows][np.isfinite(seconds[rows])], return_counts=True)
        if number < 0 or times.size < 2:
            continue
        gaps = np.diff(times)
        # Either the samples of a cast share one time, or a cast is a burst of them.
        least = 300 if shares.min() > 1 else min(max(20 * np.median(gaps), 600), 7200)
        starts = times[1:][gaps >= least]
        later = np.searchsorted(starts, np.nan_to_num(seconds[rows], nan=-np.inf), "right")
        cast[rows] = np.where(later > 0, count + later - 1, number)
        count += starts.size
    return cast


def _is_one_cast(variable: xr.Variable) -> bool:
    return not variable.ndim and attribute(variable, "cf_role") == "profile_id"


def _from_points(ds: xr.Dataset, finder: Finder, dim: Hashable, by: list[Hashable]) -> xr.Dataset:
    keys = by or profile_keys(ds, dim)
    along = {name: variable for name, variable in ds.variables.items() if variable.dims == (dim,)}
    positions = {candidate.name for group in ("lat", "lon") for candidate in finder.found[group]}
    times = [
        name for name, v in along.items() if holds_time(v) or re.match(words.TIME_NAME, tidy(name))
    ]
    where_and_when = [name for name in along if name in positions or name in times]
    may_be_constant = {
        *keys,
        *where_and_when,
        *(n for n in along if among(n, words.PROFILE_CONSTANTS)),
    }
    loaded = xr.Dataset(
        {str(n): along[n].to_base_variable() for n in along if n in may_be_constant}
    ).compute()
    codes = {name: pd.factorize(loaded.variables[str(name)].values)[0] for name in may_be_constant}

    # A platform's number alone does not tell its profiles apart; time and place then do.
    if not keys and any(_is_one_cast(variable) for variable in ds.variables.values()):
        guessed = False
    elif not keys or all(ds.variables[key].attrs.get("cf_role") == "trajectory_id" for key in keys):
        keys, guessed = [*keys, *where_and_when], True
    else:
        guessed = False
    table = pd.DataFrame({str(key): codes[key] for key in keys}, index=range(ds.sizes[dim]))
    instance = (
        table.groupby(list(table), sort=False).ngroup().to_numpy()
        if keys
        else np.zeros(len(table), int)
    )
    instance = np.where((table < 0).all(axis=1) & bool(keys), -1, instance)
    own = [key for key in keys if ds.variables[key].attrs.get("cf_role") != "trajectory_id"]
    if times and own and not (by or guessed) and all(among(k, words.SHARED_KEYS) for k in own):
        instance = _by_cast(instance, _seconds(loaded.variables[str(times[0])]))
    instance[instance >= 0] = pd.factorize(instance[instance >= 0])[0]
    count = instance.max(initial=-1) + 1
    if guessed and count > max(1, ds.sizes[dim] / 2):
        raise MissingInputError(
            f"Nothing says which samples along {dim!r} belong to one profile. Name the variables "
            "that do, as in ",
            advice("to_profiles(by='profile_number').", "--to-profiles --by profile_number."),
        )

    index = _index(ds, dim, instance, count)
    on_levels, first = (
        xr.Variable((PROFILE, LEVEL), index),
        xr.Variable(PROFILE, index[:, :1].ravel()),
    )
    variables = {}
    for name, variable in ds.variables.items():
        if (
            name in codes
            and ((codes[name][index] == codes[name][index[:, :1]]) | (index < 0)).all()
        ):
            variable = _gathered(variable, dim, first)
        elif dim in variable.dims:
            variable = _gathered(variable, dim, on_levels)
        if name != dim or (
            variable.dtype.kind not in "iu" and not among(dim, words.POINT_DIMENSIONS)
        ):
            variables[name] = variable
    return _rebuilt(ds, variables)
