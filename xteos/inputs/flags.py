"""Quality flags: which there are, and which of their values drop a sample."""

import re
from collections.abc import Hashable
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np
import xarray as xr

from xteos.errors import quoted
from xteos.inputs import vocabulary as words
from xteos.inputs.labels import header_of
from xteos.inputs.recognition import known
from xteos.inputs.variables import as_words, attribute
from xteos.inputs.vocabulary import tidy, words_of
from xteos.kernels.screening import flag_code
from xteos.private import held
from xteos.producers.record import Flagging

QC = bool | Literal["strict"]
_MOST_MEANINGS = 1000


class Flags(NamedTuple):
    name: str
    values: xr.Variable
    codes: tuple[float | str, ...]
    codes_pass: bool  # whether `codes` are the only ones that pass, or the ones that fail
    bits: tuple[tuple[int, int | None], ...] = ()  # (mask, value or None for any) pairs that fail
    withholding: tuple[float | str, ...] = ()  # those that say that a value is absent on purpose

    def __str__(self) -> str:
        listed = [f"{c:g}" if isinstance(c, float) else c for c in self.codes]
        listed += [f"bits {mask if value is None else value}" for mask, value in self.bits]
        return f"{self.name} {'keeps' if self.codes_pass else 'drops'} {', '.join(listed)[:200]}"


class Heeded(NamedTuple):
    flags: list[Flags]
    notes: list[str]  # on whatever could not be understood
    warnings: list[str]


def flags_of(ds: xr.Dataset, name: Hashable, is_position: bool, qc: QC) -> Heeded:
    heeded, tables = Heeded([], [], []), known(ds).flaggings
    links = (
        attribute(ds.variables[name], key) for key in ("ancillary_variables", "obs_qc_variable")
    )
    listed = " ".join(links).replace(",", " ").split()
    endings = dict.fromkeys(
        [*words_of(words.FLAG_ENDINGS), *(t.ending for t, _ in tables if t.ending)]
    )
    by_name = {tidy(key): key for key in ds.variables}
    stems = dict.fromkeys([tidy(name), header_of(name)[0]])
    wanted = [*(stem + end for stem in stems for end in endings), "position_qc" * is_position]
    siblings = [by_name[one] for one in wanted if one in by_name]
    for flag_name in dict.fromkeys([*(_located(ds, one) for one in listed), *siblings]):
        if flag_name not in ds.variables:
            said = heeded.warnings if "/" in str(flag_name) else heeded.notes
            said.append(
                f"{name!r} lists the ancillary variable {quoted(flag_name)}, which is not in "
                "the dataset. If it holds flags, merge it in or open the file as a DataTree."
            )
            continue
        variable = as_words(ds.variables[flag_name].to_base_variable())
        table = _table_for(flag_name, variable, tables)
        if table and table.is_strict and flag_name in siblings:
            good, bad = (_having(table, verdict) for verdict in ("good", "bad"))
            heeded.flags.append(Flags(str(flag_name), variable, good, True, withholding=bad))
        elif table or flag_name in siblings or _looks_like_flags(flag_name, variable):
            if "flag_meanings" not in variable.attrs:  # they may stand in a variable of their own
                defined = ds.variables.get(attribute(variable, "flag_definitions"), variable)
                variable = xr.Variable(
                    variable.dims, held(variable), defined.attrs | variable.attrs
                )
            _by_meanings(str(flag_name), variable, table, qc, heeded)
    return heeded


def _having(table: Flagging, *verdicts: str) -> tuple[float | str, ...]:
    return tuple(flag_code(code) for code, verdict in table.meanings.items() if verdict in verdicts)


def _table_for(
    name: Hashable, variable: xr.Variable, tables: list[tuple[Flagging, bool]]
) -> Flagging | None:
    """Reprocessed data may keep a producer's names and carry another archive's flags."""
    keys = ("units", "conventions", "quality_control_conventions", "long_name", "flag_meanings")
    text = tidy(" ".join([str(name), *(attribute(variable, key) for key in keys)]))
    for table, _ in tables:
        if table.known_by and re.search(table.known_by, text):
            return table
    if attribute(variable, "flag_meanings"):
        return None
    own = (table for table, is_recognised in tables if is_recognised and table.ending)
    return next((table for table in own if tidy(name).endswith(table.ending)), None)


def _located(ds: xr.Dataset, path: str) -> str:
    """Merging a file's groups leaves each variable with the last part of its path."""
    last = path.rpartition("/")[2]
    return last if path not in ds.variables and last in ds.variables else path


def _looks_like_flags(name: Hashable, variable: xr.Variable) -> bool:
    texts = (
        name,
        *variable.attrs,
        *(attribute(variable, k) for k in ("standard_name", "long_name")),
    )
    return bool(re.search("flag|quality|qc", tidy(" ".join(map(str, texts)))))


def _listed(variable: xr.Variable, ending: str) -> str:
    """Some producers put "quality_control_" before the names of CF's attributes."""
    keys = sorted((key for key in variable.attrs if tidy(key).endswith(ending)), key=len)
    stated = variable.attrs[keys[0]] if keys else None
    items = np.ravel(np.asarray([] if stated is None else stated, object))[: _MOST_MEANINGS + 1]
    texts = (i.decode("latin-1") if isinstance(i, bytes) else str(i) for i in items)
    return (", " if items.size > 1 else "").join(texts)[: 100 * _MOST_MEANINGS]


def _codes(text: str) -> list[float | str]:
    items = re.sub(r"[,;'\"\[\]]", " ", text).split()
    return [flag_code(re.sub(r"(?<=\d)[bs]$", "", item)) for item in items]


def _by_meanings(
    name: str, variable: xr.Variable, table: Flagging | None, qc: QC, heeded: Heeded
) -> None:
    dropped = ("bad", "doubtful") if qc == "strict" else ("bad",)
    values, masks = (_codes(_listed(variable, key)) for key in ("flag_values", "flag_masks"))
    text, count = _listed(variable, "flag_meanings"), len(masks or values)
    # Meanings are words, but some producers part whole phrases by commas.
    splits = (text.replace(",", " ").split(), [m for m in re.split("[,;]", text) if m.strip()])
    meanings = next((split for split in splits if len(split) == count), [])
    pairs = _bit_pairs(masks, values) if masks else []
    if max(count, len(splits[0])) > _MOST_MEANINGS:
        heeded.warnings.append(
            f"The flags {name!r} have more than {_MOST_MEANINGS:,} meanings, which is the limit, "
            "and drop nothing."
        )
        return
    if table and not meanings:
        heeded.flags.append(Flags(name, variable, _having(table, *dropped), False))
        return
    if not meanings or len(pairs) != len(masks):
        said = (
            heeded.warnings if any(_verdict(m) == "bad" for m in splits[0][:99]) else heeded.notes
        )
        said.append(
            f"The flags {name!r} are not understood, and drop nothing: they need as many "
            "flag_meanings as flag_values or flag_masks."
        )
        return
    verdicts = list(map(_verdict, meanings))
    if not masks and any(re.search("^accepted$|passed.all", tidy(m)) for m in meanings):
        # Beside such a value, each of the others names the test that failed.
        verdicts = [verdict or "bad" for verdict in verdicts]
    if unknown := [m for m, verdict in zip(meanings, verdicts, strict=True) if not verdict]:
        heeded.notes.append(f"Not understood in {name!r}, and kept: {quoted(' '.join(unknown))}")
    failing = [i for i, verdict in enumerate(verdicts) if verdict in dropped]
    if failing and masks:
        heeded.flags.append(Flags(name, variable, (), False, tuple(pairs[i] for i in failing)))
    elif failing:
        heeded.flags.append(Flags(name, variable, tuple(values[i] for i in failing), False))


def _bit_pairs(masks: list[float | str], values: list[float | str]) -> list[tuple[int, int | None]]:
    with suppress(ValueError, OverflowError):
        settings = [int(value) for value in values] if values else [None] * len(masks)
        return list(zip(map(int, masks), settings, strict=True))
    return []


def _verdict(meaning: str) -> str:
    """ "bad", "doubtful" or "good"; or "" for words that are not known."""
    parts = re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", "_", meaning[:500]).lower())
    for verdict, listed in words.FLAG_WORDS.items():
        for before, word in zip(["", *parts], parts, strict=False):
            if word not in words_of(listed):
                continue
            is_denied = before in ("no", "not", "non", "without") and word != "sequential"
            if verdict == "good" and is_denied:
                return "bad"
            if verdict == "neutral" or (before, word) == ("in", "range"):
                return "good"
            if not is_denied:
                return "bad" if verdict == "failed test" else verdict
    return ""
