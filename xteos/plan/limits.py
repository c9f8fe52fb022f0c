"""What to tell the user when an input holds impossible values."""

from typing import NamedTuple

from xteos.errors import quoted
from xteos.inputs.roles import Role
from xteos.inputs.units import UDUNITS

_FILL = "an undeclared fill value. Mask it with .where(), or declare it as _FillValue"
_FILL_VALUES = (99.0, 99.9, 99.99, 99.999, 999.0, 999.9, 999.99, 9999.0, 9999.9, 99999.0, 999999.0)


class Limit(NamedTuple):
    label: str
    units: str  # as the file has them
    role: Role

    def complaints(self, impossible: list[float], lowest: float, highest: float) -> list[str]:
        """Given values after conversion. No figure is quoted, so that chunks' warnings merge."""
        if not impossible and not highest < 5:
            return []
        role, (low, high) = self.role, self.role.limits
        unit = UDUNITS.get(role.unit, role.unit)
        causes = map(self._cause, impossible)
        found = [
            f"{self.label} has impossible values for {role.description} (outside {low:g} to "
            f"{high:g} {unit}".rstrip()
            + f"), which give NaN. The likely cause is {cause}."
            for cause in dict.fromkeys(causes)
        ]
        if role.measure == "salinity" and -5 < lowest < -1e-3 and highest < 5:
            found.append(
                f"{self.label} is small and partly negative, as anomalies are, and is taken as "
                "nearly fresh water. If it is an anomaly, add its reference back."
            )
        elif role.measure == "salinity" and 0.025 < highest < 0.045:
            found.append(
                f"{self.label} stays below 0.045, and is taken as nearly fresh water. "
                "If it is a mass fraction, set its attrs['units'] to 'kg/kg'."
            )
        return found

    def _cause(self, value: float) -> str:
        def mislabelled(what: str, true_units: str) -> str:
            label = f"labelled {quoted(self.units)}" if self.units else "with no units"
            return f"{what} {label}. Set its attrs['units'] to {true_units!r}"

        if any(abs(abs(value) - fill) < 1e-6 * fill for fill in _FILL_VALUES):
            return _FILL
        match self.role.measure:
            case "temperature" if 200 < value < 360:
                return mislabelled("kelvin", "K")
            case "temperature" if -300 < value < -190:
                return mislabelled("Celsius", "degC")
            case "temperature" if 80 < value < 99:
                return mislabelled("Fahrenheit", "degF")
            case "pressure" if 12000 < value < 1.3e8:
                return mislabelled("pascals", "Pa") + " if so, or mask it if it is a fill value"
            case "length" if 12000 < abs(value) < 1.2e6 and (value > 0) == (self.role.name != "z"):
                return mislabelled("centimetres", "cm") + " if so, or mask it if it is a fill value"
            case "length" | "pressure" if abs(value) < 12000:
                return (
                    "the wrong sign: depth and pressure grow downwards, height upwards. "
                    "Check attrs['positive'] and the keyword"
                )
            case "salinity" if 1000 < value < 45000 and value != 32767:
                return mislabelled("g/kg", "g/kg")
            case "latitude" if abs(value) <= 360:
                return "a longitude in the place of a latitude, or " + _FILL
        return _FILL


class Doubt(NamedTuple):
    """A warning for when a formula's condition holds anywhere."""

    message: str

    def complaints(self, odd: list[float], lowest: float, highest: float) -> list[str]:
        return [self.message] if odd else []


Watcher = Limit | Doubt
