"""What a producer's record holds. Names are in lower case, parted by spaces, and the best first."""

from collections.abc import Mapping, Sequence
from enum import Flag, auto
from typing import NamedTuple


class Trait(Flag):
    NONE = 0
    OF_SURFACE = auto()  # a salinity or temperature of the sea surface
    MOVES = auto()  # a depth or thickness that differs between columns
    FIXED = auto()  # a thickness that is the same in every column
    AT_REST = auto()  # a depth that does not follow the free surface
    IS_SLOPE = auto()  # a thickness that may be the slope of the curve of depth against level
    NEEDS_UNITS = auto()  # it is written in lengths or in pressures
    IS_BASE = auto()  # a floor from which the layers are stacked upwards
    INVERSE = auto()  # one over a width
    UPWARD = auto()  # a flux that is positive out of the ocean
    HOLDS_WATER_HEAT = auto()  # a heat flux with the heat of the water that crosses the surface
    HOLDS_DILUTION = auto()  # a flux of salt or of water that stands for both
    ADDS = auto()  # a part of a flux that the main one leaves out
    AT_CORNER = auto()  # a velocity or its width, on the corner after the cell
    IN_LAYERS = auto()  # a velocity whose face has the mean thickness of its two cells
    ON_INTERFACES = auto()  # an area for the top of each layer
    HOLDS_FRACTION = auto()  # a velocity that is multiplied by its face's open fraction


class Is(NamedTuple):
    """What some variables are. The manual's page on contributing lists the roles."""

    role: str
    names: str = ""  # these mean it in any file
    short: str = ""  # these only where the producer is recognised, or their own labels agree
    traits: Trait = Trait.NONE
    units: str = ""  # where the producer writes none
    attrs: Mapping[str, str] = {}  # likewise
    wrong: Mapping[str, str] = {}  # attributes that are passed over if they hold this text


class Flagging(NamedTuple):
    """A table of quality flags, for variables that do not spell theirs out."""

    meanings: Mapping[float | str, str]  # "good", "doubtful" or "bad"
    ending: str = ""  # of the flags' name, after that of their variable
    known_by: str = ""  # a regular expression for a part of their name or labels, in any file
    is_strict: bool = False  # whether only the good ones pass


class Levels(NamedTuple):
    """A parametric coordinate, evenly spaced from −1 to 0, whose terms may go unnamed."""

    dim: str
    terms: Mapping[str, str]  # by CF's name for each: the variables or global attributes
    form_in: str  # the variables or global attributes that say which form ran
    forms: Mapping[str, str]  # a regular expression for "name=value" of one of those: the form
    faces: str = ""  # the dimension of its interfaces; none, if it is that


class Dialect(NamedTuple):
    """How a producer's tables of text differ from plain ones. Patterns are regular expressions."""

    sign: str  # a pattern for some line near the top
    unsupported: Mapping[str, str] = {}  # patterns for its kindred formats, by their names
    header_ends: str = ""  # the last line of the header, where that has a mark
    last_line: str = ""
    columns: str = ""  # a pattern for each column's description; its groups become attributes
    columns_in: str = r"(?s)(.*)"  # a pattern whose group is the part of the header with those
    width: int = 0  # of the fields, which may then touch; `columns` gives their `name`
    labels: Mapping[str, Mapping[str, str]] = {}  # attributes or a `name`, by a pattern for names
    flags: str = ""  # a pattern for a column of flags, `of` another or else of the one before
    row_flags: str = ""  # the column of flags for whole rows
    marks: Mapping[str, str] = {}  # what a character before a number says of it
    omits_blanks: bool = False  # at the end of a row
    fills_down: bool = False  # a cast's own columns may stand on its first row alone
    stations: str = ""  # a pattern for each cast's `key`, `latitude` and `longitude` in the header
    date: str = ""  # a pattern whose groups give it
    one_cast: str = ""  # a pattern that shows the file to be one cast
    moored: str = ""  # and one that shows it to be a series in time


class Producer(NamedTuple):
    title: str
    # Keyed by where they stand in the producer's source or manual.
    facts: Mapping[str, Sequence[Is | Flagging | Levels]]
    # It is recognised by any of these variables or dimensions; "a+b" needs both.
    telling: str = ""
    says: str = ""  # or by this regular expression, in "name=value" of a global attribute
    prefers: str = ""  # "a>b": where both fit, a variable that matches a puts out those matching b
    prefix: str = ""  # a regular expression for what it puts before the name of a mean
    side: int = 0  # 1 if a face has the index of the cell before it, and −1 if of the one after
    rho0: float | None = None  # kg/m³
    salinity: float | None = None  # with which it turns a flux of water into one of salt
    eos: str = ""  # its usual equation of state
    is_archive: bool = False  # it names other producers' data, so theirs come first
    dialect: Dialect | None = None
    notes: str = ""  # for the manual: its partial cells and its pressure above all

    @property
    def all_facts(self) -> list[Is]:
        return [fact for facts in self.facts.values() for fact in facts if isinstance(fact, Is)]
