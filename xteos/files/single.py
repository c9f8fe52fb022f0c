"""Opens one file or store, lazily and with its times as numbers. No file is left open."""

import os
import tempfile
import uuid
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack
from typing import Any, BinaryIO

import xarray as xr

from xteos.errors import Keyword, TeosError, either, quoted
from xteos.files import locations, sizes
from xteos.files.integrity import reason, refuse_truncated
from xteos.files.stored import InFile, InStore, stamp_of
from xteos.files.text import lines, reading
from xteos.inputs.candidates import survey
from xteos.inputs.groups import in_context
from xteos.private import netcdf_lock

IS_TABLE = "is_table"  # in the encoding
_START = 4096  # bytes, which tell the format
_GROUPS_LISTED = 12
_READ_AT_ONCE = 2**12  # values; opening the file again would cost more than reading these
_HDF5, _ZIP = b"\x89HDF", b"PK\x03\x04"


def opened(location: str, group: str | None, copies: ExitStack, scratch: Any) -> xr.Dataset:
    """A remote file that cannot be read by ranges is copied to `scratch` until `copies` close."""
    is_store = False
    try:
        path, is_store = location, locations.is_store(location)
        start = b"" if is_store else _start_of(location)
        if not start.startswith(_HDF5):
            lines.refuse_unsupported(start.decode("latin-1"))
        if start and (encoding := lines.encoding_of(start)) and not group:
            with _stream(location) as file:
                ds = reading.read(file, encoding, locations.shown(location))
            ds.encoding = {"source": locations.shown(location), IS_TABLE: True}
            return ds
        is_remote = locations.is_url(location) and not is_store
        if is_remote and not (start.startswith(_HDF5) and locations.serves_ranges(location)):
            folder = copies.enter_context(
                tempfile.TemporaryDirectory(prefix=".xteos-", dir=scratch)
            )
            path = locations.copied(location, os.path.join(folder, "copy"))
        if start.startswith(_ZIP):
            path, is_store = _store_in(path), True
        groups = _of_store(path) if is_store else _of_file(path)
    except TeosError:
        raise
    except lines.Fault as fault:
        raise TeosError(f"Cannot open {locations.shown(location)}: {fault}.") from None
    except Exception as error:  # each backend has kinds of its own
        cause = locations.shown(reason(error))
        if "Unknown file format" in cause:
            cause = "it is not a NetCDF file, nor text" if start else "it is empty"
        elif "HDF error" in cause:
            cause = "it is truncated, damaged or not a NetCDF file"
        elif is_store:
            cause = f"it is not a readable Zarr store ({cause})"
        raise TeosError(f"Cannot open {locations.shown(location)}: {cause}.") from error
    ds = _chosen(groups, group, locations.shown(location))
    ds.encoding["source"] = locations.shown(location)
    return ds


def _stream(location: str) -> AbstractContextManager[BinaryIO]:
    return locations.reading(location) if locations.is_url(location) else open(location, "rb")


def _start_of(location: str) -> bytes:
    with _stream(location) as file:
        return file.read(_START)


def _store_in(archive: str) -> str:
    """The store may be the archive itself, or a folder in it."""
    with zipfile.ZipFile(archive) as listed:
        parts = (name.rpartition("/") for name in listed.namelist())
        folders = [folder for folder, _, name in parts if name in locations.STORE_MARKS]
    if not folders:
        raise OSError("it is a zip archive with no Zarr store in it")
    return f"zip://{min(folders, key=len)}::file://{archive}"


def _refuse_long_axes(lengths: Iterator[int]) -> None:
    if (longest := max(lengths, default=0)) > sizes.LONGEST_AXIS:
        raise OSError(f"an axis has {longest:.2g} points, and the limit is {sizes.LONGEST_AXIS:,}")


def _of_file(path: str) -> dict[str, xr.Dataset]:
    with ExitStack() as stack:
        if locations.is_url(path):
            import h5netcdf

            stream, stamp = stack.enter_context(locations.by_ranges(path)), uuid.uuid4().hex
            stack.enter_context(netcdf_lock())
            root = stack.enter_context(h5netcdf.File(stream, "r", decode_vlen_strings=True))
            store: Any = xr.backends.H5NetCDFStore
        else:
            import netCDF4

            refuse_truncated(stack.enter_context(open(path, "rb")))
            stack.enter_context(netcdf_lock())
            root = stack.enter_context(netCDF4.Dataset(path))
            store, stamp = xr.backends.NetCDF4DataStore, stamp_of(path)  # type: ignore[assignment]
        listed = [("/", root)]
        for where, group in listed:  # which grows as groups are found
            listed += [(f"{where.rstrip('/')}/{name}", one) for name, one in group.groups.items()]
        variables = (pair for _, group in listed for pair in group.variables.items())
        _refuse_long_axes(v.shape[0] for name, v in variables if v.dimensions == (name,))
        groups = {}
        for where, _ in listed:
            source = store(root, group=where, mode="r", lock=False)
            stored, attrs = source.load()
            raw = {}
            for name, variable in stored.items():
                is_numeric = variable.dtype.kind in "iufS"
                if variable.size <= _READ_AT_ONCE or variable.dims == (name,) or not is_numeric:
                    raw[name] = variable.load()
                    continue
                is_chunked = bool(variable.encoding.get("chunksizes"))
                described = (name, variable.shape, variable.dtype, is_chunked)
                raw[name] = InFile(path, stamp, where, *described).as_variable(variable)
            groups[where] = raw, attrs, source.get_encoding()
    return {where: _decoded(*parts) for where, parts in groups.items()}


def _decoded(raw: Any, attrs: Any, encoding: Any) -> xr.Dataset:
    """Times stay numbers: no quantity needs them, and many a model's cannot be decoded."""
    variables, attrs, coords = xr.conventions.decode_cf_variables(
        raw, attrs, decode_times=False, decode_timedelta=False
    )
    ds = xr.Dataset(variables, attrs=attrs)
    ds = ds.set_coords(coords.intersection(variables))
    ds.encoding = dict(encoding)
    return ds


def _of_store(path: str) -> dict[str, xr.Dataset]:
    locations.require_zarr()
    import zarr

    members = zarr.open_group(path, mode="r").members(max_depth=None)
    arrays = {name: one for name, one in members if isinstance(one, zarr.Array)}
    _refuse_long_axes(
        array.shape[0]
        for array in arrays.values()
        for dims in [
            array.attrs.get("_ARRAY_DIMENSIONS") or getattr(array.metadata, "dimension_names", ())
        ]
        if dims in ([array.basename], (array.basename,))
    )
    how: dict[str, Any] = {"engine": "zarr", "decode_times": False, "decode_timedelta": False}
    if any("/" in name for name in arrays):
        groups = {
            "/" + name.strip("/"): ds
            for name, ds in xr.open_groups(path, cache=False, **how).items()
        }
    else:
        groups = {"/": xr.open_dataset(path, cache=False, **how)}
    for ds in groups.values():
        large = {
            n: v for n, v in ds.variables.items() if v.size > _READ_AT_ONCE and n not in ds.xindexes
        }
        ds.update({name: InStore(path, name, one).as_variable(one) for name, one in large.items()})
    return groups


def _chosen(groups: Mapping[str, xr.Dataset], group: str | None, location: str) -> xr.Dataset:
    path = "/" + (group or "").strip("/")
    others = [name for name, ds in groups.items() if ds.data_vars and name != "/"]
    if path in groups and (group or not others or survey(groups["/"]).holds_water):
        return in_context(groups, path) if len(groups) > 1 else groups[path]
    fault = f"has no group {quoted(group)}" if group else "keeps its data in groups"
    choices = [Keyword("group", name[1:]) for name in others[:_GROUPS_LISTED]]
    more = f", or one of {len(others) - len(choices)} more" * (len(others) > len(choices))
    raise TeosError(
        f"{location} {fault}.", [" Choose with ", either(choices), more, "."] if others else ""
    )
