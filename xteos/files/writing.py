"""Writes a Dataset so that it appears whole or not at all."""

import os
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import xarray as xr

from xteos.errors import TeosError
from xteos.files import formats, locations, sizes, tables
from xteos.files.integrity import reason

_NEARLY_FULL = 2**24  # bytes


def checked_target(output: str, inputs: Sequence[str], overwrite: bool) -> Path:
    if locations.is_url(output := locations.local_form(output)):
        raise TeosError(
            f"Cannot write to {locations.shown(output)}: the output must be a local path."
        )
    target = Path(output).expanduser().resolve()
    if target.suffix.lower() == ".zarr":
        locations.require_zarr()
    local = (locations.local_form(one.rpartition("::")[2]) for one in inputs)
    for path in (Path(one).resolve() for one in local if not locations.is_url(one)):
        is_same = target.exists() and path.exists() and target.samefile(path)
        if is_same or target.is_relative_to(path) or path.is_relative_to(target):
            raise TeosError(
                f"The output {output} would replace or alter the input {path}. Choose another name."
            )
    if not target.parent.is_dir():
        raise TeosError(f"Cannot write {output}: there is no folder {target.parent}.")
    if (
        target.exists()
        and not target.is_file()
        and not any((target / mark).exists() for mark in locations.STORE_MARKS)
    ):
        raise TeosError(
            f"{output} is neither a file nor a Zarr store, so it is never replaced. Choose "
            "another name."
        )
    if target.exists() and not overwrite:
        raise TeosError(f"{output} exists. Pass --overwrite to replace it.")
    return target


def write(
    ds: xr.Dataset, target: Path, overwrite: bool, compress: bool, client: Any, progress: bool
) -> Counter[str]:
    """Gives the number of values in each lazy array."""
    kind = target.suffix.lower()
    sizes.check_room(ds, target.parent, is_compressed=compress and kind != ".csv")
    with _staged(target, overwrite) as staging:
        if client and not all(client.run(os.path.isdir, str(staging.parent)).values()):
            raise TeosError(
                f"The cluster's workers cannot see {target.parent}. Write to a shared file system."
            )
        try:
            if kind == ".csv":
                return tables.write(ds, staging)
            writer = formats.to_zarr if kind == ".zarr" else formats.to_netcdf
            return writer(ds, staging, compress, client, progress)
        except (OSError, RuntimeError) as error:
            cause = reason(error)
            # HDF5 reports every failure in the same words.
            if shutil.disk_usage(staging.parent).free < _NEARLY_FULL:
                cause += " (the disk is full)"
            elif "HDF" in cause:
                cause += " (a full disk or quota, or a limit on file size)"
            raise TeosError(f"Could not write {target}: {cause}.") from error


@contextmanager
def _staged(target: Path, overwrite: bool) -> Iterator[Path]:
    """A path in a hidden folder beside the target, where renaming is atomic."""
    try:
        folder = Path(
            tempfile.mkdtemp(prefix=f".{target.name}.", suffix=".partial", dir=target.parent)
        )
    except OSError as error:
        raise TeosError(f"Cannot write in {target.parent}: {reason(error)}.") from error
    new, old = folder / "new", folder / "old"
    try:
        yield new
        if target.exists() and not overwrite:
            raise TeosError(f"{target} appeared during the run. Pass --overwrite to replace it.")
        if target.exists() and target.is_dir() == new.is_dir():
            shutil.copymode(target, new)
            with suppress(OSError, AttributeError):  # only an owner may give a file to a group
                os.chown(new, -1, target.stat().st_gid)
        if target.exists() and (target.is_dir() or new.is_dir()):
            target.rename(old)  # a folder cannot be replaced in one step
        new.replace(target)
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        shutil.rmtree(folder, ignore_errors=True)
