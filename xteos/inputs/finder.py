"""Chooses among the candidates for each input, or explains why it cannot."""

import math
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import xarray as xr

from xteos.errors import (
    AmbiguousInputError,
    Keyword,
    MissingInputError,
    TeosError,
    UnitError,
    Words,
    either,
    phrase,
)
from xteos.inputs import keywords, sources
from xteos.inputs.candidates import Candidate, Strength, in_attributes, survey
from xteos.inputs.flags import QC
from xteos.inputs.modes import data_mode_of
from xteos.inputs.placement import TO_PROFILES, placed_dims, ragged_links
from xteos.inputs.ranking import WATER, Contest, Rule, ranked
from xteos.inputs.recognition import corrected, known
from xteos.inputs.remembered import ABSENT, DERIVED, MARK
from xteos.inputs.roles import GROUP_OF, Role
from xteos.inputs.sources import Source, label_of
from xteos.inputs.variables import attribute, is_time, units_of
from xteos.inputs.vocabulary import STANDARD_NAMES, TEMPERATURE, Sign, among, tidy
from xteos.producers.record import Trait

Dims = frozenset[Hashable]

_NOUNS = {"vertical": "pressure or depth", "lat": "latitude", "lon": "longitude"}
_POSITION_HINT: Words = (
    *("Pass ", Keyword("lat"), " and ", Keyword("lon"), " (a name, a DataArray or a number). "),
    Keyword("anomaly", False),
    " takes Absolute Salinity as Reference Salinity, which needs no position; pressure from depth ",
    *("still needs ", Keyword("lat"), "."),
)


def _kinds(value: Any = ..., **meanings: str) -> Words:
    return either([Keyword(name, value), meaning] for name, meaning in meanings.items())


_HINTS: dict[str, Words] = {
    "salinity": (
        "Name it with ",
        _kinds(SP=" (practical)", SA=" (Absolute)", SR="", Sstar="", C=" (conductivity)."),
    ),
    "temperature": (
        "Name it with ",
        _kinds(t=" (in situ)", pt=" (potential)", CT=" (Conservative)."),
    ),
    "lat": _POSITION_HINT,
    "lon": _POSITION_HINT,
}


class Absence(NamedTuple):
    group: str
    advice: Words
    is_there: bool = False  # but nothing says what it is

    def error(self, finder: "Finder", *others: "Absence") -> MissingInputError:
        groups = [one.group for one in (self, *others) if not one.is_there]
        advice = list(dict.fromkeys(phrase(one.advice) for one in (self, *others)))
        said = [finder.absence(*groups)] if groups else []
        error = MissingInputError(
            [[" " * bool(n), part] for n, part in enumerate([*said, *advice])]
        )
        error._absence = self
        return error


class Finder:
    """The inputs of one call. Each is looked for only when it is needed.

    Which of the vertical candidates place the samples is for the grid to say.
    """

    def __init__(self, ds: xr.Dataset, given: Mapping[str, Any], qc: QC = True) -> None:
        self.original, self.qc = ds, qc
        self.ds = corrected(ds, given.get("producer"))
        self.known = known(self.ds)
        self.given = keywords.by_group(ds, given)
        self._parts = keywords.parts(ds, given)
        self.warnings: list[str] = []  # about evidence that was set aside
        self.found, self.contradicted, self.labels = survey(self.ds)
        self._sources: dict[Hashable, Source] = {}
        self._stored: dict[str, Source | None] = {}
        self._shortlists: dict[tuple[str, str | None], tuple[list[Candidate], Rule | None]] = {}

    def source(self, group: str, prefer: str | None = None) -> Source:
        """The input of a group. `prefer` names the kind to take if it is as well labelled."""
        if not self._shortlist(group, prefer):
            raise self._missing(group)
        return self._source(group, *self._shortlists[group, prefer])

    def best_of(self, group: str, candidates: Sequence[Candidate], prefer: str | None) -> Source:
        return self._source(group, *self._ranked(group, candidates, prefer))

    def has(self, group: str) -> bool:
        return bool(self.fitting(group) or self.contradicted[group])

    def argument(self, role: Role, value: Any) -> Source:
        """A keyword that is no input of the dataset's, such as p_ref."""
        candidate = keywords.given(self.original, role, value)
        return sources.described(self.ds, candidate, role, self.data_dims, self.qc)

    def kind_of(self, argument: Candidate, group: str) -> str | None:
        """Which salinity or temperature an argument is, if its labels state the kind."""
        if argument.name is None:
            return None
        chosen = [c for c in self._shortlist(group)[:1] if c.name == argument.name]
        alone = survey(xr.Dataset({argument.name: argument.variable.to_base_variable()}))
        found = (
            alone.found[group]
            if DERIVED in argument.variable.attrs
            else chosen or alone.found[group]
        )
        kind = found and (found[0].rival_label or found[0].label)
        return (
            None
            if not kind or kind in (TEMPERATURE, "C")
            else found[0]._replace(label=kind).role.name
        )

    def does_without(self, part: str) -> bool:
        return part in self._parts and ABSENT in self._parts[part].variable.attrs

    def named(self, part: str) -> Candidate | None:
        """The part of the grid that the caller has named, which must lie on the samples' grid."""
        if part not in self._parts or self.does_without(part):
            return None
        candidate = self._parts[part]
        if not self.fits(candidate.variable):
            raise TeosError(
                f"{_with_dims([candidate])} is not on the grid of the samples, "
                f"{tuple(sorted(map(str, self.data_dims)))}. Give ",
                *(Keyword(part), " those dimensions."),
            )
        return candidate

    def as_stored(self, group: str) -> Source | None:
        """A salinity or temperature, whatever is amiss with its labels: for spotting land."""
        if group not in self._stored:
            self._stored[group] = self._as_stored(group)
        return self._stored[group]

    def _as_stored(self, group: str) -> Source | None:
        best = self._shortlist(group)
        if len(best) != 1 or best[0].variable.dtype.kind not in "iuf":
            return None
        source = sources.as_stored(self.ds, best[0], best[0].role, best[0].dims, qc=False)
        with suppress(UnitError):
            source.conversion = sources.conversion_of(best[0].variable, best[0].role, source.label)
        return source

    def showing(self, sign: Sign) -> list[Hashable]:
        """The numeric variables that have this sign, the likeliest first."""
        ranks = {name: self._rank(name, sign) for name in self.labels}
        names = [name for name, rank in ranks.items() if rank is not None]
        names = [name for name in names if self.ds.variables[name].dtype.kind in "biuf"]
        names = [name for name in names if MARK not in self.ds.variables[name].attrs]
        return sorted(names, key=lambda name: ranks[name] or 0)

    def _rank(self, name: Hashable, sign: Sign) -> float | None:
        labels = self.labels[name]
        meanings = self.known.meanings.get(labels.name, [])
        for meaning in meanings:
            if meaning.is_sure:
                return meaning.rank if meaning.fact.role == sign.role else None
        if (
            among(labels.name, sign.names)
            or (labels.standard_name and re.fullmatch(sign.standard_name, labels.standard_name))
            or (labels.long_name and sign.long_name and re.search(sign.long_name, labels.long_name))
        ):
            return math.inf
        ranks = [meaning.rank for meaning in meanings if meaning.fact.role == sign.role]
        if not ranks or not sign.agrees:
            return None
        words = f"{labels.standard_name} {labels.long_name}".strip()
        agrees = re.search(sign.agrees, words) and (words or units_of(self.ds.variables[name]))
        return ranks[0] if agrees else None

    def has_trait(self, name: Hashable, trait: Trait) -> bool:
        return name in self.labels and self.known.has(self.labels[name].name, trait)

    def is_of_surface(self, candidate: Candidate) -> bool:
        labels = self.labels.get(candidate.name) if candidate.foreign is None else None
        if labels is None:
            return False
        has_no_other = labels.standard_name not in STANDARD_NAMES
        return labels.is_of_surface or (
            has_no_other and self.known.has(labels.name, Trait.OF_SURFACE)
        )

    @cached_property
    def at_surface(self) -> bool:
        """Whether the samples are of the sea surface."""
        return any(self.is_of_surface(c) for group in WATER for c in self._shortlist(group)[:1])

    def data_variables(self) -> list[xr.Variable]:
        """Salinity and temperature, as far as they can be found."""
        return [c.variable for group in WATER for c in self._shortlist(group)[:1]]

    @cached_property
    def data_dims(self) -> Dims:
        return frozenset(dim for variable in self.data_variables() for dim in variable.dims)

    @cached_property
    def position_dims(self) -> Dims:
        """Those of the dataset's own position, whatever the keywords say."""
        best = [
            c for g in ("lat", "lon") for c in self._ranked(g, self.on_data(self.found[g]))[0][:1]
        ]
        return frozenset().union(*(self.dims_of(c.variable) for c in best))

    def dims_of(self, variable: xr.Variable) -> Dims:
        """A variable's dimensions, once it is brought onto the data's as far as it can be."""
        return placed_dims(self.ds, variable, self.data_dims)

    def fits(self, variable: xr.Variable) -> bool:
        return not self.data_dims or self.dims_of(variable) <= self.data_dims

    def on_data(self, candidates: Iterable[Candidate]) -> list[Candidate]:
        """A candidate on the samples' own dimensions beats any on others."""
        return [candidate for candidate in candidates if self.fits(candidate.variable)]

    def candidates(self, group: str) -> list[Candidate]:
        return [self.given[group]] if group in self.given else self.own_candidates(group)

    def own_candidates(self, group: str) -> list[Candidate]:
        """The dataset's, whatever the keywords say."""
        found = self.found[group]
        if remembered := [c for c in found if c.strength == Strength.REMEMBERED]:
            return remembered
        if not found and group in ("lat", "lon") and self._is_one_station:
            return in_attributes(self.ds, group)
        # Argo's adjusted values are part of their raw variable's source, not its rivals.
        adjusted = {
            mode.adjusted
            for c in found
            if len(found) > 1 and (mode := data_mode_of(self.ds, c.name))
        }
        found = [c for c in found if c.name not in adjusted]
        below = [c for c in found if not self.is_of_surface(c)]
        if any(c.label not in (TEMPERATURE, "C") for c in below):
            found = below
        return [c for c in found if c.label != "C"] or found

    @property
    def _is_one_station(self) -> bool:
        spans = (d for d in self.data_dims if self.ds.sizes.get(d, 0) > 1)
        return sum(not is_time(self.ds, dim) for dim in spans) <= 1

    def fitting(self, group: str) -> list[Candidate]:
        """The candidates whose dimensions go with the other inputs'."""
        candidates = self.candidates(group)
        if group in WATER:
            partners = (
                self.candidates("temperature")
                if group == "salinity"
                else self._shortlist("salinity")
            )
            same = [c for c in candidates if any(c.dims == other.dims for other in partners)]
            nested = [
                c for c in candidates if any(c.dims < o.dims or c.dims > o.dims for o in partners)
            ]
            return same or nested or candidates
        if candidates and candidates[0].strength <= Strength.REMEMBERED:
            return candidates
        frame = self._frame(group)
        fitting = [c for c in candidates if placed_dims(self.ds, c.variable, frame) <= frame]
        # Without dimensions of their own, salinity and temperature go with any position.
        return fitting if fitting or self.data_dims else candidates

    def absence(self, *groups: str) -> Words:
        """The first sentences of the error for inputs that are not there."""
        message = ["Found no ", either(_NOUNS.get(g, g) for g in groups), " in the dataset"]
        candidates = (c for group in groups for c in self.candidates(group))
        if unfit := [c for c in candidates if not self.fits(c.variable)]:
            return [
                message,
                f" for samples on {tuple(sorted(map(str, self.data_dims)))}: "
                f"{_with_dims(unfit)} does not fit them.",
                self._ragged_hint(),
            ]
        on_samples = [(n, v) for n, v in self.ds.variables.items() if self.fits(v)]
        names = [str(n)[:40] for n, v in on_samples if v.ndim or not self.data_dims]
        listed = ", ".join(names[:20]) + ", ..." * (len(names) > 20)
        where = " on the samples' dimensions" * bool(self.data_dims)
        return [message, f", which has {listed or 'no variables'}{where}."]

    def _frame(self, group: str) -> Dims:
        """The dimensions that a coordinate should fit."""
        if self.data_dims or group == "vertical":
            return self.data_dims
        return frozenset().union(*(c.dims for c in self._shortlist("vertical")[:1]))

    def _shortlist(self, group: str, prefer: str | None = None) -> list[Candidate]:
        if (group, prefer) not in self._shortlists:
            self._shortlists[group, prefer] = self._ranked(group, self.fitting(group), prefer)
        return self._shortlists[group, prefer][0]

    def _ranked(
        self, group: str, candidates: Sequence[Candidate], prefer: str | None = None
    ) -> tuple[list[Candidate], Rule | None]:
        if len(candidates) < 2:
            return list(candidates), None
        data = [] if group in WATER else self.data_variables()
        named = {name for one in data for name in attribute(one, "coordinates").split()}
        dims = {dim for one in data for dim in one.dims}
        facts = (self.is_observation, set(self.ds.coords), named, dims, self.known.heeded)
        return ranked(Contest(group, candidates, prefer, *facts))

    def _source(self, group: str, best: list[Candidate], rule: Rule | None) -> Source:
        if len(best) > 1:
            listed = ", ".join(f"{label_of(c)} ({c.evidence})" for c in best)
            calls = either(Keyword(_keyword_for(c, group), c.name) for c in best)
            if best[0].label == TEMPERATURE:
                calls = [_kinds(t="", pt="", CT=", as in "), Keyword("t", best[0].name)]
            raise AmbiguousInputError(
                f"Several variables could be the {_NOUNS.get(group, group)}: {listed}. ",
                *("Choose with ", calls, "."),
            )
        (candidate,) = best
        key = (candidate.label, candidate.name, candidate.strength)
        if key not in self._sources:
            self._refuse_outer_product(group, candidate)
            if candidate.rival_label:
                raise AmbiguousInputError(
                    f"{label_of(candidate)} has {candidate.evidence}, which its name contradicts. "
                    "Results of gsw keep the attributes of their inputs. Set its true attrs, or ",
                    *("say which it is with ", Keyword(candidate.rival_label, candidate.name)),
                    *(" or ", Keyword(candidate.label, candidate.name), "."),
                )
            if candidate.label == TEMPERATURE:
                candidate = self._in_situ_or_refuse(candidate)
            frame = candidate.dims if group in WATER else self._frame(group)
            source = sources.described(self.ds, candidate, candidate.role, frame, self.qc)
            source.rules = [str(rule)] if rule else []
            self._sources[key] = source
        return self._sources[key]

    def _refuse_outer_product(self, group: str, chosen: Candidate) -> None:
        if group in WATER:
            others = self._shortlist("temperature" if group == "salinity" else "salinity")
            if others and not any(chosen.dims <= o.dims or chosen.dims >= o.dims for o in others):
                raise TeosError(
                    f"{_with_dims([chosen])} and {_with_dims(others)} are on unrelated "
                    "dimensions, so their samples cannot be paired.",
                    self._ragged_hint() or " Name a pair on the same grid.",
                )
            is_found = chosen.strength > Strength.REMEMBERED
            if (
                is_found
                and self.is_of_surface(chosen)
                and any(chosen.dims < o.dims for o in others)
            ):
                raise MissingInputError(
                    f"{_with_dims([chosen])} is of the surface alone, and cannot go with "
                    f"{_with_dims(others)}. Merge in the whole {group}, or name two surface fields."
                )
        elif chosen.foreign is None and not self.fits(chosen.variable):
            dims = self.dims_of(chosen.variable)
            if rivals := [c for c in self.on_data(self.found[group]) if c.dims - dims]:
                raise TeosError(
                    f"{_with_dims([chosen])} is not on the grid of the salinity and temperature, "
                    f"as {_with_dims(rivals)} is. Name a variable on their dimensions."
                )

    def _missing(self, group: str) -> TeosError:
        contradicted = self.contradicted[group]
        for candidate in contradicted if group in WATER else self.on_data(contradicted):
            sources.conversion_of(candidate.variable, candidate.role, label_of(candidate))
        return Absence(group, _HINTS[group]).error(self)

    def _ragged_hint(self) -> Words:
        if not ragged_links(self.ds):
            return ""
        return " This is a ragged array: use ", TO_PROFILES, " first."

    @property
    def is_observation(self) -> bool:
        stated = attribute(self.ds, "featureType") or attribute(self.ds, "CF:featureType")
        return tidy(stated) not in ("", "grid")

    def _in_situ_or_refuse(self, candidate: Candidate) -> Candidate:
        if not self.is_observation:
            advice: Words = [
                f"{candidate.name!r} is a temperature, but nothing says of which kind, and a wrong "
                "guess costs up to 1 K. Pass ",
                _kinds(
                    candidate.name,
                    pt=" (potential: most models)",
                    CT=" (Conservative)",
                    t=" (in situ: observations).",
                ),
            ]
            raise Absence("temperature", advice, is_there=True).error(self)
        return candidate._replace(
            label="t", evidence=f"{candidate.evidence}; in situ, as the file has a featureType"
        )


def _keyword_for(candidate: Candidate, group: str) -> str:
    """A variable called SA should not be offered as SP=, whatever its attributes claim."""
    name = str(candidate.name)
    return name if GROUP_OF.get(name) == group else candidate.role.name


def _with_dims(candidates: Iterable[Candidate]) -> str:
    return ", ".join(f"{label_of(c)} on {c.variable.dims}" for c in candidates)
