"""Results, with all else that they need to make a CF file by themselves."""

import math
import re
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from itertools import compress

import xarray as xr

from xteos._version import __version__
from xteos.errors import TeosError
from xteos.grid.grid import Grid
from xteos.inputs import vocabulary as words
from xteos.inputs.placement import ragged_links
from xteos.inputs.remembered import DERIVED
from xteos.inputs.sources import Source
from xteos.inputs.variables import attribute
from xteos.inputs.vocabulary import among, tidy
from xteos.producers import names_for

_CF_VERSION = "CF-1.11"  # the first with units_metadata
_REFERENCES = (
    "bounds",
    "climatology",
    "grid_mapping",
    "cell_measures",
    "formula_terms",
    "ancillary_variables",
    "compress",
)
_STRUCTURE = ("cf_role", "sample_dimension", "instance_dimension")
_CREDIT = (
    "institution",
    "source",
    "references",
    "license",
    "licence",
    "acknowledgement",
    "acknowledgment",
    "citation",
    "featureType",
)
_KEPT_ENCODING = (
    "dtype",
    "units",
    "calendar",
    "_FillValue",
    "missing_value",
    "char_dim_name",
    *_REFERENCES,
)
_REAL_CALENDARS = ("", "standard", "gregorian", "proleptic_gregorian", "julian")
_LARGEST_CHUNK = 2**23  # points; formats and their codecs have limits near 2 GB


def whereabouts(grid: Grid) -> dict[Hashable, xr.Variable]:
    """When, where and by what the samples were taken, which files often hold as mere data."""
    ds, finder = grid.ds, grid.finder
    listed = f"{words.PROFILE_KEYS} {words.IDENTIFIERS} {words.TIME_DIMENSIONS} {names_for('date')}"
    found = {
        name: variable
        for name, variable in ds.variables.items()
        if among(name, listed)
        or attribute(variable, "standard_name") == "time"
        or (variable.ndim < 2 and name not in ds.coords and re.match(words.TIME_NAME, tidy(name)))
    }
    for group in ("lat", "lon", "vertical"):
        with suppress(TeosError):
            source = grid.column.samples() if group == "vertical" else finder.source(group)
            name = source.candidate.name
            is_placed = source.dims != source.candidate.dims and not ragged_links(ds)
            if name in ds.xindexes and is_placed and source.formula is None:
                found[f"{name}_of_sample"] = _as_used(source)
            elif name in ds.data_vars and any(c.name == name for c in finder.candidates(group)):
                found[name] = (
                    _as_used(source) if is_placed or source.adjusted else ds.variables[name]
                )
    return found


def other_positions(grid: Grid) -> list[Hashable]:
    """Those of other points than the samples', which a reader might take for theirs."""
    others = []
    for group in ("lat", "lon"):
        with suppress(TeosError):
            own = grid.finder.source(group).candidate.name
            found = (c.name for c in grid.finder.found[group] if DERIVED not in c.variable.attrs)
            others += [name for name in found if name != own and name not in grid.ds.dims]
    return others


def _as_used(source: Source) -> xr.Variable:
    """On the samples' dimensions; and for Argo, raw or adjusted as the results have it."""
    stated = source.candidate.variable.attrs
    attrs = {
        k: stated[k] for k in ("standard_name", "long_name", "units", "positive") if k in stated
    }
    values = source.stored.values
    if source.adjusted and source.mode:
        values = source.adjusted.values.where(source.mode.values == 1, values)
    fill = {"_FillValue": math.nan} if values.dtype.kind == "f" else {}
    return xr.Variable(values.dims, values.data, attrs, fill)


def standalone(
    ds: xr.Dataset, names: Iterable[Hashable], carried: Mapping[Hashable, xr.Variable], command: str
) -> xr.Dataset:
    names, encoding = list(names), ds.encoding
    ds = ds.assign_coords(
        {name: v for name, v in carried.items() if name not in names and name not in ds.xindexes}
    )
    dims = {dim for name in names for dim in ds.variables[name].dims}
    links = [
        v
        for v in ds.variables.values()
        if {attribute(v, "sample_dimension"), *v.dims} & dims
        and any(k in v.attrs for k in _STRUCTURE[1:])
    ]
    dims |= {dim for v in links for dim in (*v.dims, attribute(v, "instance_dimension"))}
    kept = [*names] + [
        name
        for name, variable in ds.variables.items()
        if name not in names
        and set(variable.dims) <= dims
        and (name in ds.coords or any(key in variable.attrs for key in _STRUCTURE))
    ]
    external = []
    for name in kept:  # which grows as references are found
        variable = ds.variables[name]
        for key, other in [
            *((None, dim) for dim in variable.dims),
            *((k, named) for k in _REFERENCES for named in _named(variable, k)),
        ]:
            if other in ds.variables and other not in kept and "/" not in str(other):
                kept.append(other)
            elif other not in ds.variables and key == "cell_measures":
                external.append(str(other))
    result = xr.Dataset(
        {name: _for_writing(ds.variables[name], name in names, name in ds.dims) for name in kept}
    )
    for variable in result.variables.values():
        if (bounds := attribute(variable, "bounds")) in result.variables:
            result.variables[bounds].encoding |= {"_FillValue": None, "coordinates": None}
        elif bounds:
            variable.attrs.pop("bounds", None)
    stamp = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ} {command} (xteos {__version__})"
    result.attrs = {
        "Conventions": _CF_VERSION,
        "title": f"TEOS-10 {', '.join(map(str, names))}",
        **{key: ds.attrs[key] for key in _CREDIT if key in ds.attrs},
        "history": "\n".join(filter(None, [str(ds.attrs.get("history", "")), stamp])),
        **({"external_variables": " ".join(dict.fromkeys(external))} if external else {}),
    }
    result = result.set_coords([name for name in kept if name in ds.coords])
    # The classic model allows one record dimension, and only in the first place.
    records = [d for d in encoding.get("unlimited_dims", ()) if d in result.dims]
    is_first = (all(d not in v.dims[1:] for v in result.variables.values()) for d in records)
    result.encoding = {"unlimited_dims": list(compress(records, is_first))[:1]}
    return result


def _named(variable: xr.Variable, key: str) -> list[str]:
    text = attribute(variable, key)
    return re.findall(r"[^\s:]+", text if key == "grid_mapping" else re.sub(r"\S+:", "", text))


def _for_writing(variable: xr.Variable, is_result: bool, is_index: bool) -> xr.Variable:
    """Without the storage settings of the file that it came from, and with equal chunks."""
    variable = variable.copy(deep=False)
    encoding = {key: value for key, value in variable.encoding.items() if key in _KEPT_ENCODING}
    if {"scale_factor", "add_offset"} & variable.encoding.keys():
        # Another file's values may not fit the packing of the first.
        encoding = {key: value for key, value in encoding.items() if key in _REFERENCES}
        variable.attrs = {k: v for k, v in variable.attrs.items() if not k.startswith("valid_")}
    if is_index:
        encoding.pop("missing_value", None)
    if is_index or not (is_result or "_FillValue" in encoding or "missing_value" in encoding):
        encoding["_FillValue"] = None
    elif "_FillValue" in encoding:
        encoding.pop("missing_value", None)
    if (
        " since " in attribute(variable, "units")
        and attribute(variable, "calendar") in _REAL_CALENDARS
    ):
        variable.attrs.setdefault("units_metadata", "leap_seconds: unknown")
    if variable.dtype.kind == "O":
        variable = variable.compute()  # xarray must see strings to know their type
    if variable.chunks is not None and variable.size:
        sizes = [max(cuts) for cuts in variable.chunks]
        for axis in range(variable.ndim):
            sizes[axis] = max(sizes[axis] // math.ceil(math.prod(sizes) / _LARGEST_CHUNK), 1)
        variable = variable.chunk(dict(zip(variable.dims, sizes, strict=True)))
    variable.encoding = encoding
    return variable
