"""One table as a Dataset along its rows, labelled so that the finder can do the rest."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, zip_longest
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import xarray as xr

from xteos.errors import TeosError, warn
from xteos.files.text.columns import Column, parsed, whole_if_possible
from xteos.files.text.layout import Layout, is_unit, layout_of, rows_of
from xteos.files.text.lines import Fault, Line, numbered, refuse_unsupported, unsupported
from xteos.inputs import units
from xteos.inputs import vocabulary as words
from xteos.inputs.finder import Finder
from xteos.inputs.flags import flags_of
from xteos.inputs.labels import degrees
from xteos.inputs.roles import GROUPS
from xteos.producers import PRODUCERS
from xteos.producers.record import Dialect

ROW, FILE = "row", "file"
_HEAD, _LONGEST_HEADER = 2000, 100_000  # lines
_NAME_AND_UNIT = re.compile(r"([^(\[]*?|.*?\))[\s_]*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_NUMBERED = r"([ _.]?(id|no|nr|nbr|num|number|name|label|#))?"
_OF_CAST, _OF_CRUISE = f"(station|stn|sta|cast|profile|event){_NUMBERED}", f"cruise{_NUMBERED}"
_LABEL = rf"{_OF_CAST}|{_OF_CRUISE}|{FILE}|date|.*[ _]id|id"
_POSITION = r"^[\W_]*({})[ _]?{}\b[ .]*(?:\[[^\]]*\]|\([^)]*\))?[\s\"]*[:=,;|\s](.*)"
_AXES = {
    "latitude": ("lat(?:itude)?", "degrees_north"),
    "longitude": ("lon(?:g|gitude)?", "degrees_east"),
}
_SCAN_MARK = -9.99e-29  # in a column "flag" it condemns the whole row


def read(file: BinaryIO, encoding: str, location: str) -> xr.Dataset:
    lines = numbered(file, encoding)
    head = list(islice(lines, _HEAD))
    start = "\n".join(line[:2000] for _, line in head)
    refuse_unsupported(start[:10_000])
    title, dialect = _dialect_of(start)
    above = _header_above(head, lines, dialect)
    part = re.search(dialect.columns_in, above, re.MULTILINE)
    described = list(re.finditer(dialect.columns or "(?!)", part[1] if part else "", re.MULTILINE))
    if dialect.width:
        if not described:
            raise Fault("its header names no columns")
        layout = Layout(" ", [one["name"] for one in described], [], 0, 0)
    else:
        layout = layout_of(head)
        above += "\n".join(line for _, line in head[: layout.header])
    attrs = _attributes(layout, described if len(described) == len(layout.names) else [], dialect)
    names = [name.lower() for name in attrs]
    columns = parsed(
        rows_of(chain(head[layout.start :], lines), layout, dialect),
        {n for n, name in enumerate(names) if _is_label(name)},
        {n for n, name in enumerate(names) if re.match("lat|lon", name)},
        dialect.marks,
    )
    ds = xr.Dataset(_variables(attrs, columns, dialect, above), attrs={"source": title})
    ds = _with_stations(_filled_down(ds) if dialect.fills_down else ds, dialect, above)
    if dialect.one_cast and re.search(dialect.one_cast, start, re.MULTILINE):
        ds.coords[FILE] = (), os.path.basename(location), {"cf_role": "profile_id"}
    is_moored = dialect.moored and re.search(dialect.moored, start, re.MULTILINE)
    is_spread = ROW in Finder(ds, {}).position_dims
    ds.attrs["featureType"] = "timeSeries" if is_moored else "point" if is_spread else "profile"
    _check_inputs(ds, dict(zip(attrs, columns, strict=True)), dialect)
    return ds


def _is_label(name: str) -> bool:
    return bool(re.fullmatch(_LABEL, name)) or words.among(name, words.PROFILE_KEYS)


def _dialect_of(start: str) -> tuple[str, Dialect]:
    for producer in PRODUCERS.values():
        if (dialect := producer.dialect) and re.search(dialect.sign, start, re.MULTILINE):
            for name, sign in dialect.unsupported.items():
                if re.search(sign, start, re.MULTILINE):
                    raise Fault(unsupported(name))
            return f"{producer.title} table", dialect
    return "table", Dialect("")


def _header_above(head: list[Line], lines: Iterator[Line], dialect: Dialect) -> str:
    """Takes a header that has an end mark off `head`, and refills that."""
    if not dialect.header_ends:
        return ""
    above, rest = list[str](), chain(head.copy(), lines)
    for _, line in islice(rest, _LONGEST_HEADER):
        if line.strip('" \t,;').upper().startswith(dialect.header_ends):
            head[:] = islice(rest, _HEAD)
            return "\n".join([*above, ""])
        above.append(line[:2000])
    raise Fault(f"its header never ends with {dialect.header_ends}")


def _name_and_unit(header: str) -> tuple[str, str]:
    header = " ".join(header.split())[:300].removeprefix("'")
    if found := _NAME_AND_UNIT.fullmatch(header):
        unit = found[3] if found[2] is None else found[2]
        if found[1] and (found[2] is not None or is_unit(unit)):
            return found[1], unit.strip()
    if (found := re.fullmatch(r"(.+?)(?:\s*[,/]\s*|[ _]in |[ _])(\S+)", header)) and (
        words.among(found[1], words.NAMES_WITH_UNITS) and units.is_spelling(found[2])
    ):
        return found[1], found[2]
    return header, ""


def _attributes(
    layout: Layout, described: Sequence[re.Match[str]], dialect: Dialect
) -> dict[str, dict[str, Any]]:
    """By a name for each column that NetCDF allows, and that no other has."""
    pairs: list[tuple[str, dict[str, Any]]] = []
    for header, unit, said in zip_longest(
        layout.names, layout.units[: len(layout.names)], described
    ):
        name, own = (header, "") if dialect.width else _name_and_unit(header)
        attrs = {k: v.strip() for k, v in said.groupdict("").items() if k != "name"} if said else {}
        unit = own or re.sub(r"^[(\[](.*)[)\]]$", r"\1", unit or attrs.get("units", ""))
        attrs["units"] = unit if units.is_spelling(unit) or not said else unit.split(", ")[-1]
        if dialect.flags and (flags := re.fullmatch(dialect.flags, header, re.IGNORECASE)):
            last = next((one for one, its in pairs[::-1] if "flags_of" not in its), "")
            of = _name_and_unit(flags["of"] or last)[0]
            name, attrs = f"{of}_qc", {"long_name": header, "flags_of": of}
        for pattern, more in dialect.labels.items():
            if re.fullmatch(pattern, name, re.IGNORECASE):
                attrs = {**more, **{key: value for key, value in attrs.items() if value}}
                name = attrs.pop("name", name)
        name = re.sub(r"[/\x00-\x1f]", "_", name) or f"column_{len(pairs) + 1}"
        pairs.append((name, {key: value for key, value in attrs.items() if value}))
    counts, found = Counter(name.lower() for name, _ in pairs), dict[str, dict[str, Any]]()
    for name, attrs in pairs:
        # Where the dialect has no first choice, twins are equals, and the caller must choose.
        number = int(counts[name.lower()] > 1 and not dialect.width)
        while (unique := f"{name}_{number}" if number else name) in found or unique == ROW:
            number = max(number + 1, 2)
        attrs.pop("flags_of", None)
        found[unique] = attrs if unique == name else {"long_name": name, **attrs}
    return found


def _flags(codes: Any, meanings: Sequence[str]) -> xr.Variable:
    values = np.arange(1 + len(meanings), dtype=np.int8)
    attrs = {"flag_values": values, "flag_meanings": " ".join(["good", *meanings])}
    return xr.Variable(ROW, codes.astype(np.int8), attrs)


def _variables(
    attrs: dict[str, dict[str, Any]], columns: Sequence[Column], dialect: Dialect, above: str
) -> dict[str, xr.Variable]:
    stated = re.search(
        r"^\W*(?:bad_flag|missing[ _]?values?)\W[\s=:>]*(-?\d[\d.e+-]*)", above, re.M | re.I
    )
    fills = [_SCAN_MARK, *pd.to_numeric([stated[1]] if stated else [], errors="coerce")]
    made, of_rows = dict[str, xr.Variable](), []
    for (name, own), (values, marks, _) in zip(attrs.items(), columns, strict=True):
        if values.dtype.kind == "M":
            own.pop("units", None)
            own |= (
                {"standard_name": "time"}
                if not any(v.dtype.kind == "M" for v in made.values())
                else {}
            )
        elif _is_label(name.lower()):
            values = whole_if_possible(values)
        elif values.dtype.kind in "if" and (is_bad := np.isin(values, fills)).any():
            values = np.where(is_bad, np.nan, values)
        if name.lower() == "flag" and values.dtype.kind in "if" and (dialect.width or is_bad.any()):
            made[name] = _flags(is_bad, ["bad"])
        else:
            made[name] = xr.Variable(ROW, values, own)
        of_rows += [name] * (made[name].dtype == np.int8 or name.upper() == dialect.row_flags)
        if marks is not None:
            made[f"{name}_qc"] = _flags(marks, [*dialect.marks.values()])
        if re.fullmatch(_OF_CRUISE, name.lower()):
            made[name].attrs["cf_role"] = "trajectory_id"
        elif re.fullmatch(_OF_CAST, name.lower()) and not words.among(name, words.PROFILE_KEYS):
            made[name].attrs["cf_role"] = "profile_id"
    for variable in made.values() if of_rows else ():
        if variable.dtype.kind == "f":
            variable.attrs["ancillary_variables"] = " ".join(of_rows)
    return made


def _is_blank(variable: xr.Variable) -> Any:
    return variable.values == "" if variable.dtype.kind == "O" else pd.isna(variable.values)


def _filled_down(ds: xr.Dataset) -> xr.Dataset:
    """The leading columns may stand on a cast's first row alone. A change in them begins a cast."""
    finder, names = Finder(ds, {}), list(ds.variables)
    position = [c.name for group in ("lat", "lon") for c in finder.found[group][:1]]
    leading = names[: 1 + max(map(names.index, position), default=1)]
    goes_on = np.all([_is_blank(ds.variables[name]) for name in leading], axis=0)
    first = np.maximum.accumulate(np.where(goes_on, 0, np.arange(goes_on.size)))
    for name in names:
        if not _is_blank(ds.variables[name])[goes_on].all():
            break
        ds.variables[name].values = ds.variables[name].values[first]
    codes = np.array([pd.factorize(ds.variables[name].values)[0] for name in leading])
    return ds.assign(profile_number=(ROW, np.diff(codes, prepend=-2).any(axis=0).cumsum()))


def _with_stations(ds: xr.Dataset, dialect: Dialect, above: str) -> xr.Dataset:
    """The position and the date in the header, where the columns have none."""
    finder, flags = Finder(ds, {}), re.MULTILINE | re.IGNORECASE
    stations = {one["key"]: one for one in re.finditer(dialect.stations or "(?!)", above, flags)}
    keys = [v for v in ds.variables.values() if v.attrs.get("cf_role") == "profile_id"]
    for name, (spelling, unit) in _AXES.items():
        found = re.findall(_POSITION.format("nmea|start|station|", spelling), above, flags)
        found.sort(key=lambda pair: not pair[0])  # an instrument's own come before typed ones
        values = [degrees(text.strip('"=:,;| \t')) for _, text in found]
        known = {key: degrees(one[name]) for key, one in stations.items()}
        values = [value for value in values if abs(value) <= 360] + [*known.values()] * (
            len(known) == 1
        )
        if finder.has(name[:3]) or name in ds.variables:
            continue
        if known and keys:
            ds[name] = (
                ROW,
                pd.Series(keys[0].values).astype(str).map(known).to_numpy(float),
                {"units": unit},
            )
        elif values:
            ds.coords[name] = (), values[0], {"units": unit, "standard_name": name}
    if (
        dialect.date
        and "time" not in ds.variables
        and (date := re.search(dialect.date, above, flags))
    ):
        with suppress(ValueError, OverflowError):
            stamp = pd.Timestamp(" ".join(date.groups(""))).as_unit("ns").to_datetime64()
            ds.coords["time"] = (), stamp, {"standard_name": "time"}
    return ds


def _check_inputs(ds: xr.Dataset, columns: dict[str, Column], dialect: Dialect) -> None:
    """A cell that is no number matters only in a column that would be used."""
    finder = Finder(ds, {})
    for group in filter(finder.has, GROUPS):
        try:
            name = finder.source(group).candidate.name
        except TeosError:
            for one in finder.found[group]:
                if one.name in columns and (fault := columns[str(one.name)].fault):
                    raise Fault(f"{one.name!r} {fault}") from None
            continue
        is_flagged = dialect.flags and f"{name}_qc" in ds
        if is_flagged and not flags_of(finder.ds, name, False, True).flags:
            scheme = ds[f"{name}_qc"].attrs.get("long_name")
            warn(f"The flags {scheme!r} of {name!r} are of an unknown kind, and drop nothing.")
