"""The values that a variable's own attributes rule out. All are in its unpacked units."""

import math
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array

# No salinity or temperature, in any unit, has limits this far from 0.
_ONLY_PACKED = 400


def _numbers(value: Any) -> Array:
    try:
        numbers = np.ravel(value.replace(",", " ").split() if isinstance(value, str) else value)
        return numbers if numbers.dtype.kind in "iuf" else numbers.astype(float)
    except (TypeError, ValueError):
        return np.empty(0)


def _packing(variable: xr.Variable) -> tuple[float, float, np.dtype[Any]] | None:
    """The scale, the offset and the stored type, whether xarray has unpacked the values or not."""
    for stated, dtype in (
        (variable.attrs, variable.dtype),
        (variable.encoding, variable.encoding.get("dtype", variable.dtype)),
    ):
        if "scale_factor" in stated or "add_offset" in stated:
            scale, offset = (
                float([*_numbers(stated.get(key, usual)), usual][0])
                for key, usual in (("scale_factor", 1), ("add_offset", 0))
            )
            return scale, offset, np.dtype(dtype)
    return None


def valid_range(variable: xr.Variable) -> tuple[float, float] | None:
    stated = [_numbers(variable.attrs.get(key, ())) for key in ("valid_min", "valid_max")]
    if (both := _numbers(variable.attrs.get("valid_range", ()))).size == 2:
        stated = [both[:1], both[1:]]
    given = [limit for limit in stated if limit.size == 1 and np.isfinite(limit[0])]
    if not given:
        return None
    low, high = (
        float(limit[0]) if limit.size == 1 and np.isfinite(limit[0]) else unbounded
        for limit, unbounded in zip(stated, (-math.inf, math.inf), strict=True)
    )
    are_large = any(abs(float(limit[0])) > _ONLY_PACKED for limit in given)
    are_integers = all(limit.dtype.kind in "iu" for limit in given)
    packing = _packing(variable)
    # Some producers state unpacked limits, against CF. The limits' type or size tells.
    if packing and (are_large or (are_integers and given[0].dtype == packing[2])):
        low, high = sorted(packing[0] * end + packing[1] for end in (low - 0.5, high + 0.5))
    elif are_large and are_integers and variable.dtype.kind == "f":
        return None  # packed limits that have outlived their packing, as after a mean
    # A value on the limit may have been rounded to single precision.
    return (low - 2e-7 * abs(low), high + 2e-7 * abs(high)) if low < high else None


def unwritten(variable: xr.Variable) -> tuple[float, float] | None:
    """NetCDF's default fill value once unpacked, and half a step: it can look like water."""
    packing, declared = _packing(variable), {*variable.attrs, *variable.encoding}
    if not packing or declared & {"_FillValue", "missing_value", "_Unsigned"}:
        return None
    scale, offset, dtype = packing
    if dtype.kind not in "iu" or dtype.itemsize not in (2, 4):
        return None
    fill = np.iinfo(dtype).min + 1 if dtype.kind == "i" else np.iinfo(dtype).max
    value = scale * fill + offset
    return value, max(abs(scale) / 2, 2e-7 * abs(value))
