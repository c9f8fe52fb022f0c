"""Many files as one lazy Dataset."""

import math
import os
import uuid
import weakref
from collections.abc import Hashable, Iterable, Mapping
from contextlib import ExitStack, suppress
from typing import Any

import xarray as xr

from xteos.errors import Keyword, TeosError, quoted
from xteos.files import locations, sizes
from xteos.files.argo import open_argo
from xteos.files.argo_file import LEVELS, PROFILES
from xteos.files.locations import Path
from xteos.files.merging import merged
from xteos.files.single import IS_TABLE, opened
from xteos.files.text.casts import end_to_end
from xteos.inputs.variables import attribute

__all__ = ["open_dataset"]

_CHUNK_POINTS = 2**22
_SMALL = 2**12  # points


def open_dataset(
    paths: Path | Iterable[Path],
    *,
    chunks: Mapping[Hashable, int] | None = None,
    group: str | None = None,
    decode_times: bool | None = None,
) -> xr.Dataset:
    """Open a run of many files, or one, as a lazy Dataset with the files' own names and units.

    Files are joined in time and merged across variables, in any order. Grid and static files join
    in, and each staggered grid keeps its own position. Files that disagree on an input are refused
    by name. Compressed NetCDF-4 is inflated on every core, to the same values as xarray's.
    Tables of text are read at once, end to end along ``row``.

    Parameters
    ----------
    paths
        A path, a URL or a pattern, or a list of those: NetCDF files, Zarr stores or text tables.
    chunks
        Sizes by dimension, with −1 for a whole one. Others follow the chunks on disk.
    group
        The group that holds the data.
    decode_times
        Whether times become dates. By default they do where they can.

    Examples
    --------
    >>> run = xteos.open_dataset(["*_grid_T.nc", "*_grid_V.nc", "mesh_mask.nc"])  # doctest: +SKIP
    """
    ds = open_files(locations.expanded(paths), chunks or {}, group)
    if decode_times is False:
        return ds
    with suppress(*(() if decode_times else (ValueError, OverflowError))):
        how = {"concat_characters": False, "mask_and_scale": False, "decode_coords": False}
        dated = xr.decode_cf(ds, decode_timedelta=False, **how)  # type: ignore[arg-type]
        dated.encoding = ds.encoding
        return dated
    return ds


class _Copies:
    """Keeps the copies of remote files until the dataset is closed, or the process ends."""

    def __init__(self) -> None:
        self.stack = ExitStack()
        self._finalizer = weakref.finalize(_Copies, self.stack.close)

    def __call__(self) -> None:
        self._finalizer()

    def __reduce__(self) -> tuple[Any, ...]:
        return _Copies, ()  # a worker has nothing to remove


def open_files(
    paths: Iterable[str],
    chunks: Mapping[Hashable, int],
    group: str | None = None,
    scratch: os.PathLike[str] | None = None,
) -> xr.Dataset:
    """With times as numbers. Copies of remote files are kept in `scratch`."""
    if not isinstance(chunks, Mapping):
        raise TeosError(Keyword("chunks"), f" takes sizes by dimension, not {quoted(chunks)}.")
    paths, copies = list(dict.fromkeys(paths)), _Copies()
    try:
        first = opened(paths[0], group, copies.stack, scratch)
        if paths[1:] and "PRES" in first and first["PRES"].dims == (PROFILES, LEVELS):
            ds = open_argo(paths)
        else:
            parts = [first, *(opened(path, group, copies.stack, scratch) for path in paths[1:])]
            ds = _together(parts, chunks)
        for dim in chunks.keys() - ds.dims:
            listed = ", ".join(map(str, ds.dims))
            raise TeosError(
                Keyword("chunks"), f" names {quoted(dim)}, but the dimensions are {listed}."
            )
    except BaseException:
        copies()
        raise
    ds = ds.copy()
    for variable in ds.variables.values():
        if variable.chunks and (cuts := {d: n for d, n in chunks.items() if d in variable.dims}):
            variable.data = variable.chunk(cuts).data
    ds.set_close(copies)
    return ds


def _together(parts: list[xr.Dataset], chunks: Mapping[Hashable, int]) -> xr.Dataset:
    tables = [part for part in parts if part.encoding.pop(IS_TABLE, False)]
    if not tables:
        return merged(parts, lambda part: _chunked(part, chunks))
    if len(tables) < len(parts):
        raise TeosError(f"{tables[0].encoding['source']} is a table, and joins only other tables.")
    ds = end_to_end(tables) if tables[1:] else tables[0]
    return ds.chunk({dim: size for dim, size in chunks.items() if dim in ds.dims}) if chunks else ds


def _chunked(ds: xr.Dataset, wanted: Mapping[Hashable, int]) -> xr.Dataset:
    """Chunks of a few million points that follow those on disk, unless the caller chooses.

    Small companions of the data, such as bounds, stay in memory, where they can be tested at once.
    """
    chunks, token, ds = dict(wanted), uuid.uuid4().hex, ds.copy()
    by_size = sorted(ds.variables.items(), key=lambda item: -item[1].size)
    is_data = (v for name, v in by_size if name in ds.data_vars and "bounds" not in str(name))
    data_dims = {*next(is_data, xr.Variable((), 0)).dims}
    bounds = {attribute(variable, "bounds") for variable in ds.variables.values()}
    for name, variable in by_size:
        is_companion = (
            name in bounds or not data_dims <= {*variable.dims} or variable.dtype.kind == "O"
        )
        if name in ds.xindexes or not variable.ndim or variable.chunks:
            continue
        if variable.size <= _SMALL and (is_companion or not variable.size):
            variable.load()
            continue
        chunks = _merged_chunks(variable, chunks) | chunks
        sizes.check_chunks(name, variable.sizes, chunks)
        own = {dim: chunks[dim] for dim in variable.dims}
        variable.data = variable.chunk(own, name=f"open-{name}-{token}").data
    return ds


def _merged_chunks(variable: xr.Variable, fixed: Mapping[Hashable, int]) -> dict[Hashable, int]:
    """Whole chunks of the file, joined along the innermost dimensions first."""
    on_disk = variable.encoding.get("preferred_chunks", {})
    if math.prod(on_disk.values()) > 8 * _CHUNK_POINTS:
        on_disk = {}
    stated = {dim: fixed.get(dim, on_disk.get(dim, 1)) for dim in variable.dims}
    chunks = {d: n if stated[d] < 0 else min(stated[d], n) for d, n in variable.sizes.items()}
    for dim, size in reversed(list(variable.sizes.items())):
        if dim not in fixed:
            units = -(-size // chunks[dim])
            pieces = -(-units // max(_CHUNK_POINTS // math.prod(chunks.values()), 1))
            chunks[dim] = min(chunks[dim] * -(-units // pieces), size)
    return chunks
