"""A text file as numbered lines, in whichever encoding and with whichever line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from functools import partial
from typing import BinaryIO

LONGEST_LINE = 100_000  # characters
Line = tuple[int, str]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UNSUPPORTED = {
    "an Excel workbook": r"\A\xd0\xcf\x11\xe0|\APK(?s:.*)(\[Content_Types\]\.xml|xl/)",
    "an OpenDocument sheet": r"\APK(?s:.*)opendocument",
    "compressed with gzip, bzip2 or xz": r"\A(\x1f\x8b|BZh\d1AY|\xfd7zXZ)",
    "an SQLite database, as RBR's .rsk is": r"\ASQLite format",
    "a MATLAB file": r"\AMATLAB \d",
    "a Parquet file": r"\APAR1",
    "GRIB or BUFR": r"\A(GRIB|BUFR)",
    "HTML or XML": r"(?i)\A\s*<[?!a-z]",
    "JSON": r'\A\s*(\{\s*"|\[\s*[{\[])',
    "CDL, as ncdump writes it": r"\Anetcdf .* \{",
    "an ODF file": r"\A\s*ODF_HEADER",
    "an IOS Shell file": r"^\*IOS HEADER",
    "a MEDATLAS file": r"^\*DATE=\d+ TIME=",
    "a SeaBASS file": r"(?i)\A/begin_header",
    "an NCCSV file": r"\A\*GLOBAL\*,",
    "a Slocum glider's .dba file": r"\Adbd_label:",
    "in WOCE's format of fixed columns": r"\A\s*EXPOCODE .*WHP.ID",
    "the World Ocean Database's CSV": r"^CAST\s*,.*WOD Unique",
}


class Fault(Exception):
    """Why a file is no table that can be read."""


def refuse_unsupported(start: str) -> None:
    for name, sign in _UNSUPPORTED.items():
        if re.search(sign, start, re.MULTILINE):
            raise Fault(unsupported(name))


def unsupported(name: str) -> str:
    return f"it is {name}, which xteos does not read. Convert it to CSV or NetCDF"


def encoding_of(start: bytes) -> str | None:
    """None for what is not text."""
    if marked := next((name for mark, name in _MARKS.items() if start.startswith(mark)), None):
        return marked
    for name, letters, zeros in (("utf-16-le", 0, 1), ("utf-16-be", 1, 0)):
        if start[zeros::2].count(0) > 0.4 * len(start) and 0 not in start[letters::2]:
            return name
    return None if re.search(rb"[\0-\x08\x0e-\x19]", start) else "utf-8-sig"


def numbered(file: BinaryIO, encoding: str) -> Iterator[Line]:
    """A line that is not UTF-8 is in Windows' Western encoding."""
    errors = "surrogateescape" if encoding == "utf-8-sig" else "replace"
    with io.TextIOWrapper(file, encoding, errors) as text:
        for number, line in enumerate(iter(partial(text.readline, LONGEST_LINE + 2), ""), 1):
            if len(line := line.rstrip("\n\x1a")) > LONGEST_LINE:
                raise Fault(f"line {number} is over the limit of {LONGEST_LINE:,} characters")
            if "\0" in line:
                raise Fault(f"line {number} holds a zero byte, so it is damaged or is not text")
            yield number, line if line.isascii() else _mended(line)


def _mended(line: str) -> str:
    if re.search("[\udc80-\udcff]", line):
        line = line.encode("utf-8", "surrogateescape").decode("cp1252", "replace")
    return re.sub("[\xa0\u2009\u202f]", " ", re.sub("[\ufeff\u200b]", "", line)).replace("−", "-")
