"""One variable of one file, read on demand. It holds no handle and no cache, and pickles."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from xarray.backends import BackendArray
from xarray.core import indexing

from xteos.engine.layout import Array, Shape
from xteos.engine.octets import UNSHUFFLE, unshuffle
from xteos.errors import TeosError
from xteos.files import locations
from xteos.files.integrity import reason
from xteos.private import netcdf_lock

_DEFLATE, _SHUFFLE, _CHECKSUM = 1, 2, 3  # HDF5's numbers for its filters


@contextmanager
def _naming(location: str, name: object) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # each library has kinds of its own
        cause = "it is damaged" if "HDF error" in str(error) else locations.shown(reason(error))
        raise TeosError(
            f"Cannot read {name!r} from {locations.shown(location)}: {cause}."
        ) from error


class _Lazy(BackendArray):
    shape: Shape

    def __getitem__(self, key: Any) -> Any:
        return indexing.explicit_indexing_adapter(
            key, self.shape, indexing.IndexingSupport.BASIC, self._read
        )

    def _read(self, key: tuple[Any, ...]) -> Array:
        raise NotImplementedError

    def as_variable(self, like: xr.Variable) -> xr.Variable:
        return xr.Variable(like.dims, indexing.LazilyIndexedArray(self), like.attrs, like.encoding)


class InStore(_Lazy):
    """A Zarr store's variable, whose failures name the store."""

    def __init__(self, location: str, name: object, variable: xr.Variable) -> None:
        self.location, self.name, self.variable = location, name, variable
        self.shape, self.dtype = variable.shape, variable.dtype

    def _read(self, key: tuple[Any, ...]) -> Array:
        with _naming(self.location, self.name):
            return np.asarray(self.variable[key].values)


@dataclass(frozen=True)
class InFile(_Lazy):
    """A NetCDF variable's values as they are stored, with nothing decoded."""

    location: str
    stamp: Any  # what changes with the file's contents
    group: str
    name: str
    shape: Shape
    dtype: np.dtype[Any]
    is_chunked: bool

    def _read(self, key: tuple[Any, ...]) -> Array:
        with _naming(self.location, self.name):
            if not locations.is_url(self.location) and stamp_of(self.location) != self.stamp:
                raise OSError("it has changed since it was opened")
            spans = [
                range(n)[k] if isinstance(k, slice) else range(k, k + 1)
                for k, n in zip(key, self.shape, strict=True)
            ]
            chunks = _chunks_of(self) if self.is_chunked and self.dtype.kind in "iuf" else None
            if chunks is None or not all(spans):
                return np.asarray(self._by_library(key), self.dtype)
            values = _gathered(self, chunks, spans)
            return values.reshape(
                [len(s) for s, k in zip(spans, key, strict=True) if isinstance(k, slice)]
            )

    def _by_library(self, key: tuple[Any, ...]) -> Any:
        import netCDF4

        if locations.is_url(self.location):
            with self.in_hdf5() as stored:
                return stored[key]
        with netcdf_lock(), netCDF4.Dataset(self.location) as root:
            variable = (root[self.group] if self.group != "/" else root).variables[self.name]
            variable.set_auto_maskandscale(False)
            variable.set_auto_chartostring(False)
            return variable[key or ...]

    @contextmanager
    def in_hdf5(self) -> Iterator[Any]:
        import h5py

        # h5py and netCDF4 may share one HDF5, which is not thread-safe.
        with locations.by_ranges(self.location) as source, netcdf_lock(), h5py.File(source) as file:
            group = file[self.group]
            renamed = group.get(f"_nc4_non_coord_{self.name}")
            yield group[self.name] if renamed is None else renamed


def stamp_of(path: str) -> tuple[int, int]:
    status = os.stat(path)
    return status.st_size, status.st_mtime_ns


class _Chunks(NamedTuple):
    shape: Shape
    places: Array  # by chunk: its offset, its size (0 if never written), and the filters it skips
    filters: tuple[int, ...]
    dtype: np.dtype[Any]
    fill: Any


@lru_cache(maxsize=16)
def _chunks_of(variable: InFile) -> _Chunks | None:
    """None for a layout or a filter that only the library knows."""
    with variable.in_hdf5() as stored:
        settings = stored.id.get_create_plist()
        filters = tuple(settings.get_filter(i)[0] for i in range(settings.get_nfilters()))
        is_known = {*filters} <= {_DEFLATE, _SHUFFLE, _CHECKSUM} and stored.dtype.kind in "iuf"
        is_usual = stored.shape == variable.shape and not stored.file.userblock_size
        if not (stored.chunks and is_known and is_usual and hasattr(stored.id, "chunk_iter")):
            return None
        shape = stored.chunks
        places = np.zeros(
            (*(-(-n // m) for n, m in zip(stored.shape, shape, strict=True)), 3), np.int64
        )

        def note(one: Any) -> None:
            index = tuple(at // m for at, m in zip(one.chunk_offset, shape, strict=True))
            places[index] = one.byte_offset, one.size, one.filter_mask

        stored.id.chunk_iter(note)
        return _Chunks(shape, places, filters, stored.dtype, stored.fillvalue)


def _gathered(variable: InFile, chunks: _Chunks, spans: list[range]) -> Array:
    """The spans rise. Each chunk is inflated outside any lock, and goes straight to its place."""
    values = np.empty(tuple(map(len, spans)), chunks.dtype)
    cuts = [_by_chunk(span, size) for span, size in zip(spans, chunks.shape, strict=True)]
    pieces = [tuple(zip(*piece, strict=True)) for piece in product(*cuts)]
    ranges = [chunks.places[index][:2].tolist() for index, _, _ in pieces]
    fetched = locations.fetched(variable.location, [one for one in ranges if one[1]])
    for (index, within, into), (_, size) in zip(pieces, ranges, strict=True):
        target = values[into]
        if not size:
            target[...] = chunks.fill
            continue
        is_whole = target.shape == chunks.shape and target.flags.c_contiguous
        block = target if is_whole else np.empty(chunks.shape, chunks.dtype)
        _decode(next(fetched), chunks, int(chunks.places[index][2]), block)
        if not is_whole:
            target[...] = block[within]
    return values.astype(variable.dtype, copy=False)


def _by_chunk(span: range, size: int) -> list[tuple[int, slice, slice]]:
    """For each chunk that a span touches: its number, the part of it, and that of the result."""
    found, done = [], 0
    while done < len(span):
        number, start = divmod(span[done], size)
        count = min(len(range(start, size, span.step)), len(span) - done)
        within = slice(start, start + (count - 1) * span.step + 1, span.step)
        found.append((number, within, slice(done, done + count)))
        done += count
    return found


def _decode(stored: Any, chunks: _Chunks, skipped: int, block: Array) -> None:
    from isal import isal_zlib

    target = block.reshape(-1).view(np.uint8)
    applied = [one for place, one in enumerate(chunks.filters) if not skipped >> place & 1]
    octets = np.frombuffer(stored, np.uint8)
    for number, one in reversed(list(enumerate(applied))):
        if one == _CHECKSUM:
            octets = _verified(octets)
        elif one == _DEFLATE:
            # The limit keeps a damaged chunk from taking all the memory.
            inflater = isal_zlib.decompressobj()
            try:
                octets = np.frombuffer(inflater.decompress(octets.data, target.size + 64), np.uint8)
            except isal_zlib.error:  # type: ignore[misc]
                raise OSError("a chunk is damaged") from None
            if not inflater.eof:
                raise OSError("a chunk is damaged")
        else:
            into = target if not number and octets.size == target.size else np.empty_like(octets)
            _unshuffler()(octets, block.itemsize, into)
            octets = into
    if octets.size != target.size:
        raise OSError("a chunk is damaged")
    if octets is not target:
        target[...] = octets


def _verified(octets: Array) -> Array:
    """Without the Fletcher checksum at its end, which sums big-endian pairs of bytes."""
    body, stated = octets[:-4], int.from_bytes(octets[-4:].tobytes(), "little")
    words = np.append(body, np.zeros(body.size % 2, np.uint8)).view(">u2").astype(np.int64)
    sums = np.cumsum(words) % 65535
    first, second = (int(sums[-1]), int(sums.sum())) if sums.size else (0, 0)
    if (first - (stated & 0xFFFF)) % 65535 or (second - (stated >> 16)) % 65535:
        raise OSError("a chunk fails its checksum")
    return body


def _unshuffler() -> Callable[[Array, int, Array], None]:
    from xteos.engine import jit

    return jit.function(unshuffle, UNSHUFFLE)
