"""Several tables as one, in which each row knows its file."""

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import xarray as xr

from xteos.errors import TeosError, warn
from xteos.files.joining import misfit, name_of
from xteos.files.text.reading import FILE, ROW
from xteos.inputs.finder import Finder
from xteos.inputs.roles import GROUPS
from xteos.inputs.sources import Source
from xteos.inputs.variables import units_of

_BLANKS: dict[str, Any] = {"O": "", "U": "", "M": np.datetime64("NaT", "ns")}


def _inputs(ds: xr.Dataset) -> dict[str, Source]:
    finder, found = Finder(ds, {}), {}
    for group in filter(finder.has, GROUPS):
        with suppress(TeosError):
            found[group] = finder.source(group)
    return found


def _as_in(ds: xr.Dataset, own: Source, first: xr.Dataset, theirs: Source) -> xr.Dataset:
    """With one input under the name and in the units that an earlier file has for it."""
    old, new = own.candidate.name, theirs.candidate.name
    flags = [[one.name for one in source.stored.flags] for source in (own, theirs)]
    if own.role != theirs.role or (old != new and (new in ds.variables or flags[0] != flags[1])):
        raise misfit(ds, first, f"its {own.role.description} is {old!r}, and not {new!r}")
    variable = ds.variables[old].copy(deep=False)
    if own.conversion != theirs.conversion:
        (scale, offset), wanted = own.conversion, theirs.conversion
        variable = (variable * scale + offset - wanted.offset) / wanted.scale
    variable.attrs = dict(first.variables[new].attrs)
    return ds.drop_vars([old]).assign({new: variable})


def end_to_end(parts: Sequence[xr.Dataset]) -> xr.Dataset:
    inputs, tables = [_inputs(part) for part in parts], list(parts)
    for group in GROUPS:
        having = [n for n, found in enumerate(inputs) if group in found]
        for n in having[1:]:
            tables[n] = _as_in(
                tables[n], inputs[n][group], parts[having[0]], inputs[having[0]][group]
            )
        if having and (
            lacking := [p for p, one in zip(parts, inputs, strict=True) if group not in one]
        ):
            what = inputs[having[0]][group].role.description
            more = f" and {len(lacking) - 1} more" * (len(lacking) > 1)
            warn(f"Found no {what} in {name_of(lacking[0])}{more}, so those rows have none.")
    variables = {}
    for name in dict.fromkeys(name for table in tables for name in table.variables if name != FILE):
        own = [table.variables[name] for table in tables if name in table.variables]
        if len({*map(units_of, own)} - {""}) > 1:
            warn(f"{name!r} is left out, since its units differ between the files.")
            continue
        kinds = {one.dtype.kind for one in own if one.notnull().any()}
        kind = "f" if kinds <= {*"biuf"} else "M" if kinds == {"M"} else "O"
        pieces = []
        for table in tables:
            one = table.variables.get(name)
            values = (
                one.values if one is not None and one.notnull().any() else _BLANKS.get(kind, np.nan)
            )
            values = np.asarray(values).astype(str).astype(object) if kind == "O" else values
            pieces.append(np.broadcast_to(values, table.sizes[ROW]))
        attrs = {key: value for one in own[::-1] for key, value in one.attrs.items()}
        variables[name] = xr.Variable(ROW, np.concatenate(pieces), attrs)
    paths = [name_of(part) for part in parts]
    names = [os.path.basename(path) for path in paths]
    files = np.array(names if len({*names}) == len(names) else paths, object)
    # A file with a position for each row may hold several casts.
    is_one = all(
        FILE in part.coords or part.attrs["featureType"] != "point" or _stays(found)
        for part, found in zip(parts, inputs, strict=True)
    )
    role = {"cf_role": "profile_id" if is_one else "trajectory_id"}
    variables[FILE] = xr.Variable(ROW, files.repeat([part.sizes[ROW] for part in parts]), role)
    return xr.Dataset(variables, attrs=parts[0].attrs | {"featureType": "point"})


def _stays(inputs: dict[str, Source]) -> bool:
    places = (inputs[group].stored.values for group in ("lat", "lon") if group in inputs)
    return not any(place.max() > place.min() for place in places)
