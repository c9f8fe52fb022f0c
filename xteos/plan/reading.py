"""The steps that turn a stored variable into an input: choices, masks, units and limits."""

from collections.abc import Callable
from typing import Any

from xteos.engine.program import Value
from xteos.errors import Keyword, phrase
from xteos.grid.grid import Grid
from xteos.inputs.flags import Flags
from xteos.inputs.roles import FIELD, GROUP_OF, THICKNESS, Role
from xteos.inputs.sources import Derived, Field, Source, Term, dims_of
from xteos.inputs.units import Conversion
from xteos.inputs.variables import units_of
from xteos.kernels import screening
from xteos.kernels.cells import RUNNING_SUMS
from xteos.plan.builder import Builder, Input, Reach
from xteos.plan.limits import Doubt, Limit, Watcher

_PARTNERS = {"salinity": "temperature", "temperature": "salinity"}


class Reader:
    def __init__(self, builder: Builder, grid: Grid) -> None:
        self.builder, self.grid, self.finder = builder, grid, grid.finder
        self.limits: dict[str, Watcher] = {}  # by the watched value that they judge
        self.sources: dict[str, Source] = {}  # by the value that each became

    def read(self, source: Source) -> str:
        """The source's values in TEOS-10's unit, with NaN for land and for bad values."""
        value = self._raw(source)
        if source.formula is None and source.role.name in GROUP_OF:
            stored = self._operand(source.stored, source.candidate.foreign is None)
            self.builder.inputs[stored] = Input(source.label, source.role.name in ("lat", "lon"))
        # Land goes first: its zeros and fill values are no cause for a warning.
        if not self.finder.does_without("mask") and (source.own or self.finder.named("mask")):
            value = self._without_land(value, source)
        if source.valid:
            doubt = phrase(
                f"{source.label} has values outside the valid range that its attributes state, "
                "which give NaN. If that range is stale, delete it; ",
                *(Keyword("qc", False), " ignores it."),
            )
            value = self.doubting(screening.within_range, [value, *source.valid], doubt)
        units = units_of(source.candidate.variable, source.role)
        value = self.screened(
            self._converted(value, source), source.role, source.label, units, source.stored.name
        )
        self.sources[value] = source
        return value

    def wet(self, source: Source) -> str:
        """A salinity or a temperature as it is stored, with NaN for land."""
        value = self.stored(source, watched=False)
        return value if self.finder.does_without("mask") else self._without_land(value, source)

    def term(self, term: Term) -> Value:
        """A part of a formula, to which no masks or limits apply."""
        if isinstance(term, Field):
            return self._field(term)
        if isinstance(term, Source):
            return self._converted(self._raw(term), term)
        return self._derived(term) if isinstance(term, Derived) else term

    def _derived(self, term: Derived) -> str:
        inputs, name = [self.term(part) for part in term.terms], term.kernel.__name__
        if term.doubt:
            return self.doubting(term.kernel, inputs, term.doubt)
        if term.down is None:
            return self.builder.apply(term.kernel, *inputs)
        self.builder.use_vertical(term.down)
        reach = Reach.RUNNING_SUM if term.kernel in RUNNING_SUMS else Reach.COLUMN
        return self.builder.apply_many(term.kernel, inputs, [name], reach=reach)[0]

    def doubting(self, kernel: Callable[..., Any], inputs: list[Value], doubt: str) -> str:
        """The value of a kernel that also reports when to give a warning."""
        name = kernel.__name__
        value, seen = self.builder.apply_many(kernel, inputs, (name, f"{name}_seen"))
        self.limits[seen] = Doubt(doubt)
        return value

    def _raw(self, source: Source) -> str:
        return self.stored(source) if source.formula is None else str(self.term(source.formula))

    def _converted(self, value: str, source: Source) -> str:
        name = source.role.name
        if source.conversion != Conversion():
            value = self.builder.apply(screening.rescale, value, *source.conversion, to=name)
        return self.builder.apply(screening.magnitude, value, to=name) if source.unsigned else value

    def screened(self, value: str, role: Role, label: str, units: str, name: str = "") -> str:
        options = {
            "lowest": role.limits[0],
            "highest": role.limits[1],
            "clip_negative": role.measure in ("salinity", "conductivity"),
        }
        names = (role.name, f"{role.name}_seen")
        value, seen = self.builder.apply_many(screening.screen, [value], names, options)
        self.limits[seen] = Limit(label, units, role, name)
        return value

    def _operand(self, field: Field, own: bool) -> str:
        key = (field.name, field.values.dims) if own else id(field)
        return self.builder.operand(key, f"<{field.name}>", field.values)

    def _field(self, field: Field, own: bool = True) -> str:
        value = self._operand(field, own)
        if field.unwritten:
            value = self.builder.apply(
                screening.unless_near, value, *field.unwritten, to=field.name
            )
        for flags in field.flags:
            value = self.builder.apply(
                screening.where_set, value, self._passes(flags), to=field.name
            )
        return value

    def _passes(self, flags: Flags) -> str:
        key = (flags.name, flags.values.dims)
        stored = self.builder.operand(key, f"<{flags.name}>", flags.values)
        rules = {"codes": flags.codes, "codes_pass": flags.codes_pass, "bits": flags.bits}
        return self.builder.apply(screening.flags_pass, stored, to="good", **rules)

    def stored(self, source: Source, watched: bool = True) -> str:
        raw, name = self._field(source.stored, source.candidate.foreign is None), source.stored.name
        if source.mode is None:
            return raw
        mode = self._field(source.mode)
        if source.adjusted is None:
            doubt = phrase(
                f"Profiles in mode A or D have only raw values of {name!r}, which are used. Keep "
                f"{name}_ADJUSTED and its flags in the dataset, or pass ",
                *(Keyword(source.role.name, name), " to confirm."),
            )
            return self.doubting(screening.only_raw, [raw, mode], doubt) if watched else raw
        value = self.builder.apply(
            screening.by_data_mode, mode, raw, self._field(source.adjusted), to=name
        )
        if not (watched and self.finder.qc):
            return value
        # An adjusted value is withheld on purpose by flagging it as bad.
        not_bad = [
            self._passes(flags._replace(codes=flags.withholding, codes_pass=False))
            for flags in source.adjusted.flags
            if flags.codes_pass
        ]
        doubt = phrase(
            f"Samples in mode A or D have a raw {name!r} but no {source.adjusted.name!r}, and give "
            "NaN. Pass ",
            *(Keyword(source.role.name, name), " to use raw values."),
        )
        inputs: list[Value] = [value, raw, mode, not_bad[0] if not_bad else 1.0]
        return self.doubting(screening.unless_withheld, inputs, doubt)

    def _without_land(self, value: str, source: Source) -> str:
        builder, name = self.builder, source.role.name
        group = GROUP_OF.get(name)
        if group in _PARTNERS and source.own:
            partner = self.finder.as_stored(_PARTNERS[group])
            if partner and partner.own and partner.dims <= source.dims:
                pair = {group: value, _PARTNERS[group]: self.stored(partner, watched=False)}
                zero = (source if group == "temperature" else partner).conversion
                value = builder.apply(
                    screening.unless_both_zero,
                    *(value, pair["salinity"], pair["temperature"], -zero.offset / zero.scale),
                    to=name,
                )
        elif source.role.measure == FIELD.measure and source.own:
            pair_of = [self.finder.as_stored(one) for one in _PARTNERS]
            if all(one and one.own and one.dims <= source.dims for one in pair_of):
                salinity, temperature = (one for one in pair_of if one)
                zero, group = temperature.conversion, "salinity"
                stored = [self.stored(one, watched=False) for one in (salinity, temperature)]
                value = builder.apply(
                    screening.unless_both_zero, value, *stored, -zero.offset / zero.scale, to=name
                )
        elif group not in (*_PARTNERS, "vertical") and name not in (THICKNESS.name, FIELD.name):
            return value
        for mask in self.grid.masks:
            # A mask adds no dimension to a coordinate, nor to one of a pair that has fewer.
            dims, is_field = dims_of(mask.values), mask.is_named and name == FIELD.name
            if dims <= source.dims and (group in _PARTNERS or len(dims) > 1 or is_field):
                kernel = screening.where_set if mask.marks_water else screening.where_clear
                value = builder.apply(kernel, value, self.term(mask.values), to=name)
        return value
