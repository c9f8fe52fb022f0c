"""Opens the files of a command line as one lazy Dataset."""

import math
import os
import tempfile
import zipfile
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

import xarray as xr

from xteos.errors import Keyword, TeosError, either, quoted
from xteos.files import locations, sizes
from xteos.files.argo import open_argo
from xteos.files.argo_file import LEVELS, PROFILES
from xteos.files.integrity import reason, refuse_truncated
from xteos.inputs.candidates import survey
from xteos.inputs.groups import in_context
from xteos.inputs.variables import attribute
from xteos.private import netcdf_lock

_CHUNK_POINTS = 2**22
_GROUPS_LISTED = 12


@contextmanager
def open_files(
    paths: Sequence[str],
    chunks: Mapping[Hashable, int],
    group: str | None = None,
    scratch: os.PathLike[str] | None = None,
) -> Iterator[xr.Dataset]:
    """Several files are merged or joined by their coordinates; Argo profiles are stacked.

    No file is ever open twice. If it holds strings, HDF5 can crash on that. Copies of remote files
    are kept in `scratch`, or else in the temporary folder.
    """
    paths = list(dict.fromkeys(paths))
    if len(paths) > 1:
        with _opened(paths[0], group, scratch) as first:
            is_argo = "PRES" in first and first["PRES"].dims == (PROFILES, LEVELS)
        if is_argo:
            yield _chunked(open_argo(paths), chunks)
            return
    with ExitStack() as stack:
        parts = [stack.enter_context(_opened(path, group, scratch)) for path in paths]
        names = list(map(locations.shown, paths))
        yield _chunked(parts[0] if len(parts) == 1 else _combined(parts, names, chunks), chunks)


def _combined(
    parts: Sequence[xr.Dataset], paths: Sequence[str], chunks: Mapping[Hashable, int]
) -> xr.Dataset:
    _refuse_mixed_units(parts, paths)
    parts = [
        _chunked(part, {d: n for d, n in chunks.items() if d in part.dims})
        for part in _on_one_clock(parts, paths)
    ]
    try:
        combined = xr.combine_by_coords(
            parts,
            data_vars="minimal",
            coords="minimal",
            compat="no_conflicts",
            join="exact",
            combine_attrs="drop_conflicts",
        )
    except ValueError as error:
        raise TeosError(
            f"The files do not fit together as one dataset: {reason(error)}."
        ) from error
    assert isinstance(combined, xr.Dataset)
    return combined


@contextmanager
def _opened(
    location: str, group: str | None, scratch: os.PathLike[str] | None
) -> Iterator[xr.Dataset]:
    with ExitStack() as stack:
        is_store = False
        try:
            path, is_store = location, locations.is_store(location)
            if locations.is_url(location) and not is_store:
                folder = stack.enter_context(
                    tempfile.TemporaryDirectory(prefix=".xteos-", dir=scratch)
                )
                path = locations.copied(location, os.path.join(folder, "copy"))
            if not is_store and _is_zip(path):
                path, is_store = _store_in(path), True
            if is_store:
                locations.require_zarr()
            groups = _groups(path, is_store)
        except TeosError:
            raise
        except Exception as error:  # each backend has kinds of its own
            cause = locations.shown(reason(error))
            if "Unknown file format" in cause:
                cause = "it is not a NetCDF file"
            elif "HDF error" in cause:
                cause = "it is truncated, damaged or not a NetCDF file"
            elif is_store:
                cause = f"it is not a readable Zarr store ({cause})"
            raise TeosError(f"Cannot open {locations.shown(location)}: {cause}.") from error
        for ds in groups.values():
            stack.enter_context(ds)
        yield _chosen(groups, group, locations.shown(location))


def _is_zip(path: str) -> bool:
    with open(path, "rb") as file:
        return file.read(4) == b"PK\x03\x04"


def _store_in(archive: str) -> str:
    """The store may be the archive itself, or a folder in it."""
    with zipfile.ZipFile(archive) as listed:
        parts = (name.rpartition("/") for name in listed.namelist())
        folders = [folder for folder, _, name in parts if name in locations.STORE_MARKS]
    if not folders:
        raise OSError("it is a zip archive with no Zarr store in it")
    return f"zip://{min(folders, key=len)}::file://{archive}"


def _groups(path: str, is_store: bool) -> dict[str, xr.Dataset]:
    """Times stay numbers: no quantity needs them, and many a model's cannot be decoded."""
    how: dict[str, Any] = {"decode_times": False, "decode_timedelta": False}
    how |= {"engine": "zarr"} if is_store else {"engine": "netcdf4", "lock": netcdf_lock()}
    longest, has_groups = _glance_at_store(path) if is_store else _glance_at_file(path)
    if longest > sizes.LONGEST_AXIS:
        raise OSError(f"an axis has {longest:.2g} points, and the limit is {sizes.LONGEST_AXIS:,}")
    if has_groups:
        return {"/" + name.strip("/"): ds for name, ds in xr.open_groups(path, **how).items()}
    return {"/": xr.open_dataset(path, **how)}


def _glance_at_file(path: str) -> tuple[int, bool]:
    """The length of the longest coordinate axis, and whether there are groups."""
    import netCDF4

    with open(path, "rb") as stream:
        refuse_truncated(stream)
    with netcdf_lock(), netCDF4.Dataset(path) as root:
        groups: list[Any] = [root]
        for group in groups:  # which grows as groups are found
            groups += group.groups.values()
        axes = (v for g in groups for name, v in g.variables.items() if v.dimensions == (name,))
        return max((v.shape[0] for v in axes), default=0), len(groups) > 1


def _glance_at_store(path: str) -> tuple[int, bool]:
    import zarr

    members = zarr.open_group(path, mode="r").members(max_depth=None)
    arrays = {name: one for name, one in members if isinstance(one, zarr.Array)}
    lengths = [
        array.shape[0]
        for name, array in arrays.items()
        for dims in [
            array.attrs.get("_ARRAY_DIMENSIONS") or getattr(array.metadata, "dimension_names", ())
        ]
        if dims in ([array.basename], (array.basename,))
    ]
    return max(lengths, default=0), any("/" in name for name in arrays)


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


def _clock(variable: xr.Variable) -> tuple[str, str] | None:
    units = attribute(variable, "units")
    return (units, attribute(variable, "calendar")) if " since " in units else None


def _refuse_mixed_units(parts: Sequence[xr.Dataset], paths: Sequence[str]) -> None:
    seen: dict[Hashable, tuple[str, str]] = {}
    for part, path in zip(parts, paths, strict=True):
        for name, variable in part.variables.items():
            if (units := attribute(variable, "units")) and not _clock(variable):
                earlier, where = seen.setdefault(name, (units, path))
                if earlier != units and name not in part.coords:
                    raise TeosError(
                        f"{name!r} is in {quoted(earlier)} in {where} but in "
                        f"{quoted(units)} in {path}."
                    )


def _on_one_clock(parts: Sequence[xr.Dataset], paths: Sequence[str]) -> Sequence[xr.Dataset]:
    clocks = {
        (name, clock)
        for part in parts
        for name, v in part.variables.items()
        if (clock := _clock(v))
    }
    if len(clocks) == len({name for name, _ in clocks}):
        return parts
    decoded = []
    for part, path in zip(parts, paths, strict=True):
        try:
            decoded.append(xr.decode_cf(part, decode_timedelta=False))
        except (ValueError, OverflowError) as error:
            raise TeosError(
                f"The files count time from different dates, and that of {path} cannot be decoded."
            ) from error
        for name, _ in clocks:
            if name in decoded[-1].variables:
                # The first file's integer type may not hold the others' times.
                decoded[-1].variables[name].encoding["dtype"] = "float64"
    return decoded


def _chunked(ds: xr.Dataset, wanted: Mapping[Hashable, int]) -> xr.Dataset:
    """Chunks of a few million points that follow those on disk, unless the caller chooses."""
    for dim in wanted.keys() - ds.dims:
        raise TeosError(
            f"--chunks names {quoted(dim)}, but the dimensions are {', '.join(map(str, ds.dims))}."
        )
    chunks: dict[Hashable, int] = dict(wanted)
    is_chunked = any(variable.chunks for variable in ds.variables.values())
    for name, variable in sorted(ds.variables.items(), key=lambda item: -item[1].size):
        if variable.size and name not in ds.xindexes:
            own = {dim: max(cuts) for dim, cuts in variable.chunksizes.items()}
            chunks = (own or _merged_chunks(variable, chunks)) | chunks
            sizes.check_chunks(name, variable.sizes, chunks)
    if is_chunked:
        return ds.chunk(wanted) if wanted else ds
    return ds.chunk(chunks) if chunks else ds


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
