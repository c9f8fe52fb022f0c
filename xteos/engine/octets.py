"""HDF5's shuffle filter, which stores the first bytes of all the numbers, then the second, ..."""

import numpy as np

from xteos.engine.layout import Array

UNSHUFFLE = "void(Array(uint8, 1, 'C', True), int64, uint8[::1])"


def unshuffle(stored: Array, width: int, out: Array) -> None:
    count = stored.size // width
    whole = count * width
    if width == 4:  # whole words at a time, which the compiler turns into vector instructions
        words = out[:whole].view(np.uint32)
        a, b = stored[:count], stored[count : 2 * count]
        c, d = stored[2 * count : 3 * count], stored[3 * count : whole]
        for i in range(count):
            low = np.uint32(a[i]) | np.uint32(b[i]) << np.uint32(8)
            words[i] = low | np.uint32(c[i]) << np.uint32(16) | np.uint32(d[i]) << np.uint32(24)
    else:
        for byte in range(width):
            plane = stored[byte * count : (byte + 1) * count]
            for i in range(count):
                out[i * width + byte] = plane[i]
    for i in range(whole, stored.size):
        out[i] = stored[i]
