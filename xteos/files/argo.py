"""Many Argo profile files as one lazy Dataset."""

import os
import uuid
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import TeosError, advice, warn
from xteos.files import argo_file
from xteos.files.argo_file import CORE_PARAMETERS, LEVELS, PROFILES, Contents, blank
from xteos.files.integrity import reason
from xteos.files.locations import Path, expanded, is_url, shown
from xteos.plan.request import one_of

__all__ = ["open_argo"]

_CHUNK_POINTS, _CHUNK_PROFILES = 2**19, 256
_COORDINATES = ("JULD", "LATITUDE", "LONGITUDE")
_IDENTITY = ("PLATFORM_NUMBER", "CYCLE_NUMBER", "DIRECTION")
_UNREADABLE = (OSError, RuntimeError, ValueError)  # netCDF4 raises all three


def open_argo(
    paths_or_glob: Path | Iterable[Path], *, errors: Literal["raise", "skip"] = "raise"
) -> xr.Dataset:
    """Open Argo profile files as one lazy Dataset on (``N_PROF``, ``N_LEVELS``), in Argo's units.

    Core, BGC and synthetic files may be mixed, with one cycle each or many. Shorter profiles, and
    variables that a file lacks, are padded with NaN or blanks. Variables with one value a profile
    (position, time, float and cycle numbers, data modes) are read at once, and the rest on demand.
    Each parameter's data mode is in ``<PARAMETER>_DATA_MODE``, and each profile's file in
    ``FILE_NAME``. Calibration and history records are left out. A profile that two files hold
    counts once: in mode D before A before R, and then from the file with more variables.

    Parameters
    ----------
    paths_or_glob
        A path or a URL, a pattern (``**`` reaches into folders), or a list of those. Matches are
        sorted.
    errors
        ``"raise"``: an unreadable file is an error that names it. ``"skip"``: it is a warning.

    Examples
    --------
    >>> argo = xteos.open_argo("dac/**/*_prof.nc", errors="skip")  # doctest: +SKIP
    """
    skip = one_of("errors", errors, ("raise", "skip")) == "skip"
    attributes: dict[str, dict[str, Any]] = {}
    files = []
    for path in expanded(paths_or_glob):
        try:
            files.append(argo_file.survey(path, attributes))
        except _UNREADABLE as error:
            _unreadable(path, error, skip)
    if not (files := _each_once(files)):
        raise TeosError("None of the files holds a readable Argo profile.")
    if raw := [file for file in files if file.unadjusted]:
        warn(
            f"In {len(raw)} of the files, such as {shown(raw[0].path)}, profiles in mode A or D "
            f"have no {raw[0].unadjusted[0]}_ADJUSTED, so their raw values are used."
        )
    variables = {**_per_profile(files), **_on_levels(files, skip)}
    for name, variable in variables.items():
        variable.attrs = attributes.get(name, {})
    ds = xr.Dataset(
        variables, attrs={"Conventions": "Argo-3.1 CF-1.6", "featureType": "trajectoryProfile"}
    )
    return xr.decode_cf(ds, concat_characters=False, decode_timedelta=False).set_coords(
        [n for n in _COORDINATES if n in ds]
    )


def _each_once(files: Sequence[Contents]) -> list[Contents]:
    """Of a profile that several files hold, the best-corrected copy, and then the fullest."""
    best: dict[Hashable, tuple[Any, int, int]] = {}
    for number, file in enumerate(files):
        table, seen = file.per_profile, Counter[Hashable]()
        names = [name for name in _IDENTITY if name in table]
        modes = table.get("PSAL_DATA_MODE", table.get("TEMP_DATA_MODE", [""] * len(file.rows)))
        for row, cycle in enumerate(
            zip(*(table[name].tolist() for name in names), modes, strict=True)
        ):
            *identity, mode = cycle
            # A cycle's further profiles are others, and so are those of a file with no CTD data.
            seen[tuple(identity)] += 1
            key: Hashable = (*identity, seen[tuple(identity)], "TEMP" in file.on_levels)
            if names[:2] != [*_IDENTITY[:2]] or not identity[0] or identity[1] != identity[1]:
                key = (number, row)
            merit = ("RAD".find(mode or "?"), len(file.on_levels))
            if key not in best or merit > best[key][0]:
                best[key] = (merit, number, row)
    kept = [np.zeros(len(file.rows), bool) for file in files]
    for _, number, row in best.values():
        kept[number][row] = True
    return [file.keeping(rows) for file, rows in zip(files, kept, strict=True) if rows.any()]


def _unreadable(path: str, error: Exception, skip: bool) -> None:
    message = f"Cannot read {shown(path)} as an Argo profile file: {reason(error)}."
    if not skip:
        cure = advice(", or pass errors='skip' to open_argo.", ".")
        raise TeosError(f"{message} Leave it out", cure) from error
    warn(f"{message} It is skipped.")


def _per_profile(files: Sequence[Contents]) -> dict[str, xr.Variable]:
    dtypes = {name: values.dtype for file in files for name, values in file.per_profile.items()}
    columns = {
        name: np.concatenate(
            [
                file.per_profile[name]
                if name in file.per_profile
                else np.full(len(file.rows), blank(dtype), dtype)
                for file in files
            ]
        )
        for name, dtype in dtypes.items()
    }
    columns["FILE_NAME"] = np.repeat(
        [os.path.basename(shown(f.path)) for f in files], [len(f.rows) for f in files]
    )
    return {name: xr.Variable([PROFILES], values) for name, values in columns.items()}


@dataclass(frozen=True)
class _Chunk:
    size: int
    parts: tuple[tuple[str, int, int], ...]  # a file, and the start and stop of its profiles


def _chunks(files: Sequence[Contents], size: int) -> list[_Chunk]:
    """Equal in size, as Zarr needs them, whatever the files' sizes."""
    parts: dict[int, list[tuple[str, int, int]]] = defaultdict(list)
    done = 0
    for file in files:
        for run in np.split(file.rows, np.flatnonzero(np.diff(file.rows) > 1) + 1):
            start, end = int(run[0]), int(run[-1]) + 1
            while start < end:
                stop = min(end, start + size - done % size)
                parts[done // size].append((file.path, start, stop))
                done, start = done + stop - start, stop
    return [
        _Chunk(sum(stop - start for _, start, stop in some), tuple(some)) for some in parts.values()
    ]


def _read(chunks: Array, dtypes: dict[str, str], levels: int, skip: bool) -> dict[str, Array]:
    chunk, start = chunks[0], 0
    blocks = {
        name: np.full((chunk.size, levels), blank(np.dtype(dtype)), dtype)
        for name, dtype in dtypes.items()
    }
    for path, first, last in chunk.parts:
        try:
            argo_file.read_into(blocks, start, path, slice(first, last))
        except _UNREADABLE as error:
            _unreadable(path, error, skip)
        start += last - first
    return blocks


def _take(blocks: dict[str, Array], variable: str) -> Array:
    return blocks[variable]


def _stamp(file: Contents) -> Any:
    """What changes with a file's contents. A remote one is never assumed to be as it was."""
    return uuid.uuid4().hex if is_url(file.path) else os.stat(file.path).st_mtime_ns


def _on_levels(files: Sequence[Contents], skip: bool) -> dict[str, xr.Variable]:
    import dask.array as da
    from dask.base import tokenize

    levels = max(file.levels for file in files)
    chunks = _chunks(files, min(max(_CHUNK_POINTS // max(levels, 1), 1), _CHUNK_PROFILES))
    stamps = [(file.path, _stamp(file), file.rows.tolist()) for file in files]
    listed = da.from_array(
        np.array(chunks, object), chunks=1, name=f"argo-files-{tokenize(stamps)}"
    )

    # Opening a file costs more than reading it, so what a density needs is read in one visit.
    groups: dict[str, dict[str, str]] = defaultdict(dict)
    for name, dtype in dict.fromkeys(pair for file in files for pair in file.on_levels.items()):
        parameter = name.removesuffix("_QC").removesuffix("_ADJUSTED")
        group = groups["core" if parameter in CORE_PARAMETERS else parameter]
        group[name] = np.result_type(dtype, group.get(name, dtype)).str
    variables = {}
    for dtypes in groups.values():
        blocks = listed.map_blocks(
            _read, dtypes=dtypes, levels=levels, skip=skip, meta=np.empty(0, object)
        )
        for name, dtype_name in dtypes.items():
            data = da.blockwise(
                _take, "ij", blocks, "i", variable=name,
                new_axes={"j": levels}, meta=np.empty((0, 0), dtype_name),
                adjust_chunks={"i": tuple(chunk.size for chunk in chunks)},
            )  # fmt: skip
            variables[name] = xr.Variable([PROFILES, LEVELS], data)
    return variables
