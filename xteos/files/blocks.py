"""Computes arrays block by block, a slab at a time, so that memory does not grow with length."""

import math
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any, NamedTuple

import numpy as np

from xteos.engine.layout import Array
from xteos.options import thread_count

Corner = tuple[int, ...]
_SLAB_BYTES = 2**30  # what a cluster may have to hold until it is fetched
_SLAB_BLOCKS = 512


class Sink(NamedTuple):
    """Where the blocks of a dask array go."""

    array: Any
    name: str
    fill: Any  # what is written in the place of NaN, if anything
    on_worker: Callable[[Array, Corner], Any]
    # Takes what `on_worker` returns, for a file that allows only one writer.
    here: Callable[[Any, Corner], None] | None = None


def drain(sinks: Sequence[Sink], client: Any, progress: bool) -> Counter[str]:
    """Writes the arrays, and gives the number of values in each."""
    counts = Counter[str]()
    total, done, shown = sum(sink.array.npartitions for sink in sinks), 0, -1
    run = _on_cluster(sinks, client) if client else _on_threads(sinks)
    with closing(run):
        for written in run:
            done += len(written)
            for name, count in written:
                counts[name] += count
            if progress and (percent := 100 * done // total) > shown:
                shown = percent
                print(f"\r[{'#' * (percent // 3):33}] {percent}%", end="", file=sys.stderr)
    if progress:
        print("" if total else "100%", file=sys.stderr)
    return counts


def _slabs(
    sinks: Sequence[Sink], threads: int
) -> Iterator[list[tuple[Sink, tuple[Any, ...], Corner]]]:
    """Each takes the same share of every array, so that results with common tasks meet in it."""
    if not sinks:
        return
    largest = max(math.prod(sink.array.chunksize) * sink.array.itemsize for sink in sinks)
    size = max(min(_SLAB_BYTES // largest, _SLAB_BLOCKS), 8 * threads)
    count = -(-sum(sink.array.npartitions for sink in sinks) // size)
    for slab in range(count):
        blocks = []
        for sink in sinks:
            array, n = sink.array, sink.array.npartitions
            for flat in range(slab * n // count, (slab + 1) * n // count):
                index = tuple(map(int, np.unravel_index(flat, array.numblocks)))
                corner = tuple(i * step for i, step in zip(index, array.chunksize, strict=True))
                blocks.append((sink, (array.name, *index), corner))
        yield blocks


def _graph(sinks: Sequence[Sink], tasks: dict[Any, Any]) -> Any:
    from dask.highlevelgraph import HighLevelGraph

    arrays = [sink.array for sink in sinks]
    return HighLevelGraph.from_collections("xteos-write", tasks, arrays).cull(set(tasks))


def _both(sink: Sink, corner: Corner) -> Callable[[Array], tuple[str, int]]:
    def write(block: Array) -> tuple[str, int]:
        made, count = _at(sink.on_worker, sink.fill, corner, block)
        if sink.here:
            sink.here(made, corner)
        return sink.name, count

    return write


def _on_threads(sinks: Sequence[Sink]) -> Any:
    import dask.threaded

    # Leaving the pool waits for running tasks, so none writes after the clean-up.
    with ThreadPoolExecutor(thread_count()) as pool:
        for blocks in _slabs(sinks, thread_count()):
            tasks = {
                ("xteos-write", n): (_both(sink, corner), key)
                for n, (sink, key, corner) in enumerate(blocks)
            }
            yield dask.threaded.get(dict(_graph(sinks, tasks)), list(tasks), pool=pool)


def _on_cluster(sinks: Sequence[Sink], client: Any) -> Any:
    import uuid
    from functools import partial

    import distributed

    for blocks in _slabs(sinks, sum(client.nthreads().values())):
        name = f"xteos-write-{uuid.uuid4().hex}"
        tasks = {
            (name, n): (partial(_at, sink.on_worker, sink.fill, corner), key)
            for n, (sink, key, corner) in enumerate(blocks)
        }
        futures = client.get(_graph(sinks, tasks), list(tasks), sync=False)
        try:
            for future in distributed.as_completed(futures):
                sink, _, corner = blocks[future.key[1]]
                made, count = future.result()
                if sink.here:
                    sink.here(made, corner)
                future.release()
                yield [(sink.name, count)]
        except BaseException:
            client.cancel(futures)
            time.sleep(1)  # for the tasks under way, which cannot be stopped
            raise


def _at(
    function: Callable[[Array, Corner], Any], fill: Any, corner: Corner, block: Array
) -> tuple[Any, int]:
    is_missing = np.isnan(block)
    count = block.size - int(np.count_nonzero(is_missing))
    if fill is not None and count < block.size:
        block = np.where(is_missing, fill, block)
    return function(block, corner), count
