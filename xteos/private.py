"""The private names of xarray and dask that xteos uses, each with a fallback.

numba's are in engine/jit.py, which has its own fallback.
"""

from functools import cache
from typing import Any

import numpy as np
import xarray as xr


def held(variable: xr.Variable) -> Any:
    """The array, without reading it from its file as `Variable.data` would."""
    try:
        return variable._data
    except AttributeError:
        return variable.data


def block_of(array: Any) -> Any:
    """An empty array of the kind that a dask array's chunks are."""
    return getattr(array, "_meta", np.empty(0))


@cache
def netcdf_lock() -> Any:
    """The C library is not thread-safe, and xarray holds this lock for every call to it.

    Its own readers take a second one too, which in older releases can deadlock against a writer.
    """
    try:
        from xarray.backends.locks import NETCDFC_LOCK
    except ImportError:
        from dask.utils import SerializableLock

        return SerializableLock("xteos-netcdf")
    return NETCDFC_LOCK
