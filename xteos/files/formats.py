"""NetCDF and Zarr output. xarray encodes the variables and lays out the file; we fill it."""

import warnings
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.files.blocks import Corner, Sink, drain
from xteos.inputs.remembered import DERIVED

_FILL = 1e20


class _Deferring:
    """Stands in for xarray's writer, and keeps the lazy numbers back."""

    def __init__(self) -> None:
        self.deferred: list[tuple[Any, Any]] = []

    def add(self, source: Any, target: Any, region: Any = None) -> None:
        if hasattr(source, "dask") and source.ndim and source.size and source.dtype.kind in "biuf":
            self.deferred.append((source, target))
        else:
            target[...] = np.asarray(source)


def _evenly_chunked(ds: xr.Dataset) -> xr.Dataset:
    """Each block is then one chunk of the file."""
    ds = ds.copy()
    for variable in ds.variables.values():
        if variable.chunks and variable.size:
            variable.data = variable.data.rechunk(variable.data.chunksize)
    return ds


def _is_nan(fill: Any) -> bool:
    return fill is not None and fill != fill


def _in_32_bits(value: Any) -> Any:
    """The classic model has no unsigned or 64-bit integers, and no lists of text."""
    array = np.asarray(value)
    if array.dtype.kind == "U" and array.ndim:
        return " ".join(array.tolist())
    if array.dtype.kind not in "iub" or (array.dtype.kind == "i" and array.itemsize < 8):
        return value
    return array.astype("i4" if (abs(array.astype(float)) < 2**31).all() else "f8")[()]


def _for_the_classic_model(variable: xr.Variable) -> None:
    variable.attrs = {key: _in_32_bits(value) for key, value in variable.attrs.items()}
    stored = np.dtype(variable.encoding.get("dtype", variable.dtype))
    if variable.dtype.kind in "UO":
        variable.encoding["dtype"] = "S1"
        variable.encoding.pop("_FillValue", None)
    elif (
        variable.dtype.kind == "M"
        or stored.kind == "u"
        or (stored.kind == "i" and stored.itemsize == 8)
    ):
        is_small = (
            variable.dtype.kind in "iu"
            and not variable.chunks
            and _in_32_bits(variable.values).dtype == "i4"
        )
        variable.encoding["dtype"] = "i4" if is_small else "f8"


def to_netcdf(
    ds: xr.Dataset, path: Path, compress: bool, client: Any, progress: bool
) -> Counter[str]:
    """HDF5 would compress under its lock, so tasks do that, and hand it finished chunks."""
    import h5py
    from xarray.backends.locks import HDF5_LOCK

    ds, writer, fills = _evenly_chunked(ds), _Deferring(), {}
    for name, variable in ds.variables.items():
        _for_the_classic_model(variable)
        if variable.ndim and variable.size and variable.dtype.kind in "biuf":
            chunks = variable.data.chunksize if variable.chunks else variable.shape
            variable.encoding |= {"zlib": compress, "complevel": 1, "shuffle": compress}
            variable.encoding |= {"chunksizes": chunks, "contiguous": False, "fletcher32": False}
        is_result = DERIVED in variable.attrs and name not in ds.coords
        if variable.dtype.kind == "f" and (
            is_result or _is_nan(variable.encoding.get("_FillValue"))
        ):
            # NCO's arithmetic does not take NaN as missing. Lazy results are filled as they go by.
            fill, is_lazy = variable.dtype.type(_FILL), bool(variable.chunks and variable.size)
            if is_lazy and is_result:
                fills[name], variable.attrs = fill, variable.attrs | {"_FillValue": fill}
                variable.encoding.pop("_FillValue", None)
            else:
                variable.encoding["_FillValue"] = fill
    unlimited = [dim for dim in ds.encoding.get("unlimited_dims", ()) if dim in ds.dims]
    ds.attrs = {key: _in_32_bits(value) for key, value in ds.attrs.items()}
    with xr.backends.NetCDF4DataStore.open(str(path), mode="w") as store:
        ds.dump_to_store(store, writer=writer, unlimited_dims=unlimited)

    def put(stored: Any, chunk: bytes, corner: Corner) -> None:
        with HDF5_LOCK:  # h5py and netCDF4, which reads the inputs, may share one HDF5
            stored.id.write_direct_chunk(corner, chunk)

    with h5py.File(path, "r+") as file:
        sinks = []
        for source, target in writer.deferred:
            name = target.variable_name
            stored = file.get(f"_nc4_non_coord_{name}") or file[name]
            if stored.shape != source.shape:
                stored.resize(source.shape)
            # The file says how it is filtered: times, for one, are numbers only once encoded.
            if stored.chunks is None or stored.chunks != source.chunksize:
                values = np.asarray(source)
                stored[...] = (
                    np.where(np.isnan(values), fills[name], values) if name in fills else values
                )
                continue
            filters = (stored.chunks, stored.dtype.str, stored.shuffle, bool(stored.compression))
            encode = partial(_filtered, *filters)
            sinks.append(Sink(source, name, fills.get(name), encode, partial(put, stored)))
        return drain(sinks, client, progress)


def _filtered(
    shape: Corner, dtype: str, shuffle: bool, deflate: bool, block: Array, corner: Corner
) -> Any:
    """A chunk as HDF5's shuffle and deflate filters would leave it."""
    from isal import isal_zlib

    if block.shape != shape:
        block = np.pad(block, [(0, n - m) for n, m in zip(shape, block.shape, strict=True)])
    octets = np.ascontiguousarray(block, dtype).reshape(-1, 1).view(np.uint8)
    if shuffle:
        octets = np.ascontiguousarray(octets.T)
    return isal_zlib.compress(octets.ravel().data, 1) if deflate else octets.ravel()


def to_zarr(
    ds: xr.Dataset, path: Path, compress: bool, client: Any, progress: bool
) -> Counter[str]:
    import zarr

    ds, writer = _evenly_chunked(ds), _Deferring()
    if not compress:
        key = "compressor" if zarr.__version__.startswith("2.") else "compressors"
        for variable in ds.variables.values():
            variable.encoding[key] = None
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="zarr")  # on parts of the format not yet standard
        warnings.filterwarnings("ignore", message=".*(Zarr [Vv]3|Zarr format 3)")
        with xr.backends.ZarrStore.open_group(str(path), mode="w-") as store:
            ds.dump_to_store(store, writer=writer)
        zarr.consolidate_metadata(str(path))
    sinks = [
        Sink(s, target.basename, None, partial(_into, target)) for s, target in writer.deferred
    ]
    return drain(sinks, client, progress)


def _into(target: Any, block: Array, corner: Corner) -> None:
    target[tuple(slice(at, at + n) for at, n in zip(corner, block.shape, strict=True))] = block
