"""What CF calls things, and the words that all producers share. Their own are in `producers/`.

Everything is written in lower case, and matched without regard to case or stray spaces.
"""

from functools import lru_cache
from typing import NamedTuple

from xteos.producers import names_for

# Labels that name a group but not the kind within it.
SALINITY, TEMPERATURE, LEVEL = "salinity", "temperature", "level"

STANDARD_NAMES = {
    "sea_water_absolute_salinity": "SA",
    "sea_water_practical_salinity": "SP",
    "sea_water_salinity": "SP",
    "sea_water_reference_salinity": "SR",
    "sea_water_preformed_salinity": "Sstar",
    "sea_water_electrical_conductivity": "C",
    "sea_water_conservative_temperature": "CT",
    "sea_water_temperature": "t",
    "sea_water_potential_temperature": "pt",
    "sea_surface_salinity": "SP",
    "sea_surface_practical_salinity": "SP",
    "sea_surface_absolute_salinity": "SA",
    "sea_surface_temperature": "t",
    "sea_surface_potential_temperature": "pt",
    "sea_surface_conservative_temperature": "CT",
    "sea_surface_foundation_temperature": "t",
    "sea_water_pressure_due_to_sea_water": "p",
    "sea_water_pressure": "p",
    "depth": "depth",
    "depth_below_geoid": "depth",
    "height": "z",
    "altitude": "z",
    "height_above_mean_sea_level": "z",
    "height_above_geopotential_datum": "z",
    "height_above_reference_ellipsoid": "z",
    "ocean_zlevel_coordinate": "z",
    "depth_below_sea": "depth",
    "latitude": "lat",
    "longitude": "lon",
}
# A long_name that states the kind is more specific than these.
GENERIC_STANDARD_NAMES = """
    sea_water_salinity sea_water_temperature sea_surface_salinity sea_surface_temperature
"""
# Heights that are measured from a fixed datum, and so not from the moving surface.
ABOVE_A_DATUM = """
    altitude height_above_mean_sea_level height_above_geopotential_datum
    height_above_reference_ellipsoid ocean_zlevel_coordinate
"""
# On a rotated pole's grid. These alone of CF's other names read like an input's.
MISLEADING_STANDARD_NAMES = ("grid_latitude", "grid_longitude")
BETTER_STANDARD_NAMES = "sea_water_pressure_due_to_sea_water"

# Fields of the surface alone, by name, standard name or long_name, and their kinds.
SURFACE_NAMES = {"sss": "SP", "sst": "t"}
SURFACE_FIELD = (
    r"sea[ _]surface[ _](?:(foundation|practical|absolute|potential|conservative)[ _])?"
    r"(salinity|temperature)"
)
# A result of gsw keeps the attributes of its first argument, so these names outrank nothing but
# are never overruled in silence.
NAMES_OF_RESULTS = """
    sa absolute_salinity sr sstar sp ct conservative_temperature pt pt0 potential_temperature p
"""

# Names that mean the same wherever they turn up.
COMMON_NAMES = {
    "SA": "sa absolute_salinity abs_sal asal",
    "SP": "sp practical_salinity",
    "SR": "sr reference_salinity",
    "Sstar": "sstar preformed_salinity",
    "C": "cndc cond conductivity",
    SALINITY: "s sal salt salin salinity psal",
    "CT": "ct conservative_temperature cons_temp ctemp",
    "pt": "pt pt0 ptemp pot_temp pottemp potential_temperature theta",
    "t": "insitu_temperature in_situ_temperature temp_insitu",
    TEMPERATURE: "t temp temperature",
    "p": "p pres press pressure prs sea_pressure",
    "depth": "depth",
    LEVEL: "z",
    "lat": "lat latitude",
    "lon": "lon long longitude",
}


# In a table's header these may have a unit after them with no brackets, as "Pressure_kPa" has.
NAMES_WITH_UNITS = """
    temp temperature sal salinity pres press pressure depth cond conductivity lat latitude lon long
    longitude
"""

# gsw's own name for in situ temperature counts only in lower case and beside gsw's other names:
# models call their potential temperature T.
GSW_NAMES = ("t", ("SA", "SP"))

# A long_name counts if it holds all the words of an entry, and otherwise only harmless ones.
# "Bottom temperature" and "salinity tendency" therefore do not.
LONG_NAMES = (
    ("absolute salinity", "SA"),
    ("practical salinity", "SP"),
    ("reference salinity", "SR"),
    ("preformed salinity", "Sstar"),
    ("salinity", SALINITY),
    ("conservative temperature", "CT"),
    ("potential temperature", "pt"),
    ("situ temperature", "t"),
    ("insitu temperature", "t"),
    ("temperature", TEMPERATURE),
    ("absolute pressure", "p"),
    ("pressure", "p"),
    ("depth", "depth"),
    ("latitude", "lat"),
    ("longitude", "lon"),
)
HARMLESS_WORDS = """
    sea water seawater ocean in of at the on scale time averaged average mean daily monthly annual
    instantaneous model ctd station its pss teos cell center centre centers centres layer layers
    level levels midpoint rho point points t grid psu degc deg degrees c celsius k kelvin g kg
    dbar m tracer foundation
"""
# Where a long_name of the water may go on, and what would then make it something else.
GOES_ON = r"\s*[,;(]|\s(from|in|as|on|using|based|(comput|deriv|calculat|measur|interpolat)ed)\s"
MAKES_IT_OTHER = (
    r"\b(bottom|floor|bed|surface|ice|snow|air|mixed|boundary|rivers?|runoff|rain|sediments?|optode"
    r"|oxygen|ph|internal|housing|bath|laboratory|flags?|quality|qc|sources?|raw|counts?|interfaces?"
    r"|previous|initial|squared?|due|minus|upper|top|isopycnals?|core)\b|flux|tenden|anomal|error"
    r"|differen|gradient|restor|relax|nudg|freez|referenc|threshold|advect|diffus|increment|\d ?m\b"
)
# A coordinate in units of length is the vertical one if its name or its dimension's matches.
LEVEL_NAME = r"^(z|lev|vert)|depth|height"
HARMLESS_IN_POSITIONS = """
    measured gps decimal north east n e position ship vessel platform glider float buoy geographic
    geographical degree wgs best estimate
"""
# A long_name that matches this overrules a well-known name.
SOMETHING_ELSE = r"^(air|atmospheric|barometric)\b|\brotated\b"

# A statistic of an input is no input, whatever standard name it has kept.
STATISTIC_IN_LONG_NAME = (
    r"\b(anomal(y|ies)|tendency|trend|increment|variance|standard (deviation|error)|uncertainty"
    r"|(horizontal|global|zonal|meridional)(ly)? (mean|averaged?)|number of)\b"
    r"|^((daily|monthly|annual) )?(m(in|ax)(imum)?|error|count|std)\b|\b(m(in|ax)imum|error|count)$"
)
STATISTIC_IN_NAME = r"_(min|max|std|stdev|sd|err|error|unc|anom|anomaly|count|xyave)$"
STATISTIC_METHODS = """
    minimum maximum standard_deviation variance range sum sum_of_squares root_mean_square
    maximum_absolute_value minimum_absolute_value mean_absolute_value anomaly_wrt
"""


class Sign(NamedTuple):
    """How a part of the grid is known: by a producer's name for its role, or by any of these."""

    role: str
    standard_name: str = ""  # a regular expression for the whole of it
    long_name: str = ""  # a regular expression for a part of it
    names: str = ""
    # A regular expression for labels that agree with a producer's short name. With "^$", units do.
    agrees: str = ""


WATER_MASK = Sign("mask", "sea_binary_mask", names="sea_binary_mask")
LAND_MASK = Sign("land_mask", "land_binary_mask", names="land_binary_mask")
# The numbers, from 1 at the top, of each column's first and last wet level.
FIRST_WET_LEVEL, LAST_WET_LEVEL = Sign("first_wet_level"), Sign("last_wet_level")

SURFACE = Sign(
    "surface",
    r"sea_surface_(height|elevation)(_above_\w+)?|water_surface_height_above_reference_datum",
    agrees=r"^$|surface|(sea|water).level|^(ssh|elevation)$",
)
FLOOR = Sign(
    "floor",
    r"sea_floor_depth(_below_\w+)?|ocean_depth",
    r"^(model |ocean )?(bathymetry|sea ?(floor|bed) depth|bottom depth|bed level"
    r"|depth of (the )?(ocean |sea ?)?(floor|bed|bottom))",
    "bathymetry",
    r"(ocean|basin|total|water) depth|topograph",
)
ICE_DRAFT, ICE_LOAD = Sign("ice_draft"), Sign("ice_load")
THICKNESS = Sign(
    "thickness",
    "cell_thickness|cell_z_size|ocean_layer_thickness",
    r"^(t-)?(layer|cell) (pressure )?thickness$",
    agrees=r"^$|thick|spacing",
)
OPEN_FRACTION = Sign("open_fraction")  # of a cell's thickness
INTERFACE_HEIGHTS = Sign(
    "interfaces",
    long_name="^interface heights?( relative to mean sea level)?$",
    agrees="^$|interface|w-points",
)
INTERFACE_LEVELS = Sign("interface_levels", long_name="^interface depths?$")
CELL_AREA = Sign("area", "cell_area", r"^(ocean )?(grid.)?cell area$", "cell_area", r"^$|\barea")
CELL_VOLUME = Sign("volume", "ocean_volume", names="ocean_volume")

# Through the faces, by axis.
TRANSPORTS = {
    axis: Sign(f"{axis}_transport", f"ocean_(mass|volume)_{axis}_transport") for axis in "xy"
}
VELOCITIES = {
    axis: Sign(f"{axis}_velocity", f"sea_water_{axis}_velocity|{way}ward_sea_water_velocity")
    for axis, way in (("x", "east"), ("y", "north"))
}
FLOWS = (*TRANSPORTS.values(), *VELOCITIES.values())
FLUXES = {
    "heat": Sign("heat_flux", "surface_downward_heat_flux_in_sea_water"),
    "water": Sign("water_flux", "water_flux_(into|out_of(_sea_ice_and)?)_sea_water"),
    "salt": Sign("salt_flux", "downward_sea_ice_basal_salt_flux"),
}
# A file's own density. Each role is the quantity that should give it.
DENSITIES = (
    Sign("rho", "sea_water_density(_anomaly)?",
         r"^(time.averaged )?(sea.?water )?(in.?situ )?density( anomaly)?$",
         "rho density dens"),
    Sign("sigma0", "sea_water_(sigma_theta|potential_density)",
         r"^(sea.?water )?(potential density( anomaly)?|sigma.?theta)( \(?sigma.?0\)?)?$",
         "sigma0 sigma_0 sigma_theta sigmatheta sigma-theta potential_density pden"),
    Sign("sigma_t", "sea_water_sigma_t", "^sigma.?t$", "sigma_t sigmat sigma-t"),
    *(Sign(f"sigma{n}", names=f"sigma{n} sigma_{n}") for n in range(1, 5)),
    Sign("rho_anomaly"),
)  # fmt: skip

VERTICAL_DIMENSIONS = "level levels depth z k p pres pressure nz layer layers " + names_for(
    "levels"
)
OTHER_DIMENSIONS = """
    profile profiles cast station stations x y i j member member_id ensemble realization month
    season year dayofyear
""" + names_for("across")
LAYER_COUNT_UNITS = "layer layers level levels"
TIME_DIMENSIONS = "time " + names_for("time")
TIME_NAME = r"(date[_ /]?time|time|date)\s*($|[(\[])"  # of a table's column
TILE_DIMENSIONS, POINT_DIMENSIONS = names_for("tiles"), names_for("points")
MESH_DIMENSION = r"(^|_)n?_?(node|nod2|ele|elem|flowelem|cell|edge)s?$|(_|^n)n?faces?$"
FEATURES_WITHOUT_COLUMNS = "point timeseries trajectory"
LETTERS = r"^string|^n?_?char|str_?len"  # found in the name of a dimension that spells out text

# What tells profiles apart along a dimension of points, and what else is the same within one.
SHARED_KEYS = "station " + names_for("station")  # several casts may have these in common
PROFILE_KEYS = f"profile cast {SHARED_KEYS} " + names_for("cast")
IDENTIFIERS = "wmo " + names_for("identifier")  # carried into outputs too
PROFILE_CONSTANTS = names_for("of_cast")
# The global attributes that may hold one station's position.
POSITION_ATTRIBUTES = r"(station|site|nominal|start|deployment|mooring)?[ _]?({0}|{1})"

FLAG_ENDINGS = "_qc _qc_flag _flag _flags"
# What the words of a flag's meaning say. The first of these that has one of them decides.
FLAG_WORDS = {
    "bad": """
        bad fail fails failed failure missing erroneous error wrong invalid malfunction
        malfunctioning nonfunctional broken faulty fault reject rejected unusable corrupt corrupted
        incorrect unacceptable discard discarded unrealistic impossible implausible
        out outside exceeds exceeded
    """,
    "doubtful": """
        doubtful suspect suspicious questionable dubious uncertain inconsistent unreliable poor
    """,
    "good": "good ok pass passed passes accepted acceptable correct valid within",
    "failed test": """
        range spike inversion gradient anomaly outlier discontinuity step
        stuck rollover duplicate land sequential
    """,
    "neutral": """
        no not none unknown unevaluated unchecked untested undefined raw original nominal changed
        modified adjusted corrected interpolated extrapolated estimated despiked mean replicate
        calibrated detection
    """,
}

# Regular expressions for whole unit strings, with spaces, dots and underscores taken out.
# pint alone reads db as decibarn, ppt as picopint and C as coulomb.
_DEGREES = r"(deg(r|ree|re)?s?|dge|°|o)"
MANGLED_DEGREE = r"Â°|ï¿½|\ufffd+|˚|\^?\\circ|^[?¡ø]+(?= ?[CFKNE]\b)"
PRACTICAL = "practical"  # no dimension; on a salinity it means parts per thousand
UNIT_SPELLINGS = {
    rf"{_DEGREES}?(c|cel|cel[sc]ius|celsuis|centigrades?)|(celsius|centigrade){_DEGREES}": "degC",
    rf"{_DEGREES}?(k|kelvins?)": "kelvin",
    rf"{_DEGREES}?(f|fah?renheit)": "degF",
    r"psus?|pss|psal|practicalsalinity(units?|scale(of)?((19)?78)?)?|dimensionless|unitless"
    r"|dmnless|nondim(ensional)?|none|nounits?|n/a|-": PRACTICAL,
    r"ppth?|(parts?)?per(thousand|mill?e?)|‰|[o0]/(oo|00)|1/1000|g/kg|gkg\^?-1"
    r"|grams(of)?saltperkilogram(of)?seawater": "gram/kilogram",
    r"msu": "kilogram/kilogram",
    r"db|dbars?|deci-?bars?|decibarr?s?|decibars?=10000pa(scals?)?": "decibar",
    r"mb|mbars?|milli-?bars?": "millibar",
    r"m|met(er|re)s?": "meter",
    r"sv|sverdrups?": "sverdrup",
    r"ms/cm|mscm\^?-1|mmhos?/cm": "millisiemens/centimeter",
    r"s/m|sm\^?-1|mhos?/m": "siemens/meter",
    r"[uµμ]s/cm|[uµμ]scm\^?-1|microsiemenspercentimet(er|re)": "microsiemens/centimeter",
    rf"(decimal)?{_DEGREES}": "degree",
    rf"(decimal)?{_DEGREES}(n|north)": "north",
    rf"(decimal)?{_DEGREES}(s|south)": "south",
    rf"(decimal)?{_DEGREES}(e|east)": "east",
    rf"(decimal)?{_DEGREES}(w|west)": "west",
}
# Symbols within a compound unit, whose case producers do not keep.
UNIT_SYMBOLS = {
    "pa": "pascal",
    "hpa": "hectopascal",
    "kpa": "kilopascal",
    "mpa": "megapascal",
    "psia": "psi",
    "psig": "psi",
    "n": "newton",
    "j": "joule",
    "g": "gram",
    "gm": "gram",
    "kg": "kilogram",
    "mg": "milligram",
    "m": "meter",
    "mm": "millimeter",
    "cm": "centimeter",
    "dm": "decimeter",
    "km": "kilometer",
    "k": "kelvin",
    "w": "watt",
    "%": "percent",
}


def among(name: object, listed: str) -> bool:
    """Whether a name is one of the space-separated `listed`."""
    return tidy(name) in words_of(listed)


@lru_cache(maxsize=256)
def words_of(listed: str) -> dict[str, int]:
    """Each word, with its place in the list."""
    return {word: place for place, word in enumerate(listed.split())}


def tidy(text: object) -> str:
    if isinstance(text, bytes):
        text = text.decode("utf-8", "replace")
    return "" if text is None else " ".join(str(text).lower().split())
