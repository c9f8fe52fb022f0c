"""The rules that choose among the candidates for one input, in the order in which they apply."""

from collections.abc import Callable, Hashable, Sequence, Set
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from xteos.inputs import vocabulary as words
from xteos.inputs.candidates import Candidate
from xteos.inputs.labels import header_of
from xteos.inputs.remembered import DERIVED
from xteos.inputs.roles import GROUPS
from xteos.inputs.variables import attribute
from xteos.inputs.vocabulary import TEMPERATURE, among
from xteos.producers.record import Producer

WATER = ("salinity", "temperature")


class Contest(NamedTuple):
    group: str
    rivals: Sequence[Candidate]
    wanted: str | None  # the kind that the quantity needs
    is_observation: bool
    coordinates: Set[Hashable]  # the dataset's
    named_by_data: Set[Hashable]
    data_dims: Set[Hashable]
    producers: Sequence[Producer]


class Rule(NamedTuple):
    name: str
    reason: str
    fault: Callable[[Candidate, Contest], Any]  # the candidates with the least stay in

    def __str__(self) -> str:
        return f"rule {self.name!r}: {self.reason}"


def _is_second_choice(candidate: Candidate, contest: Contest) -> bool:
    name = header_of(candidate.name)[0]
    return any(
        fnmatchcase(name, worse)
        and not fnmatchcase(name, better)
        and any(fnmatchcase(header_of(rival.name)[0], better) for rival in contest.rivals)
        for producer in contest.producers
        for better, worse in (pair.split(">") for pair in producer.prefers.split())
    )


def _is_of_unknown_kind(candidate: Candidate, contest: Contest) -> bool:
    return candidate.label == TEMPERATURE and not contest.is_observation


def _is_reduced(candidate: Candidate, contest: Contest) -> bool:
    return any(candidate.dims < rival.dims for rival in contest.rivals)


def _conversions_needed(candidate: Candidate, contest: Contest) -> tuple[bool, int, bool]:
    return (
        candidate.role.name != contest.wanted,
        GROUPS[contest.group].index(candidate.role),
        not among(attribute(candidate.variable, "standard_name"), words.BETTER_STANDARD_NAMES),
    )


def _is_not_the_samples(candidate: Candidate, contest: Contest) -> tuple[bool, bool]:
    is_position = contest.group in ("lat", "lon")
    return (
        is_position and candidate.name not in contest.named_by_data,
        contest.group not in WATER and not candidate.dims <= contest.data_dims,
    )


def _distance_from_data(candidate: Candidate, contest: Contest) -> tuple[bool, bool]:
    return candidate.name not in contest.named_by_data, candidate.name not in contest.coordinates


RULES = (
    Rule("producer's choice", "its producer means it to be used", _is_second_choice),
    Rule("the samples' own", "they name it, or it lies on their dimensions", _is_not_the_samples),
    Rule("no conflict", "its name and standard name agree", lambda c, _: bool(c.rival_label)),
    Rule("stated kind", "a temperature of unknown kind is of no use", _is_of_unknown_kind),
    Rule("best labelled", "CF beats a name, and a name beats a long_name", lambda c, _: c.strength),
    Rule(
        "whole field",
        "a variable on fewer dimensions is a mean or a slice",
        lambda c, contest: contest.group in WATER and _is_reduced(c, contest),
    ),
    Rule("nearest kind", "it needs the least conversion", _conversions_needed),
    Rule("original", "a result comes second to data", lambda c, _: DERIVED in c.variable.attrs),
    Rule("linked", "it is a coordinate of the data", _distance_from_data),
    Rule("most detailed", "it has more of the samples' dimensions", _is_reduced),
)


def ranked(contest: Contest) -> tuple[list[Candidate], Rule | None]:
    """The best candidates, and the last rule that put any out."""
    deciding = None
    for rule in RULES:
        if len(contest.rivals) < 2:
            break
        faults = [rule.fault(candidate, contest) for candidate in contest.rivals]
        kept = [c for c, fault in zip(contest.rivals, faults, strict=True) if fault == min(faults)]
        if len(kept) < len(faults):
            contest, deciding = contest._replace(rivals=kept), rule
    return list(contest.rivals), deciding
