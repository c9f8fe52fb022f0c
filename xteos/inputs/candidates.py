"""Which variables could be an input, and on what evidence."""

import re
from collections.abc import Hashable, Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import xarray as xr

from xteos.errors import Keyword, phrase, quoted
from xteos.inputs import units
from xteos.inputs import vocabulary as words
from xteos.inputs.labels import (
    Labels,
    degrees,
    header_of,
    is_statistic,
    labels_of,
    long_name_of,
    with_units,
)
from xteos.inputs.recognition import Known, known
from xteos.inputs.remembered import DERIVED, MARK, remembered_role
from xteos.inputs.roles import GROUP_OF, GROUPS, ROLES, Role
from xteos.inputs.variables import attribute, holds_time, is_lazy, plain, units_of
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


_COMMON_NAMES = {
    **{name: label for name, label in words.STANDARD_NAMES.items() if "_" in name},
    **words.SURFACE_NAMES,
    **{name: label for label, names in words.COMMON_NAMES.items() for name in names.split()},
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
    producers = known(ds)
    result = Survey({group: [] for group in GROUPS}, {group: [] for group in GROUPS}, labels_of(ds))
    for name, labels in result.labels.items():
        variable = with_units(ds.variables[name], header_of(name)[1])
        for candidate in _readings(ds, name, variable, labels, producers):
            group = _GROUP_OF_LABEL[candidate.label]
            trusted = candidate.strength == Strength.REMEMBERED
            if not trusted and is_statistic(variable, labels):
                break
            if trusted or not units.contradict(units_of(variable), candidate.role):
                result.found[group].append(candidate)
                break
            result.contradicted[group].append(candidate)
    return result


def in_attributes(ds: xr.Dataset, group: str) -> list[Candidate]:
    """One station's "lat" or "lon"."""
    role, stated = ROLES[group], {tidy(key): value for key, value in ds.attrs.items()}
    pattern = words.POSITION_ATTRIBUTES.format(group, role.description)
    keys = [key for key in stated if re.fullmatch(pattern, key)]
    low, high = (f"geospatial_{group}_{end}" for end in ("min", "max"))
    if abs(degrees(stated.get(low)) - degrees(stated.get(high))) < 0.01:
        keys.append(low)
    for key in keys:
        if abs(value := degrees(stated[key])) <= min(role.limits[1], 360):
            number = xr.DataArray(value, attrs={"units": "degree"})
            evidence = f"global attribute {key!r}"
            return [
                Candidate(None, number.variable, group, Strength.LONG_NAME, evidence, "", number)
            ]
    return []


def _label_of_name(ds: xr.Dataset, name: Hashable, short: str, producers: Known) -> tuple[str, str]:
    """With the evidence."""
    if meaning := producers.sure(short):
        return meaning.fact.role, f"name, as in {meaning.producer.title}"
    own, beside = words.GSW_NAMES
    if name == own and own.upper() not in ds.variables and ds.variables.keys() & beside:
        return own, "name, as in gsw"
    return _COMMON_NAMES.get(short, ""), "name"


def _readings(
    ds: xr.Dataset,
    name: Hashable,
    variable: xr.Variable,
    labels: Labels,
    producers: Known,
) -> Iterator[Candidate]:
    """The ways to read a variable, best supported first."""
    if MARK in variable.attrs:
        if (role := remembered_role(name, variable)) in ROLES:
            yield Candidate(name, variable, role, Strength.REMEMBERED, "with_inputs")
        return
    named, named_by = _label_of_name(ds, name, labels.name, producers)
    if named and named not in _GROUP_OF_LABEL:
        return  # its producer has another use for it
    standard_name, described = labels.standard_name, _label_of_words(labels.long_name)
    described_by = f"long_name {quoted(long_name_of(variable) or name)}" if described else ""

    def reading(label: str, strength: Strength, evidence: str) -> Candidate:
        doubt = ""
        group = _GROUP_OF_LABEL[label]
        if (
            group in _VAGUE
            and described not in (None, label, *_VAGUE)
            and _GROUP_OF_LABEL[described] == group
        ):
            is_generic = strength == Strength.NAME or among(
                standard_name, words.GENERIC_STANDARD_NAMES
            )
            if label in _VAGUE or (is_generic and not among(labels.name, words.NAMES_OF_RESULTS)):
                label, evidence = described, f"{evidence}, and {described_by}"
            else:
                doubt = phrase(
                    f"{name!r} is taken as {ROLES[label].description} for its {evidence}, but has "
                    f"{described_by}. Say which it is with ",
                    *(Keyword(label, name), " or ", Keyword(described, name), "."),
                )
        return Candidate(name, variable, label, strength, evidence, doubt)

    if standard_name in words.STANDARD_NAMES:
        label = words.STANDARD_NAMES[standard_name]
        candidate = reading(label, Strength.CF, f"standard_name {standard_name!r}")
        if among(labels.name, words.NAMES_OF_RESULTS) and DERIVED not in variable.attrs:
            rival = _COMMON_NAMES[labels.name]
            if rival != candidate.label and GROUP_OF[rival] == GROUP_OF[label]:
                candidate = candidate._replace(rival_label=rival)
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
    is_other = named and re.search(words.SOMETHING_ELSE, labels.long_name)
    if named and not is_other and _could_be(named, name, variable):
        yield reading(named, Strength.NAME, named_by)
    if described and _could_be(described, name, variable):
        yield Candidate(name, variable, described, Strength.LONG_NAME, described_by)
    elif name in ds.coords and _is_level_axis(labels, variable):
        yield Candidate(name, variable, LEVEL, Strength.LONG_NAME, "lengths along the levels")


def _is_level_axis(labels: Labels, variable: xr.Variable) -> bool:
    if variable.ndim != 1 or variable.dtype.kind not in "iuf" or is_lazy(variable):
        return False
    (dim,), unit = variable.dims, units_of(variable)
    is_along = re.search(words.LEVEL_NAME, tidy(dim)) or among(dim, words.VERTICAL_DIMENSIONS)
    if not (unit and is_along) or re.search("^d[zr]|thick|spacing", " ".join(labels)):
        return False
    steps = np.diff(plain(variable).values.astype(float))
    is_monotonic = (steps > 0).all() or (steps < 0).all()
    return bool(is_monotonic) and units.measures(unit, ROLES["depth"])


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
        kind = _label_of_words(f"{surface[1] or ''} {surface[2]}")
        return {SALINITY: "SP", TEMPERATURE: "t"}.get(kind or "", kind)
    for rest in re.finditer(words.GOES_ON, text):
        kind = _label_of_phrase(text[: rest.start()])
        is_water = kind and _GROUP_OF_LABEL[kind] in _VAGUE
        if is_water and not re.search(words.MAKES_IT_OTHER, text[rest.start() :]):
            return _label_of_phrase(text) or kind
    return _label_of_phrase(text)


def _label_of_phrase(text: str) -> str | None:
    found = set(re.findall("[a-z]+", text.lower()))
    for listed, label in words.LONG_NAMES:
        wanted = set(listed.split())
        harmless = _HARMLESS_IN_POSITIONS if label in ("lat", "lon") else _HARMLESS
        if wanted <= found and found - wanted <= harmless:
            return label
    return None
