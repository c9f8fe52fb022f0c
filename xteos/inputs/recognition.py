"""Which producers made a dataset, what their names mean in it, and which labels are wrong."""

import re
from collections.abc import Hashable
from functools import lru_cache
from typing import Any, NamedTuple

import xarray as xr

from xteos.errors import Keyword, TeosError, quoted, suggestion
from xteos.inputs.labels import header_of
from xteos.inputs.variables import attribute, units_of
from xteos.inputs.vocabulary import tidy
from xteos.producers import PRODUCERS
from xteos.producers.record import Flagging, Is, Producer, Trait

_CHOICE = "xteos_producer"  # carries the keyword on the copy that a call works on
_NO_ONE = "none"
# The vocabulary takes these in, since they are needed before anything is recognised.
_OF_DIMENSIONS = ("levels", "across", "time", "tiles", "points", "track")


class Meaning(NamedTuple):
    fact: Is
    producer: Producer
    rank: int  # lower is preferred
    is_sure: bool  # False for a short name whose producer is not recognised


class Known(NamedTuple):
    evidence: dict[str, str]  # by the key of each producer that is recognised, the likeliest first
    meanings: dict[str, list[Meaning]]  # by tidied name: one that is sure, or any that are not
    heeded: tuple[Producer, ...]  # all, unless the caller wants none
    flaggings: list[tuple[Flagging, bool]]  # each table, and whether its producer is recognised

    @property
    def producers(self) -> list[Producer]:
        return [PRODUCERS[key] for key in self.evidence]

    def sure(self, name: str) -> Meaning | None:
        return next((one for one in self.meanings.get(name, ()) if one.is_sure), None)

    def has(self, name: str, trait: Trait) -> bool:
        return any(one.fact.traits & trait for one in self.meanings.get(name, ()))


def known(ds: xr.Dataset) -> Known:
    names = frozenset(header_of(name)[0] for name in (*ds.variables, *ds.dims))
    stated = "\n".join(f"{k}={v[:200]}" for k, v in ds.attrs.items() if isinstance(v, str))
    return _known(names, stated.lower(), ds.attrs.get(_CHOICE))


def _sign_of(producer: Producer, names: frozenset[str], stated: str) -> str:
    if producer.says and (said := re.search(producer.says, stated, re.MULTILINE)):
        return f"the attribute {quoted(stated[said.start() :].partition('=')[0])}"
    telling = (one.split("+") for one in producer.telling.split())
    return next((f"the name {' with '.join(one)}" for one in telling if names >= {*one}), "")


@lru_cache(maxsize=256)
def _known(names: frozenset[str], stated: str, choice: str | None) -> Known:
    if choice == _NO_ONE:
        return Known({}, {}, (), [])
    signs = {key: _sign_of(producer, names, stated) for key, producer in PRODUCERS.items()}
    found = sorted(
        filter(signs.get, signs),
        key=lambda k: (PRODUCERS[k].is_archive, "attribute" not in signs[k]),
    )
    evidence = {choice: "your choice"} if choice in PRODUCERS else {k: signs[k] for k in found}
    meanings: dict[str, list[Meaning]] = {}
    rank, likeliest_first = 0, dict.fromkeys([*evidence, *PRODUCERS])
    for key in likeliest_first:
        # A producer's later fact about a name refines an earlier one.
        own: dict[str, Meaning] = {}
        for fact in PRODUCERS[key].all_facts:
            for name in (*fact.names.split(), *fact.short.split()):
                rank += 1
                if name in names and fact.role not in _OF_DIMENSIONS:
                    is_sure = key in evidence or name in fact.names.split()
                    own[name] = Meaning(fact, PRODUCERS[key], rank, is_sure)
        for name, meaning in own.items():
            if not any(one.is_sure for one in meanings.setdefault(name, [])):
                meanings[name] = [meaning] if meaning.is_sure else [*meanings[name], meaning]
    flaggings = [
        (fact, key in evidence)
        for key in likeliest_first
        for facts in PRODUCERS[key].facts.values()
        for fact in facts
        if isinstance(fact, Flagging)
    ]
    return Known(evidence, meanings, tuple(PRODUCERS.values()), flaggings)


def corrected(ds: xr.Dataset, producer: Any = None) -> xr.Dataset:
    """The dataset with the labels that its producers leave out, and without their wrong ones."""
    if producer is not None and producer is not True:
        ds = ds.assign_attrs({_CHOICE: _checked(producer)})
    found = known(ds)
    changes: dict[Hashable, dict[str, Any]] = {}
    for name, variable in ds.variables.items():
        meaning = found.sure(header_of(name)[0])
        if meaning is None or not (meaning.fact.units or meaning.fact.attrs or meaning.fact.wrong):
            continue
        fact = meaning.fact
        wrong = {k for k, text in fact.wrong.items() if text in tidy(attribute(variable, k))}
        attrs = {**fact.attrs, **{k: v for k, v in variable.attrs.items() if k not in wrong}}
        if fact.units and not (units_of(variable) or header_of(name)[1]):
            attrs["units"] = fact.units
        if wrong or attrs.keys() != variable.attrs.keys() or not units_of(variable):
            changes[name] = attrs
    if changes:
        ds = ds.copy()
        for name, attrs in changes.items():
            ds.variables[name].attrs = attrs
    return ds


def _checked(producer: Any) -> str:
    if producer is False:
        return _NO_ONE
    by_name = {tidy(one.title): key for key, one in PRODUCERS.items()} | {k: k for k in PRODUCERS}
    if tidy(producer) not in by_name:
        raise TeosError(
            Keyword("producer", producer),
            f" is not known.{suggestion(str(producer), PRODUCERS)}",
            f" There are {', '.join(PRODUCERS)}.",
        )
    return by_name[tidy(producer)]
