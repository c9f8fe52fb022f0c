"""The chunks in which lazy fields are worked on together."""

import math
from collections.abc import Hashable, Sequence
from itertools import accumulate, pairwise

import xarray as xr

Chunks = dict[Hashable, tuple[int, ...]]

# Blocks of whole columns may grow to this many points before other dimensions shrink to make room.
_SMALL_BLOCK = 2**20


def shared_chunks(variables: Sequence[xr.Variable]) -> Chunks:
    """For each dimension, the chunks of the largest lazy variables that have it."""
    lazy = sorted((v for v in variables if v.chunks is not None), key=lambda v: -v.size)
    chunks: Chunks = {}
    for dim in dict.fromkeys(dim for variable in lazy for dim in variable.dims):
        having = [variable for variable in lazy if dim in variable.dims]
        cuts = {v.chunksizes[dim] for v in having if v.size == having[0].size}
        # This also drops the empty chunks that a mask can leave, which hold no neighbour.
        edges = sorted({0, *(edge for sizes in cuts for edge in accumulate(sizes))})
        chunks[dim] = tuple(end - start for start, end in pairwise(edges)) or (0,)
    return chunks


def with_whole_columns(chunks: Chunks, dim: Hashable) -> Chunks:
    """One chunk along `dim`, and the others cut so that a block stays about as large as it was."""
    if len(chunks[dim]) == 1:
        return chunks
    room = max(math.prod(max(cuts) for cuts in chunks.values()), _SMALL_BLOCK)
    result = {**chunks, dim: (sum(chunks[dim]),)}
    for other in chunks:  # outermost first, which keeps rows long
        excess = math.prod(max(cuts) for cuts in result.values()) / room
        if excess > 1 and other != dim:
            size = _even_part(chunks[other], max(int(max(chunks[other]) / excess), 1))
            whole, rest = divmod(sum(chunks[other]), size)
            result[other] = (size,) * whole + (rest,) * bool(rest)
    return result


def _even_part(cuts: tuple[int, ...], largest: int) -> int:
    """Zarr needs equal chunks; a divisor of the old size also spares a block two sources."""
    if len(cuts) == 1:
        return math.ceil(cuts[0] / math.ceil(cuts[0] / largest))
    return next((n for n in range(largest, largest // 2, -1) if cuts[0] % n == 0), largest)
