"""Which variables could be an input, and on what evidence."""

import re
from collections.abc import Hashable, Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import xarray as xr

from xteos.errors import quoted
from xteos.inputs import units
from xteos.inputs import vocabulary as words
from xteos.inputs.labels import Labels, header_of, is_statistic, labels_of, with_units
from xteos.inputs.remembered import DERIVED, MARK, remembered_role
from xteos.inputs.roles import GROUP_OF, GROUPS, ROLES, Role
from xteos.inputs.variables import attribute, holds_time, units_of
from xteos.inputs.vocabulary import LEVEL, SALINITY, TEMPERATURE, among, tidy

_GROUP_OF_LABEL = GROUP_OF | {
    SALINITY: "salinity",
    TEMPERATURE: "temperature",
    LEVEL: "vertical",
}
_ROLE_OF_LABEL = {SALINITY: "SP", TEMPERATURE: "t", LEVEL: "depth"}
_VAGUE = (SALINITY, TEMPERATURE)
_HARMLESS = frozenset(words.HARMLESS_WORDS.split())
_HARMLESS_IN_POSITIONS = _HARMLESS.union(words.HARMLESS_IN_POSITIONS.split())


class _Convention(NamedTuple):
    label: str
    producer: str = ""
    units: str = ""


_COMMON_NAMES = {
    **{n: _Convention(label) for n, label in words.STANDARD_NAMES.items() if "_" in n},
    **{n: _Convention(label) for n, label in words.SURFACE_NAMES.items()},
    **{n: _Convention(label) for label, names in words.COMMON_NAMES.items() for n in names.split()},
}


class Strength(IntEnum):
    KEYWORD = 0
    REMEMBERED = 1
    CF = 2
    NAME = 3
    LONG_NAME = 4


class Candidate(NamedTuple):
    name: Hashable
    variable: xr.Variable
    label: str  # a role's name, or one of the labels that leave the kind open
    strength: Strength
    evidence: str
    doubt: str = ""  # a warning, if other evidence disagrees
    foreign: xr.DataArray | None = None  # the caller's own array, if it is not the dataset's
    rival_label: str = ""  # the kind that its name gives it, against its standard name

    @property
    def role(self) -> Role:
        return ROLES[_ROLE_OF_LABEL.get(self.label, self.label)]

    @property
    def dims(self) -> frozenset[Hashable]:
        return frozenset(self.variable.dims)


class Survey(NamedTuple):
    """By group: the candidates, and those that would be but for their units."""

    found: dict[str, list[Candidate]]
    contradicted: dict[str, list[Candidate]]
    labels: dict[Hashable, Labels]  # of every variable but bounds

    @property
    def holds_water(self) -> bool:
        return bool(self.found["salinity"] or self.found["temperature"])


def survey(ds: xr.Dataset) -> Survey:
    known_names = _conventions(ds)
    result = Survey({group: [] for group in GROUPS}, {group: [] for group in GROUPS}, labels_of(ds))
    for name, labels in result.labels.items():
        variable = with_units(ds.variables[name], header_of(name)[1])
        for candidate in _readings(ds, name, variable, labels, known_names):
            group = _GROUP_OF_LABEL[candidate.label]
            trusted = candidate.strength == Strength.REMEMBERED
            if not trusted and is_statistic(variable, labels):
                break
            if trusted or not units.contradict(units_of(variable), candidate.role):
                result.found[group].append(candidate)
                break
            result.contradicted[group].append(candidate)
    return result


def with_usual_units(ds: xr.Dataset, name: Hashable) -> xr.Variable:
    """The variable, with its header's or its producer's units if it states none."""
    if units_of(ds.variables[name]):
        return ds.variables[name]
    short, unit = header_of(name)
    known = _conventions(ds).get(short)
    return with_units(ds.variables[name], unit or (known.units if known else ""))


def _conventions(ds: xr.Dataset) -> dict[str, _Convention]:
    return _known_names(frozenset(map(str, (*ds.variables, *ds.dims))))


@lru_cache(maxsize=64)
def _known_names(present: frozenset[str]) -> dict[str, _Convention]:
    """For each name that means something in such a dataset: its label, and whose convention."""
    known = dict(_COMMON_NAMES)
    lowered = {header_of(name)[0] for name in present}
    for producer in words.PRODUCERS:
        if not producer.only_beside or lowered.intersection(producer.only_beside.split()):
            usual = dict(pair.split("=") for pair in producer.units.split())
            known |= {
                name: _Convention(label, producer.name, usual.get(name, ""))
                for label, names in producer.names.items()
                for name in names.split()
            }
    name, beside = words.GSW_NAMES
    if name in present and name.upper() not in present and present.intersection(beside):
        known[name] = _Convention(name, "gsw")
    return known


def _readings(
    ds: xr.Dataset,
    name: Hashable,
    variable: xr.Variable,
    labels: Labels,
    known_names: dict[str, _Convention],
) -> Iterator[Candidate]:
    """The ways to read a variable, best supported first."""
    if MARK in variable.attrs:
        if (role := remembered_role(name, variable)) in ROLES:
            yield Candidate(name, variable, role, Strength.REMEMBERED, "with_inputs")
        return
    standard_name, described = labels.standard_name, _label_of_words(labels.long_name)
    described_by = (
        f"long_name {quoted(attribute(variable, 'long_name') or name)}" if described else ""
    )

    def reading(label: str, strength: Strength, evidence: str) -> Candidate:
        doubt = ""
        group = _GROUP_OF_LABEL[label]
        if (
            group in _VAGUE
            and described not in (None, label, *_VAGUE)
            and _GROUP_OF_LABEL[described] == group
        ):
            if label in _VAGUE:
                label, evidence = described, f"{evidence}, and {described_by}"
            else:
                doubt = (
                    f"{name!r} is taken as {ROLES[label].description} for its {evidence}, but has "
                    f"{described_by}. Say which it is with {label}={name!r} or "
                    f"{described}={name!r}."
                )
        return Candidate(name, variable, label, strength, evidence, doubt)

    if standard_name in words.STANDARD_NAMES:
        label = words.STANDARD_NAMES[standard_name]
        candidate = reading(label, Strength.CF, f"standard_name {standard_name!r}")
        if among(labels.name, words.NAMES_OF_RESULTS) and DERIVED not in variable.attrs:
            named = _COMMON_NAMES[labels.name].label
            if named != candidate.label and GROUP_OF[named] == GROUP_OF[label]:
                candidate = candidate._replace(rival_label=named)
        yield candidate
    elif DERIVED in variable.attrs or standard_name in words.MISLEADING_STANDARD_NAMES:
        return
    elif re.search("[_ ]", standard_name):
        # It claims to be something else, unless it is a home-made name such as
        # "potential_temperature".
        if not (home_made := _label_of_words(standard_name)):
            return
        described, described_by = home_made, f"standard_name {standard_name!r}"

    if label_and_evidence := _cf_coordinate(ds, name, variable):
        yield reading(label_and_evidence[0], Strength.CF, label_and_evidence[1])
    if labels.name in known_names and not re.search(words.SOMETHING_ELSE, labels.long_name):
        label, producer, _ = known_names[labels.name]
        if _could_be(label, name, variable):
            yield reading(label, Strength.NAME, f"name, as in {producer}" if producer else "name")
    if described and _could_be(described, name, variable):
        yield Candidate(name, variable, described, Strength.LONG_NAME, described_by)


def _could_be(label: str, name: Hashable, variable: xr.Variable) -> bool:
    """Short names mislead: t may be time, s a coordinate, z or lev a count of levels."""
    if holds_time(variable):
        return False
    if label == LEVEL and not units_of(variable):
        return tidy(name) == "z" and variable.dtype.kind == "f"
    if label == LEVEL:
        return units.measures(units_of(variable), ROLES["depth"])
    return _GROUP_OF_LABEL[label] not in _VAGUE or variable.dims != (name,)


def _cf_coordinate(ds: xr.Dataset, name: Hashable, variable: xr.Variable) -> tuple[str, str] | None:
    """CF identifies coordinates without a standard name by their units and direction."""
    unit = units_of(variable)
    if not unit or variable.dtype.kind not in "iuf":
        return None
    if label := units.direction(unit):
        return label, f"units {quoted(unit)}"
    if tidy(attribute(variable, "axis")) == "z":
        evidence = "axis 'Z'"
    elif name in ds.coords and attribute(variable, "positive"):
        evidence = f"positive {quoted(attribute(variable, 'positive'))}"
    else:
        return None
    # A vertical axis may also count layers, or hold their densities.
    for label, role in ((LEVEL, "depth"), ("p", "p")):
        if units.measures(unit, ROLES[role]):
            return label, f"{evidence} and units {quoted(unit)}"
    return None


@lru_cache(maxsize=4096)
def _label_of_words(text: str) -> str | None:
    if surface := re.fullmatch(words.SURFACE_FIELD, text):
        return "SP" if surface[2] == "salinity" else "t"
    found = set(re.findall("[a-z]+", text.lower()))
    for phrase, label in words.LONG_NAMES:
        wanted = set(phrase.split())
        harmless = _HARMLESS_IN_POSITIONS if label in ("lat", "lon") else _HARMLESS
        if wanted <= found and found - wanted <= harmless:
            return label
    return None
