"""Has a dask cluster do the computing for an output file."""

import time
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array


def compute_on(client: Any, collection: Any, progress: bool) -> None:
    import distributed

    future = client.compute(collection)
    try:
        if progress:
            distributed.progress(future, notebook=False)
            print()
        future.result()
    except BaseException:
        future.cancel()
        time.sleep(1)  # for the tasks under way, which cannot be stopped
        raise


def computed_into(folder: Path, ds: xr.Dataset, client: Any, progress: bool) -> xr.Dataset:
    """The dataset, lazy over blocks that the workers have left in `folder`.

    Workers cannot write NetCDF themselves. HDF5 allows one writer, and xarray's lock between
    processes at times stalls or lets two in.
    """
    import dask.array as da

    ds, saved = ds.copy(), [da.zeros(0, dtype=bool)]
    for number, variable in enumerate(ds.variables.values()):
        if variable.chunks is not None and variable.ndim and variable.size:
            array, stem = variable.data, str(folder / str(number))
            marks = array.map_blocks(_save, stem, chunks=(1,) * array.ndim, meta=np.empty(0, bool))
            saved.append(marks.ravel())
            variable.data = da.map_blocks(
                _load, stem, chunks=array.chunks, meta=np.empty((0,) * array.ndim, array.dtype)
            )
    # Reduced on the way, as a worker holds on to every task whose result is still wanted.
    compute_on(client, da.concatenate(saved).all(), progress)
    return ds


def _save(block: Array, stem: str, block_id: tuple[int, ...]) -> Array:
    np.save(_path(stem, block_id), block)
    return np.ones((1,) * block.ndim, bool)


def _load(stem: str, block_id: tuple[int, ...]) -> Array:
    return np.asarray(np.load(_path(stem, block_id)))


def _path(stem: str, block_id: tuple[int, ...]) -> str:
    return ".".join([stem, *map(str, block_id), "npy"])
