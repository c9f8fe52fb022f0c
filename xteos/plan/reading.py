"""The steps that turn a stored variable into an input: choices, masks, units and limits."""

from xteos.grid.grid import Grid
from xteos.inputs.roles import GROUP_OF, THICKNESS, Role
from xteos.inputs.sources import Derived, Field, Source, Term, dims_of
from xteos.inputs.units import Conversion
from xteos.inputs.variables import units_of
from xteos.kernels import screening
from xteos.plan.builder import Builder, Reach, Value
from xteos.plan.limits import Doubt, Limit, Watcher

_PARTNERS = {"salinity": "temperature", "temperature": "salinity"}


class Reader:
    def __init__(self, builder: Builder, grid: Grid, mask: bool) -> None:
        self.builder, self.grid, self.finder, self.mask = builder, grid, grid.finder, mask
        self.limits: dict[str, Watcher] = {}  # by the watched value that they judge
        self.sources: dict[str, Source] = {}  # by the value that each became

    def read(self, source: Source) -> str:
        """The source's values in TEOS-10's unit, with NaN for land and for bad values."""
        value = self._raw(source)
        # Land goes first: its zeros and fill values are no cause for a warning.
        if self.mask and source.own:
            value = self._without_land(value, source)
        units = units_of(source.candidate.variable, source.role)
        value = self.screened(self._converted(value, source), source.role, source.label, units)
        self.sources[value] = source
        return value

    def term(self, term: Term) -> Value:
        """A part of a formula, to which no masks or limits apply."""
        if isinstance(term, Field):
            return self._field(term)
        if isinstance(term, Source):
            return self._converted(self._raw(term), term)
        return self._derived(term) if isinstance(term, Derived) else term

    def _derived(self, term: Derived) -> str:
        builder, name, reach = self.builder, term.kernel.__name__, Reach.POINT
        if term.down is not None:
            builder.use_vertical(term.down)
            reach = Reach.RUNNING_SUM
        names = (name, f"{name}_seen") if term.doubt else (name,)
        inputs = [self.term(part) for part in term.terms]
        value, *seen = builder.apply_many(term.kernel, inputs, names, reach=reach)
        self.limits |= dict.fromkeys(seen, Doubt(term.doubt))
        return value

    def _raw(self, source: Source) -> str:
        return self._stored(source) if source.formula is None else str(self.term(source.formula))

    def _converted(self, value: str, source: Source) -> str:
        name = source.role.name
        if source.conversion != Conversion():
            value = self.builder.apply(screening.rescale, value, *source.conversion, to=name)
        return self.builder.apply(screening.magnitude, value, to=name) if source.unsigned else value

    def screened(self, value: str, role: Role, label: str, units: str) -> str:
        options = {
            "lowest": role.limits[0],
            "highest": role.limits[1],
            "clip_negative": role.measure in ("salinity", "conductivity"),
        }
        names = (role.name, f"{role.name}_seen")
        value, seen = self.builder.apply_many(screening.screen, [value], names, options)
        self.limits[seen] = Limit(label, units, role)
        return value

    def _field(self, field: Field, own: bool = True) -> str:
        key = (field.name, field.values.dims) if own else id(field)
        value = self.builder.operand(key, f"<{field.name}>", field.values)
        for flags in field.flags:
            stored = self.builder.operand(
                (flags.name, flags.values.dims), f"<{flags.name}>", flags.values
            )
            rules = {"codes": flags.codes, "codes_pass": flags.codes_pass, "bits": flags.bits}
            passing = self.builder.apply(screening.flags_pass, stored, to="good", **rules)
            value = self.builder.apply(screening.where_set, value, passing, to=field.name)
        return value

    def _stored(self, source: Source) -> str:
        value = self._field(source.stored, source.candidate.foreign is None)
        if source.adjusted and source.mode:
            mode, adjusted = self._field(source.mode), self._field(source.adjusted)
            value = self.builder.apply(
                screening.by_data_mode, mode, value, adjusted, to=source.stored.name
            )
        return value

    def _without_land(self, value: str, source: Source) -> str:
        builder, name = self.builder, source.role.name
        group = GROUP_OF.get(name)
        if group in _PARTNERS:
            partner = self.finder.as_stored(_PARTNERS[group])
            if partner and partner.own and partner.dims <= source.dims:
                pair = {group: value, _PARTNERS[group]: self._stored(partner)}
                value = builder.apply(
                    screening.unless_both_zero,
                    value,
                    pair["salinity"],
                    pair["temperature"],
                    to=name,
                )
        elif group != "vertical" and name != THICKNESS.name:
            return value
        for mask in self.grid.masks:
            # A mask adds no dimension to a coordinate, nor to one of a pair that has fewer.
            dims = dims_of(mask.values)
            if dims <= source.dims and (group in _PARTNERS or len(dims) > 1):
                kernel = screening.where_set if mask.marks_water else screening.where_clear
                value = builder.apply(kernel, value, self.term(mask.values), to=name)
        return value
