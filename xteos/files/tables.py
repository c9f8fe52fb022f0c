"""Writes results as a table of comma-separated values, a chunk at a time."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from xteos.errors import TeosError
from xteos.inputs.placement import placed
from xteos.inputs.remembered import DERIVED
from xteos.inputs.variables import attribute

_ROWS_AT_ONCE = 2**20
# A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first.
_FORMULA_STARTS = ("=", "+", "-", "@")


def write(ds: xr.Dataset, path: Path) -> Counter[str]:
    """Gives the number of values in each result."""
    counts = Counter[str]()
    results = [v for v in ds.data_vars.variables.values() if DERIVED in v.attrs]
    widest = max(results, key=lambda variable: variable.ndim)
    if any(not set(result.dims) <= set(widest.dims) for result in results):
        shapes = " and ".join(dict.fromkeys(str(result.dims) for result in results))
        raise TeosError(
            f"Results on {shapes} do not make one table. Write them to separate files; for "
            "Nsquared, --at levels also serves."
        )
    ds = ds.assign_coords({d: range(n) for d, n in widest.sizes.items() if d not in ds.variables})
    # Each sample of a ragged array gets the position and the time of its profile.
    ds = ds.assign_coords(
        {
            name: _on_rows(ds, ds.variables[name], widest)
            for name in ds.coords
            if name not in ds.xindexes
        }
    )
    names = [
        name
        for name in dict.fromkeys([*widest.dims, *ds.coords, *ds.data_vars])
        if set(ds.variables[name].dims) <= set(widest.dims)
        and (name in ds.coords or DERIVED in ds.variables[name].attrs)
    ]
    columns = xr.Dataset({name: _with_dates(ds.variables[name]) for name in names})
    header = [_header(name, columns.variables[name]) for name in names]
    with open(path, "w", encoding="utf-8", newline="") as file:
        pd.DataFrame(columns=header).to_csv(file, index=False)
        for part in _slabs(widest):
            slab = columns.isel(part).compute()
            sizes = {dim: slab.sizes[dim] for dim in widest.dims}
            cells = {
                i: _cells(slab.variables[name].set_dims(sizes)) for i, name in enumerate(names)
            }
            pd.DataFrame(cells).to_csv(file, index=False, header=False)
            for name in slab.keys() & ds.data_vars.keys():
                # One on fewer dimensions comes again in each slab along those that it lacks.
                if not any(at.start for dim, at in part.items() if dim not in slab[name].dims):
                    counts[str(name)] += int(slab[name].count())
    return counts


def _on_rows(ds: xr.Dataset, variable: xr.Variable, rows: xr.Variable) -> xr.Variable:
    moved = placed(ds, variable.to_base_variable(), set(rows.dims))
    moved.attrs = variable.attrs
    return moved


def _slabs(variable: xr.Variable) -> Iterator[dict[Any, slice]]:
    """In the order of the rows."""
    cuts, room = {}, _ROWS_AT_ONCE
    for dim, size in reversed(list(variable.sizes.items())):
        step = max(min(size, room), 1)
        cuts[dim] = [slice(start, start + step) for start in range(0, size, step)]
        room = math.floor(room / max(size, 1))
    for slices in product(*(cuts[dim] for dim in variable.dims)):
        yield dict(zip(variable.dims, slices, strict=True))


def _with_dates(variable: xr.Variable) -> xr.Variable:
    variable = variable.to_base_variable()
    if " since " in attribute(variable, "units"):
        with suppress(ValueError, OverflowError):
            return xr.decode_cf(xr.Dataset({"time_": variable.compute()})).variables["time_"]
    return variable


def _header(name: object, variable: xr.Variable) -> str:
    units = variable.attrs.get("units")
    return _as_text(f"{name} ({units})" if units else str(name))


def _cells(variable: xr.Variable) -> Any:
    values = variable.values.ravel()
    if values.dtype.kind not in "OSU":
        return values
    numbers, distinct = pd.factorize(values)
    return pd.Series([*map(_as_text, distinct), ""]).to_numpy()[numbers]


def _as_text(value: object) -> str:
    text = value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value)
    text = text.replace("\0", "").replace("\r", " ").strip()
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
