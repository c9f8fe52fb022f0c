"""A chosen input, with all that must be done to its values before a kernel may see them."""

import re
from collections.abc import Callable, Hashable, Iterator, Set
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import xarray as xr

from xteos.errors import Keyword, UnitError, phrase, quoted, setting
from xteos.inputs import modes, ranges, units
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.flags import QC, Flags, flags_of
from xteos.inputs.labels import header_of, with_units
from xteos.inputs.placement import placed
from xteos.inputs.remembered import ADDED_PREFIX, DERIVED
from xteos.inputs.roles import GROUP_OF, ROLES, THICKNESS, Role
from xteos.inputs.units import Conversion
from xteos.inputs.variables import attribute, in_memory_range, numeric, units_of
from xteos.inputs.vocabulary import LEVEL, tidy
from xteos.kernels.constants import P0, PA_PER_DBAR

_T68_PER_T90 = 1.00024
_SCALE_KEYS = {"units": -1.0, "long_name": 0.5}  # around the attributes named for a scale
_EXAMPLE_UNITS = {
    "salinity": "'1' or 'g/kg'",
    "temperature": "'degC' or 'K'",
    "pressure": "'dbar' or 'Pa'",
    "length": "'m'",
    "latitude": "'degrees_north'",
    "longitude": "'degrees_east'",
}


@dataclass
class Field:
    """One variable's values as stored, and its flags."""

    name: str
    values: xr.Variable
    flags: list[Flags] = field(default_factory=list)
    unwritten: tuple[float, float] | None = None  # a fill value, and how near counts as it


class Derived(NamedTuple):
    """A formula of other terms, to be worked out with each chunk."""

    kernel: Callable[..., Any]
    terms: tuple["Term", ...]
    doubt: str = ""  # the warning, for a kernel that also returns a watch
    checks: bool = False  # whether its value is simply that of its first term
    down: Hashable | None = None  # the dimension, for a kernel that runs down the columns


@dataclass
class Source:
    role: Role
    candidate: Candidate
    stored: Field
    adjusted: Field | None = None  # Argo's second set of values
    mode: Field | None = None  # and where it counts
    valid: tuple[float, float] | None = None  # the range that it states, as stored
    conversion: Conversion = field(default_factory=Conversion)
    unsigned: bool = False  # a depth or a height, with nothing to say which
    formula: "Term | None" = None  # what gives the values, if they are not simply the stored ones
    rules: list[str] = field(default_factory=list)  # those that chose it
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def label(self) -> str:
        return label_of(self.candidate)

    @property
    def origin(self) -> str:
        """The variables or the number that it came from."""
        if self.candidate.name is None:
            number, unit = float(self.candidate.variable.values), units_of(self.candidate.variable)
            return f"{number:.10g} {unit}".removesuffix(" 1")
        only_checked = isinstance(self.formula, Derived) and self.formula.checks
        names = (one.name for one in (self.stored, *(() if only_checked else fields_of(self))))
        return ", ".join(dict.fromkeys(filter(None, (re.sub(r"\[~.*", "", n) for n in names))))

    @property
    def own(self) -> bool:
        """Whether the values are the dataset's, not the caller's."""
        return self.candidate.foreign is None and not self.stored.name.startswith(ADDED_PREFIX)

    @property
    def dims(self) -> frozenset[Hashable]:
        return dims_of(self)


# A field called "name[~...]" is a part of the variable "name", or was made from it.
Term = Field | Derived | Source | float | str  # text is a value that a plan already has


def fields_of(term: Term | None) -> Iterator[Field]:
    if isinstance(term, Field):
        yield term
    elif isinstance(term, Derived):
        parts = term.terms[:1] if term.checks else term.terms
        yield from (one for part in parts for one in fields_of(part))
    elif isinstance(term, Source) and term.formula is not None:
        yield from fields_of(term.formula)
    elif isinstance(term, Source):
        yield from filter(None, (term.stored, term.adjusted))


def dims_of(term: Term) -> frozenset[Hashable]:
    return frozenset(dim for one in fields_of(term) for dim in one.values.dims)


def label_of(candidate: Candidate) -> str:
    if candidate.name is None:
        return f"{candidate.label}={float(candidate.variable.values):g}"
    return (
        repr(candidate.name)
        if candidate.foreign is None
        else f"the array given as {candidate.label}="
    )


def as_stored(
    ds: xr.Dataset, candidate: Candidate, role: Role, frame: Set[Hashable], qc: QC
) -> Source:
    """The values and flags, on the data's dimensions, with nothing yet known of their units."""
    label = label_of(candidate)
    if candidate.foreign is not None:
        name = label if candidate.name is None else str(candidate.name)
        values = numeric(candidate.variable, label)
        return Source(role, candidate, Field(name, values))

    notes: list[str] = []
    warnings: list[str] = []

    def own_field(name: Hashable, variable: xr.Variable) -> Field:
        values = placed(ds, numeric(variable, repr(name)), frame)
        found = Field(str(name), values, [], ranges.unwritten(variable))
        if not qc:
            return found
        heeded = flags_of(ds, name, role.name in ("lat", "lon"), qc)
        notes.extend(heeded.notes)
        warnings.extend(heeded.warnings)
        for one in heeded.flags:
            flags = placed(ds, one.values, set(values.dims) or frame)
            if set(flags.dims) <= set(values.dims):
                found.flags.append(one._replace(values=flags))
            else:
                notes.append(f"{one.name} is not heeded: it has dimensions that {name} lacks")
        return found

    source = Source(role, candidate, own_field(candidate.name, candidate.variable))
    if qc and GROUP_OF.get(role.name) in ("salinity", "temperature"):
        source.valid = ranges.valid_range(candidate.variable)
    if candidate.strength > Strength.REMEMBERED:
        if mode := modes.data_mode_of(ds, candidate.name):
            source.adjusted = own_field(mode.adjusted, ds.variables[mode.adjusted])
            notes.append(f"{mode.adjusted} where {mode.source} is A or D")
        if stated := mode.source if mode else modes.modes_without_adjusted(ds, candidate.name):
            where = modes.adjusted_where(ds, candidate.name, stated)
            source.mode = Field(f"{stated} of {candidate.name}", where)
    source.notes, source.warnings = notes, warnings
    return source


def described(
    ds: xr.Dataset, candidate: Candidate, role: Role, frame: Set[Hashable], qc: QC
) -> Source:
    if candidate.foreign is None and candidate.name in ds.variables:
        candidate = candidate._replace(
            variable=with_units(ds.variables[candidate.name], header_of(candidate.name)[1])
        )
    source = as_stored(ds, candidate, role, frame, qc)
    if candidate.doubt:
        source.warnings.append(candidate.doubt)
    variable = candidate.variable
    source.conversion = conversion_of(variable, role, source.label, role.name != THICKNESS.name)
    if not units_of(variable) and role.name in GROUP_OF and role.name not in ("lat", "lon"):
        assumed = "the practical scale" if role.name == "SP" else role.unit
        fault = (
            f"{source.label} has no units, so its {role.description} is taken to be in {assumed}. "
        )
        cure = setting(
            candidate.name, "units", units.symbol_of(role) or "1", "Set its attrs['units']"
        )
        source.warnings.append(phrase(fault, cure, " to confirm that or to correct it."))
    if source.adjusted:
        other = ds.variables[source.adjusted.name]
        if conversion_of(other, role, repr(source.adjusted.name)) != source.conversion:
            raise UnitError(
                f"{source.label} is in {quoted(units_of(variable))} but "
                f"{source.adjusted.name!r} is in {quoted(units_of(other))}. Name the one to "
                "use with ",
                *(Keyword(role.name), "."),
            )
    if role.measure == "temperature":
        _temperature_scale(ds, source, variable)
    elif role.name == "p" and _is_absolute(variable):
        source.conversion = Conversion(source.conversion.scale, -P0 / PA_PER_DBAR)
        source.notes.append("absolute pressure, less one atmosphere")
    elif role.name in ("depth", "z"):
        _orient(source, variable)
    return source


def conversion_of(
    variable: xr.Variable, role: Role, label: str, has_keyword: bool = True
) -> Conversion:
    text = units_of(variable, role)
    try:
        return units.conversion(text, role) if text else Conversion()
    except units.UnknownUnit:
        fault = "which xteos does not know"
    except units.WrongUnit:
        fault = f"which cannot be converted to {role.unit or 'a pure number'}"
    example = _EXAMPLE_UNITS.get(role.measure, repr(role.unit or "1"))
    raise UnitError(
        f"{label}, the {role.description}, has units {quoted(text)}, {fault}. ",
        setting(label.strip("'"), "units", "UNIT", "Set its attrs['units'] to the true ones"),
        f", such as {example}",
        [", or name another variable with ", Keyword(role.name)] if has_keyword else "",
        ".",
    )


def _temperature_scale(ds: xr.Dataset, source: Source, variable: xr.Variable) -> None:
    if "difference" in tidy(attribute(variable, "units_metadata")):
        raise UnitError(
            f"{source.label} has units_metadata 'temperature: difference', so it is not a "
            "temperature. Add its reference back, or name another variable with ",
            *(Keyword(source.role.name), "."),
        )
    is_ours = source.role.name == "t68" or DERIVED in variable.attrs
    if not is_ours and _is_on_ipts68(ds, source, variable):
        source.conversion = Conversion(*(part / _T68_PER_T90 for part in source.conversion))
        source.notes.append("from IPTS-68 to ITS-90")


def _is_on_ipts68(ds: xr.Dataset, source: Source, variable: xr.Variable) -> bool:
    """The first text that names a scale decides. One that names both tells of a conversion."""
    keys = sorted(
        variable.attrs, key=lambda key: _SCALE_KEYS.get(tidy(key), "scale" not in tidy(key))
    )
    texts = [*(attribute(variable, key) for key in keys), source.stored.name]
    if source.own:
        texts += [attribute(ds, key) for key in ds.attrs if re.search("temp.*scale", tidy(key))]
    for text in map(tidy, texts):
        if re.search(r"(its|ipts)[\s_-]*(19)?90|\bt0?90", text):
            return False
        if re.search(r"(its|ipts)[\s_-]*(19)?68|\bt[01]?68|temperature scale of 1968", text):
            return True
    return False


def _is_absolute(variable: xr.Variable) -> bool:
    """Sea pressure is often defined as "absolute pressure minus 10.1325 dbar", which is not."""
    if tidy(attribute(variable, "standard_name")) == "sea_water_pressure_due_to_sea_water":
        return False
    keys = ("long_name", "comment", "description", "units")
    text = tidy(" ; ".join(attribute(variable, key) for key in keys)).replace("_", " ")
    says_so = re.search(
        r"\babsolute\b(?! (salinity|accuracy|error))|\bpsia\b|inclu\w+ (the )?atmos", text
    )
    denies = (
        r"minus|subtract|remov|\bless\b|\bnot\b|\brelative\b|gauge|correct|convert"
        r"|[-−] ?10\.1|equals 0"
    )
    return bool(says_so) and not re.search(denies, text)


def _orient(source: Source, variable: xr.Variable) -> None:
    """Settle whether the values are depths or heights."""
    candidate = source.candidate
    if candidate.name is None or (
        str(candidate.name).startswith(ADDED_PREFIX) and variable.ndim == 0
    ):
        return
    positive = tidy(attribute(variable, "positive"))
    if positive in ("up", "down"):
        source.role = ROLES["z" if positive == "up" else "depth"]
    elif candidate.label == LEVEL:
        source.unsigned = True
        source.notes.append("no direction stated: either sign is below the surface")
        return
    extremes = in_memory_range(source.stored.values)
    if extremes is None:
        return
    lowest, highest = extremes if source.role.name == "depth" else (-extremes[1], -extremes[0])
    # A sensor at the surface can read a little above it; a whole coordinate cannot.
    if highest <= 0 and lowest < (0 if variable.ndim else -1):
        claimed, source.role = source.role, ROLES["z" if source.role.name == "depth" else "depth"]
        doubt = phrase(
            f"{source.label} is labelled as {claimed.description}, but that puts every value "
            f"above the surface, so it is taken as {source.role.description}. ",
            setting(candidate.name, "positive", "up" if source.role.name == "z" else "down"),
            " to confirm.",
        )
        source.warnings.append(doubt)
