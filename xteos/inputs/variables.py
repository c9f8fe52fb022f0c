"""Reading single variables, whatever wraps or encodes them. Nothing here computes a dask array."""

import re
from collections.abc import Hashable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import TeosError, advice
from xteos.inputs.roles import Role
from xteos.inputs.vocabulary import LETTERS, TIME_DIMENSIONS, among, tidy
from xteos.private import block_of, held

_LONGEST_ATTRIBUTE = 10_000  # characters; the rest is not read
_PACKING = ("scale_factor", "add_offset", "_FillValue", "missing_value", "_Unsigned")


def attribute(variable: xr.Variable | xr.Dataset, name: str) -> str:
    """The text of an attribute, which xarray may have moved to the encoding."""
    value = variable.attrs.get(name, variable.encoding.get(name))
    if value is None:
        value = variable.attrs.get(_spelt(tuple(variable.attrs), name), "")
    text = value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value)
    return text[:_LONGEST_ATTRIBUTE].strip()


@lru_cache(maxsize=4096)
def _spelt(keys: tuple[Hashable, ...], name: str) -> Hashable:
    return next((key for key in keys if tidy(key) == name.lower()), "")


def find(ds: xr.Dataset, name: str) -> Hashable | None:
    """The variable of this name, in any case."""
    if name in ds.variables:
        return name
    return next((key for key in ds.variables if tidy(key) == name.lower()), None)


def is_quantity(value: Any) -> bool:
    """Whether this is a pint quantity, of any registry."""
    return type(value).__name__ == "Quantity" and hasattr(value, "magnitude")


def _quantity_in(variable: xr.Variable) -> Any:
    values = held(variable)
    return values if is_quantity(values) else None


def pint_units(units: Any, role: Role | None = None) -> str:
    """pint cancels kg/kg, so its "dimensionless" mass fraction is not the "1" of a file."""
    if units.dimensionless and format(units, "D") in ("", "dimensionless"):
        return "kg/kg" if role and role.measure == "salinity" and role.name != "SP" else "1"
    return format(units, "D")


def units_of(variable: xr.Variable, role: Role | None = None) -> str:
    """The units as text; empty if there are none."""
    quantity = _quantity_in(variable)
    units = variable.attrs.get("units") if quantity is None else quantity.units
    if hasattr(units, "dimensionality"):  # pint-xarray leaves a Unit on index coordinates too
        return pint_units(units, role)
    return attribute(variable, "units") or attribute(variable, "unit")


def plain(variable: xr.Variable) -> xr.Variable:
    """The values without pint's wrapper, and unpacked if the file was opened without that."""
    quantity = _quantity_in(variable)
    if quantity is not None:
        variable = xr.Variable(variable.dims, quantity.magnitude, variable.attrs)
    variable = without_pandas(variable).to_base_variable()
    packing = {key: variable.attrs[key] for key in _PACKING if key in variable.attrs}
    if not packing or variable.dtype.kind not in "iuf":
        return variable
    packed = xr.Dataset({"packed": xr.Variable(variable.dims, variable.data, packing)})
    return xr.decode_cf(packed).variables["packed"]


def as_words(variable: xr.Variable) -> xr.Variable:
    """Text that was opened undecoded has a last dimension of letters. This joins them."""
    last = variable.dims[-1:]
    if variable.dtype.kind not in "SO" or not (last and re.search(LETTERS, tidy(last[0]))):
        return variable
    words: xr.Variable = xr.apply_ufunc(
        _joined,
        variable,
        input_core_dims=[last],
        dask="parallelized",
        output_dtypes=[f"S{variable.shape[-1]}"],
        dask_gufunc_kwargs={"allow_rechunk": True},
        keep_attrs=True,
    )
    return words


def _joined(letters: Array) -> Array:
    letters = np.ascontiguousarray(np.where(pd.isna(letters), b" ", letters), "S1")
    return letters.view(f"S{letters.shape[-1]}")[..., 0]


def without_pandas(variable: xr.Variable) -> xr.Variable:
    """pandas' own kinds of array as NumPy's: missing numbers as NaN, intervals as their middles."""
    if isinstance(variable.dtype, np.dtype):
        return variable
    values = pd.Index(variable.to_index() if variable.ndim == 1 else np.ravel(variable.values))
    if isinstance(values, pd.CategoricalIndex):
        values = pd.Index(np.asarray(values))
    values = values.mid if isinstance(values, pd.IntervalIndex) else values
    kind = (
        float if values.dtype.kind in "iufb" else "M8[ns]" if values.dtype.kind == "M" else object
    )
    array = values.to_numpy(kind) if kind == "M8[ns]" else values.to_numpy(kind, na_value=np.nan)
    return xr.Variable(variable.dims, array.reshape(variable.shape), variable.attrs)


def numeric(variable: xr.Variable, label: str) -> xr.Variable:
    variable = without_pandas(variable)
    if variable.dtype.kind not in "iufb":
        raise TeosError(
            f"{label} holds {variable.dtype} values, not real numbers. ",
            advice("Convert it with .astype(float), or name another variable.", "Name another."),
        )
    variable = plain(variable)
    if library := _foreign_library(held(variable)):
        raise TeosError(
            f"{label} is a {library} array, and xteos computes only on NumPy and dask arrays. "
            "Convert the dataset with .as_numpy(), and chunk that with dask if it should be lazy."
        )
    return variable


def _foreign_library(values: Any) -> str:
    library = type(values).__module__.partition(".")[0]
    if library == "dask":
        return _foreign_library(block_of(values))
    is_array = hasattr(values, "__array_namespace__") or hasattr(values, "__array_function__")
    is_ours = isinstance(values, np.ndarray | np.generic) or library == "xarray"
    return library if is_array and not is_ours else ""


def is_lazy(variable: xr.Variable) -> bool:
    # Variable.chunks is slow enough to show in the time of a small call.
    return not isinstance(held(variable), np.ndarray) and variable.chunks is not None


def rechunked(variable: xr.Variable, chunks: Mapping[Hashable, Any]) -> xr.Variable:
    """Variable.chunk would compute a lazy array of objects, such as flags, to look for dates."""
    if variable.chunks is None:
        return variable.chunk(chunks)
    by_axis = {variable.get_axis_num(dim): cuts for dim, cuts in chunks.items()}
    return variable.copy(deep=False, data=variable.data.rechunk(by_axis))


def in_memory_range(variable: xr.Variable) -> tuple[float, float] | None:
    """The extremes, if they can be had without computing."""
    if variable.chunks is not None or variable.size == 0:
        return None
    values = variable.values
    return float(np.fmin.reduce(values, axis=None)), float(np.fmax.reduce(values, axis=None))


def is_time(ds: xr.Dataset, dim: Hashable) -> bool:
    if among(dim, TIME_DIMENSIONS):
        return True
    variable = ds.variables.get(dim)
    return variable is not None and holds_time(variable)


def holds_time(variable: xr.Variable) -> bool:
    return (
        variable.dtype.kind in "Mm"
        or tidy(attribute(variable, "axis")) == "t"
        or tidy(attribute(variable, "standard_name")) == "time"
        or " since " in attribute(variable, "units")
    )
