"""Limits on what a file may declare, which are checked before any memory is spent on it."""

import math
import shutil
from collections.abc import Hashable, Mapping
from pathlib import Path

import xarray as xr

from xteos.errors import Keyword, TeosError

LONGEST_AXIS = 10**8  # xarray reads each coordinate axis whole
_MOST_CHUNKS = 10**6
_LARGEST_CHUNK = 2**28  # points
_BEST_COMPRESSION = 4  # of results; land alone gives about 2


def check_chunks(
    name: Hashable, sizes: Mapping[Hashable, int], chunks: Mapping[Hashable, int]
) -> None:
    """`chunks` are for every dimension, with −1 for a whole one."""
    cuts = {dim: size if chunks[dim] < 0 else min(chunks[dim], size) for dim, size in sizes.items()}
    count = math.prod(-(-size // max(cuts[dim], 1)) for dim, size in sizes.items())
    if count > _MOST_CHUNKS:
        raise TeosError(
            f"{name!r} has {math.prod(sizes.values()):.2g} points in {count:.2g} chunks, and the "
            f"limit is {_MOST_CHUNKS:,} chunks. Compute a part at a time, or choose larger ",
            *(Keyword("chunks"), "."),
        )
    if (points := math.prod(cuts.values())) > _LARGEST_CHUNK:
        raise TeosError(
            f"{name!r} would have {points:.2g} points in a chunk, and the limit is "
            f"{_LARGEST_CHUNK:,}. Choose smaller ",
            *(Keyword("chunks"), "."),
        )


def check_room(ds: xr.Dataset, folder: Path, is_compressed: bool) -> None:
    free = shutil.disk_usage(folder).free
    if ds.nbytes > free * (_BEST_COMPRESSION if is_compressed else 1):
        raise TeosError(
            f"The results take {ds.nbytes / 1e9:.3g} GB uncompressed, and the disk of {folder} has "
            f"{free / 1e9:.3g} GB free. Write elsewhere, or compute less."
        )
