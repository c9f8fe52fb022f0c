"""What to tell the user when an input holds impossible values."""

from typing import NamedTuple

from xteos.errors import Words, phrase, quoted, setting
from xteos.inputs.roles import Role
from xteos.inputs.units import symbol_of

_FILL_VALUES = (99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 1999, 9999, 9999.9, 99999, 999999)


class Limit(NamedTuple):
    label: str
    units: str  # as the file has them
    role: Role
    name: str = ""  # of its variable

    def complaints(self, impossible: list[float], lowest: float, highest: float) -> list[str]:
        """Given values after conversion. No figure is quoted, so that chunks' warnings merge."""
        if not impossible and not highest < 5:
            return []
        role, (low, high) = self.role, self.role.limits
        unit = symbol_of(role)
        span = f"outside {low:g} to {high:g} {unit}".rstrip()
        fault = (
            f"{self.label} has impossible values for {role.description} ({span}), which give NaN."
        )
        said = (phrase(fault, " The likely cause is ", self._cause(x), ".") for x in impossible)
        found: list[str] = list(dict.fromkeys(said))
        if role.measure == "salinity" and -5 < lowest < -1e-3 and highest < 5:
            found.append(
                f"{self.label} is small and partly negative, as anomalies are, and is taken as "
                "nearly fresh water. If it is an anomaly, add its reference back."
            )
        elif role.measure == "salinity" and 0.025 < highest < 0.045:
            cure = setting(self.name, "units", "kg/kg")
            fault = f"{self.label} stays below 0.045, and is taken as nearly fresh water. "
            found.append(phrase(fault, cure, " if it is a mass fraction."))
        return found

    def _cause(self, value: float) -> Words:
        def mislabelled(what: str, true_units: str, *more: str) -> Words:
            label = f"labelled {quoted(self.units)}" if self.units else "with no units"
            return f"{what} {label}. ", setting(self.name, "units", true_units), more

        masking = "Mask it with .where(), or declare it as _FillValue"
        undeclared = (
            "an undeclared fill value. ",
            setting(self.name, "_FillValue", "VALUE", masking),
        )

        if any(abs(abs(value) - fill) < 1e-6 * fill for fill in _FILL_VALUES):
            return undeclared
        match self.role.measure:
            case "temperature" if 200 < value < 360:
                return mislabelled("kelvin", "K")
            case "temperature" if -300 < value < -190:
                return mislabelled("Celsius", "degC")
            case "temperature" if 80 < value < 99:
                return mislabelled("Fahrenheit", "degF")
            case "pressure" if 12000 < value < 1.3e8:
                return mislabelled("pascals", "Pa", " if so, or mask it if it is a fill value")
            case "length" if 12000 < abs(value) < 1.2e6 and (value > 0) == (self.role.name != "z"):
                return mislabelled("centimetres", "cm", " if so, or mask it if it is a fill value")
            case "length" | "pressure" if abs(value) < 12000:
                return (
                    "the wrong sign: depth and pressure grow downwards, height upwards. ",
                    setting(self.name, "positive", "up", "Check attrs['positive'] and the keyword"),
                )
            case "salinity" if 1000 < value < 45000 and value != 32767:
                return mislabelled("g/kg", "g/kg")
            case "latitude" if abs(value) <= 360:
                return "a longitude in the place of a latitude, or ", undeclared
        return undeclared


class Doubt(NamedTuple):
    """A warning for when a formula's condition holds anywhere."""

    message: str

    def complaints(self, odd: list[float], lowest: float, highest: float) -> list[str]:
        return [self.message] if odd else []


Watcher = Limit | Doubt
