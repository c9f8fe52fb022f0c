"""Spots a truncated classic NetCDF file, whose missing part the library reads as zeros."""

import math
import os
from typing import BinaryIO

_ITEM_SIZES = (0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8)  # by nc_type
_MOST_DIMENSIONS = 1024  # NetCDF's own limit
_VERSIONS = {
    b"CDF\x01": (4, 4),
    b"CDF\x02": (4, 8),
    b"CDF\x05": (8, 8),
}  # bytes in a count, an offset


def refuse_truncated(file: BinaryIO) -> None:
    """Raises OSError. The HDF5 library makes this check itself."""
    widths = _VERSIONS.get(file.read(4))
    if widths is None:
        return
    try:
        needed = _Header(file, *widths).end_of_data()
    except (EOFError, IndexError, OverflowError, ValueError, OSError):
        raise OSError("its header is truncated or damaged") from None
    size = file.seek(0, os.SEEK_END)
    if size < needed:
        raise OSError(f"it is truncated: {size} bytes of {min(needed, 2**64)}")


def _padded(size: int) -> int:
    return size + -size % 4


class _Header:
    def __init__(self, file: BinaryIO, count_width: int, offset_width: int) -> None:
        self.file, self.count_width, self.offset_width = file, count_width, offset_width

    def number(self, width: int = 0) -> int:
        width = width or self.count_width
        raw = self.file.read(width)
        if len(raw) < width:
            raise EOFError
        return int.from_bytes(raw, "big")

    def skip(self, item_size: int = 1) -> None:
        self.file.seek(_padded(self.number() * item_size), os.SEEK_CUR)

    def named_items(self) -> range:
        self.number(4)
        return range(self.number())

    def skip_attributes(self) -> None:
        for _ in self.named_items():
            self.skip()
            self.skip(_ITEM_SIZES[self.number(4)])

    def end_of_data(self) -> int:
        records, lengths = self.number(), []
        if records == 256**self.count_width - 1:  # written as a stream, with no count
            records = 0
        for _ in self.named_items():
            self.skip()
            lengths.append(self.number())
        self.skip_attributes()
        ends, in_records = [0], []
        for _ in self.named_items():
            self.skip()
            if (ndim := self.number()) > _MOST_DIMENSIONS:
                raise ValueError
            shape = [lengths[self.number()] for _ in range(ndim)]
            self.skip_attributes()
            size = _ITEM_SIZES[self.number(4)] * math.prod(filter(None, shape))
            self.number()
            begin = self.number(self.offset_width)
            if 0 in shape:
                in_records.append((begin, size))
            else:
                ends.append(begin + size)
        if records:
            stride = sum(_padded(size) if len(in_records) > 1 else size for _, size in in_records)
            ends += [begin + (records - 1) * stride + size for begin, size in in_records]
        return max(ends)


def reason(error: BaseException) -> str:
    """What went wrong, on one line and without the path that the caller names anyway."""
    text = getattr(error, "strerror", None) or str(error) or type(error).__name__
    return " ".join(str(text).split())[:400].rstrip(".")
