"""Reads a producer's spelling of a unit, and lets pint turn it into a scale and an offset."""

import re
import threading
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple

from xteos.inputs.roles import DIFFERENCE, ROLES, Role
from xteos.inputs.vocabulary import MANGLED_DEGREE, PRACTICAL, UNIT_SPELLINGS, UNIT_SYMBOLS

_NUMBER = re.compile(
    r"(?:10(?:\^|\*\*)(?P<power>[+-]?\d{1,2})|10(?P<bare_power>-\d)"
    r"|(?P<plain>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?))(?![\d/])\s*(?:[*x.]\s*)?",
    re.IGNORECASE,
)
_SCALE_NAME = re.compile(r"[(\[]?(its|ipts|pss)[\s_-]*(19)?(90|68|78)[)\]]?,?", re.IGNORECASE)
_FACTOR = re.compile(
    r"\s*(?P<divide>/|per\b)?[\s.*·]*(?P<word>[^\W\d]+|%|1(?=/))\s*"
    r"(?:(?:\^|\*\*)?\s*(?P<power>[+-]?\d))?[\s.*·]*",
    re.IGNORECASE,
)
_SIGNS = {"latitude": {"north": 1, "south": -1}, "longitude": {"east": 1, "west": -1}}
_LONGEST = 200  # characters
_GLOSSED = re.compile(
    r"(?P<unit>.*?[^\s/*(\[])\s*(?:[(\[](?P<bracketed>[^()\[\]]*)[)\]]"
    r"|[,;](?P<after>.*)|\s(?P<phrase>(?:below|above|relative to|from|on the)\s.*))"
)
# A gloss that changes what the numbers are cannot be passed over.
_ALTERS = re.compile(
    r"\d|\b(x|times|per|log|ln|anomal\w*|differen\w*|scaled)\b|[*/×]", re.IGNORECASE
)
_RATIOS = {"percent", "permille", "ppm"}
# The short forms of the roles' units, which pint and UDUNITS both read.
UDUNITS = {
    "gram/kilogram": "g/kg",
    "decibar": "dbar",
    "meter": "m",
    "millisiemens/centimeter": "mS/cm",
    "joule/kilogram": "J/kg",
    "joule/kilogram/kelvin": "J/kg/K",
    "kilogram/meter^3": "kg/m^3",
}


class Conversion(NamedTuple):
    """The value in TEOS-10's unit is scale × raw + offset."""

    scale: float = 1.0
    offset: float = 0.0


class UnknownUnit(Exception):
    pass


class WrongUnit(Exception):
    pass


# Threads that start together would each build a registry, and pint edits one as it parses.
_using_pint = threading.Lock()


@cache
def _registry() -> Any:
    import pint

    # Private, so that the user's registry is neither consulted nor changed.
    return pint.UnitRegistry()


@lru_cache(maxsize=1024)
def _normalised(text: str) -> tuple[float, str, bool]:
    """(numeric prefix, the rest, whether the table of spellings knew the rest)."""
    if len(text) > _LONGEST:
        return 0.0, "", False
    text = re.sub(MANGLED_DEGREE, "°", re.sub(r"[{}$]", "", text))
    text = unicodedata.normalize("NFKC", text).replace("−", "-").strip()
    if scale := _SCALE_NAME.search(text):
        text = _SCALE_NAME.sub("", text).strip(" ,_") or ("psu" if scale[3] == "78" else "degC")
    if re.fullmatch(r"\([^()]*(\([^()]*\)[^()]*)*\)|\[.*\]", text):
        text = text[1:-1].strip()
    if glossed := _GLOSSED.fullmatch(text):
        gloss = (glossed["bracketed"] or glossed["after"] or glossed["phrase"] or "").strip()
        before, after = _normalised(glossed["unit"]), _normalised(gloss)
        is_practical = before[1] == PRACTICAL and gloss.lower().startswith("practical")
        if before == after or is_practical or not (_ALTERS.search(gloss) or is_spelling(gloss)):
            return before
        if after[2] and {before[1], after[1]} <= {PRACTICAL, "gram/kilogram", ""}:
            return before
        if before[1] == "sverdrup":  # of mass, as "Sv (10^9 kg/s)", or of volume
            return after
        if after[2] and before[1] == "degree" and after[1] in ("degC", "north", "east"):
            return after
    factor = 1.0
    if number := _NUMBER.match(text):
        power = number["power"] or number["bare_power"]
        factor, text = float(f"1e{power}" if power else number["plain"]), text[number.end() :]
    squashed = re.sub(r"[\s._]", "", text).lower()
    for pattern, unit in UNIT_SPELLINGS.items():
        if re.fullmatch(pattern, squashed):
            return factor, unit, True
    return factor, text, False


def symbol_of(role: Role) -> str:
    """A role's unit as a user reads it. Practical Salinity has none."""
    return "" if role.name == "SP" else UDUNITS.get(role.unit, role.unit)


def direction(text: str) -> str | None:
    """Which of lat and lon the unit marks in CF, if either."""
    return {"north": "lat", "east": "lon"}.get(_normalised(text)[1])


@lru_cache(maxsize=1024)
def conversion(text: str, role: Role) -> Conversion:
    """Raises UnknownUnit, or WrongUnit if the unit is known and measures something else."""
    factor, unit, spelt = _normalised(text)
    if factor == 0:
        raise UnknownUnit
    if spelt and any(unit in signs for signs in _SIGNS.values()):
        if unit not in _SIGNS.get(role.measure, ()):
            raise WrongUnit
        return Conversion(factor * _SIGNS[role.measure][unit])
    if text == UDUNITS.get(role.unit):
        return Conversion()
    if unit in (PRACTICAL, "") and role.measure == "salinity":
        # CF has labelled the same numbers both 1 and 1e-3. Any other factor has no agreed meaning.
        if factor not in (1, 1e-3) or (unit and factor != 1):
            raise UnknownUnit
        return Conversion()
    if (spelt or not unit) and unit == role.unit:
        return Conversion(factor)  # the usual case, which need not wait for pint to load
    try:
        with _using_pint:
            scale, offset = _by_pint("" if unit == PRACTICAL else unit, role)
    except (ArithmeticError, TypeError, ValueError):  # such as powers of degrees Celsius
        raise UnknownUnit from None
    if not 1e-30 < abs(factor * scale) < 1e30:
        raise UnknownUnit
    return Conversion(
        float(f"{factor * scale:.15g}"), 0.0 if role.measure == DIFFERENCE else offset
    )


def between(text: str, wanted: str) -> Conversion:
    """From one unit to another. Raises as `conversion` does."""
    (factor, _, _), (wanted_factor, unit, _) = _normalised(text), _normalised(wanted)
    if _normalised(text)[1] == unit and wanted_factor:
        return Conversion(factor / wanted_factor)
    if not wanted_factor or unit == PRACTICAL:
        raise UnknownUnit
    with _using_pint:
        target = str(_parsed(unit))
    scale, offset = conversion(text, Role("", "", "", target, (0.0, 0.0)))
    return Conversion(scale / wanted_factor, offset / wanted_factor)


def _by_pint(text: str, role: Role) -> tuple[float, float]:
    registry = _registry()
    unit, target = _parsed(text), registry.Unit(role.unit)
    is_difference = str(unit).startswith("delta_") and role.measure != DIFFERENCE
    if unit.dimensionality != target.dimensionality or is_difference:
        raise WrongUnit
    # pint counts angles, counts and every ratio as the same thing.
    if (
        target.dimensionless
        and registry.get_root_units(unit)[1] != registry.get_root_units(target)[1]
    ):
        raise WrongUnit
    if role.measure == "salinity" and str(unit) not in _RATIOS:
        words = (_word(factor["word"]) for factor in _FACTOR.finditer(text.replace("_per_", "/")))
        if not all(word.is_compatible_with("gram") for word in words):
            raise WrongUnit
    zero, one = registry.Quantity(0.0, unit), registry.Quantity(1.0, unit)
    origin = registry.Quantity(0.0, target)
    scale = (one - zero) / (registry.Quantity(1.0, target) - origin)
    return float(scale.m_as("dimensionless")), float(zero.m_as(target))


def _parsed(text: str) -> Any:
    """UDUNITS products and powers, such as "kg m-3", "mS.cm-1" or "J/(kg K)"."""
    unit, position, in_denominator = _registry().Unit(""), 0, False
    text = re.sub(r"_per_|_(?=[a-z]{1,2}-?\d)", lambda m: m[0].replace("_", " "), text, flags=re.I)
    while position < len(text):
        if bracket := re.compile(r"\s*(/\s*\(|\)|\*?\s*\()\s*").match(text, position):
            position, in_denominator = bracket.end(), bracket[1][0] == "/"
            continue
        factor = _FACTOR.match(text, position)
        if not factor:
            raise UnknownUnit
        sign = -1 if bool(factor["divide"]) != in_denominator else 1
        unit = unit * _word(factor["word"]) ** (sign * int(factor["power"] or 1))
        position = factor.end()
    return unit


def _word(word: str) -> Any:
    import pint

    lower = word.lower().strip("_")
    spellings = ["" if word == "1" else word, lower, lower.replace("_", "")]
    if lower in UNIT_SYMBOLS and word != "mPa":
        spellings = [UNIT_SYMBOLS[lower]]
    for spelling in spellings:
        try:
            return _registry().Unit(spelling)
        except (pint.PintError, ValueError, TypeError):
            continue
    raise UnknownUnit


def contradict(text: str, role: Role) -> bool:
    """Whether a variable in this unit cannot play this role. An unknown unit shows nothing."""
    try:
        if text:
            conversion(text, role)
    except WrongUnit:
        return True
    except UnknownUnit:
        pass
    return False


def is_spelling(text: str) -> bool:
    """Whether the text is a unit of any input, and not other words."""
    return _normalised(text)[2] or any(measures(text, role) for role in ROLES.values())


def measures(text: str, role: Role) -> bool:
    """Whether this is a known unit for this role."""
    if _normalised(text)[1] == "meter":
        return role.measure == "length"  # asked of every depth axis, so spare it pint's start-up
    try:
        conversion(text, role)
    except (WrongUnit, UnknownUnit):
        return False
    return True
