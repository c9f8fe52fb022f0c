"""What producers call things. Adding a producer, a name or a spelling is one entry here.

Everything is written in lower case, and matched without regard to case or stray spaces.
"""

from functools import lru_cache
from typing import NamedTuple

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
    "sea_surface_temperature": "t",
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
    "ocean_zlevel_coordinate": "z",  # D-Flow FM
    "depth_below_sea": "depth",  # ICON
    "latitude": "lat",
    "longitude": "lon",
}
# Heights that are measured from a fixed datum, and so not from the moving surface.
ABOVE_A_DATUM = """
    altitude height_above_mean_sea_level height_above_geopotential_datum
    height_above_reference_ellipsoid ocean_zlevel_coordinate
"""
# On a rotated pole's grid. These alone of CF's other names read like an input's.
MISLEADING_STANDARD_NAMES = ("grid_latitude", "grid_longitude")
BETTER_STANDARD_NAMES = "sea_water_pressure_due_to_sea_water"

# Fields of the surface alone, by name, standard name or long_name, and their kinds.
SURFACE_NAMES = {"sos": "SP", "sss": "SP", "tos": "t", "sst": "t"}
SURFACE_FIELD = r"sea[ _]surface[ _](foundation_)?(salinity|temperature)"
# A result of gsw keeps the attributes of its first argument, so these names outrank nothing but
# are never overruled in silence.
NAMES_OF_RESULTS = """
    sa absolute_salinity sr sstar sp ct conservative_temperature pt pt0 potential_temperature p
"""

# Names that mean the same wherever they turn up.
COMMON_NAMES = {
    "SA": "sa absolute_salinity abs_sal asal so_abs",
    "SP": "sp practical_salinity",
    "SR": "sr reference_salinity",
    "Sstar": "sstar preformed_salinity",
    "C": "cndc conductivity",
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


class Producer(NamedTuple):
    name: str
    names: dict[str, str]  # label: the variable names that have it
    only_beside: str = ""  # the names count only if one of these variables or dimensions is there
    prefers: str = ""  # "a>b": where both fit, a variable matching a puts out those matching b
    units: str = ""  # "name=unit": what the producer means where it writes no units


PRODUCERS = (
    Producer(
        "Argo, argopy, OceanSITES",
        {"SP": "psal psal_adjusted", "t": "temp temp_adjusted", "p": "pres pres_adjusted"},
        only_beside="n_prof n_points data_mode parameter_data_mode cycle_number position_qc",
    ),
    Producer(
        "CCHDO",
        {"SP": "ctd_salinity ctdsal", "t": "ctd_temperature ctdtmp", "p": "ctdprs"},
        prefers="ctd_*>bottle_* ctd_*>ref_* l*itude>bottle_*",
    ),
    Producer("Sea-Bird", {"SP": "sal00", "t": "t090c tv290c t068c", "p": "prdm"}),
    Producer(
        "OceanGliders, IOOS gliders",
        {},
        prefers="l*itude>l*itude_* l*itude>deployment_* l??>l??_uv l??>profile_l??",
    ),
    Producer("IMOS", {"p": "pres_rel"}, prefers="depth>nominal_depth"),
    Producer(
        "World Ocean Atlas",
        {"SP": "s_an s_mn", "t": "t_an t_mn"},
        prefers="?_an>?_?? ?_an>?_??? ?_mn>?_s? ?_mn>?_ma ?_mn>?_oa",
    ),
    Producer(
        "CMIP, Copernicus Marine",
        {SALINITY: "so", "pt": "thetao", "CT": "bigthetao", LEVEL: "lev olevel"},
    ),
    Producer(
        "NEMO",
        {
            SALINITY: "soce vosaline",
            TEMPERATURE: "toce",
            "pt": "votemper toce_pot",
            "CT": "toce_con thetao_con",
            "SA": "soce_abs",
            "depth": "deptht gdept gdept_0 gdept_1d",
            "lat": "nav_lat gphit",
            "lon": "nav_lon glamt",
        },
        prefers="gdept>gdept_* gdept_0>gdept_1d",
    ),
    Producer(
        "MOM5, MOM6, ACCESS-OM2",
        {
            "depth": "st_ocean z_l",
            "lat": "geolat geolat_t yt_ocean",
            "lon": "geolon geolon_t xt_ocean",
        },
        prefers="geolat*>yh geolon*>xh geolat*>yt_ocean geolon*>xt_ocean "
        "geolat>geolat_? geolon>geolon_?",
    ),
    Producer(
        "POP, CESM",
        {"pt": "temp", "depth": "z_t", "lat": "tlat", "lon": "tlong"},
        only_beside="z_t",
        prefers="tlat>ulat tlong>ulong",
    ),
    Producer(
        "ROMS, CROCO",
        {"pt": "temp", "z": "z_rho", "lat": "lat_rho", "lon": "lon_rho"},
        only_beside="s_rho",
    ),
    Producer("MITgcm, ECCO", {}, prefers="yc>y xc>x"),
    Producer("FESOM", {"depth": "nz1"}),
    Producer("HYCOM", {"t": "water_temp"}),
    Producer(
        "native HYCOM",
        {
            "SP": "saln salin layer_salinity",
            "pt": "temp layer_temperature",
            "lat": "plat",
            "lon": "plon",
        },
        only_beside="thknss layer_thickness",
    ),
    Producer(
        "BLOM",
        {"SP": "saln salnlvl", "pt": "temp templvl", "lat": "plat", "lon": "plon"},
        only_beside="saln salnlvl",
        prefers="saln>salnlvl temp>templvl plat>[uvq]lat plon>[uvq]lon",
    ),
    Producer(
        "MPAS-Ocean",
        {
            "SP": "salinity",
            "pt": "temperature",
            "z": "zmid refzmid",
            "lat": "latcell",
            "lon": "loncell",
        },
        only_beside="nvertlevels latcell layerthickness",
        units="latcell=radian loncell=radian",
    ),
    Producer(
        "ICON-O",
        {"pt": "to", "lat": "clat", "lon": "clon"},
        only_beside="wet_c clat ncells",
        units="clat=radian clon=radian",
    ),
    Producer("SCHISM", {"z": "zcor zcoordinates"}),
    Producer("D-Flow FM", {"z": "zcoordinate_c mesh2d_flowelem_zcc"}),
)
# What MPAS puts before the name of a variable that it has averaged.
NAME_PREFIX = r"^time[a-z]*_avg_(activetracers_)?"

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
    dbar m
"""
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
STATISTIC_IN_NAME = (
    r"_(min|max|std|stdev|sd|err|error|unc|anom|anomaly|count|xyave)$|^(so|thetao)ga$"
)
STATISTIC_METHODS = """
    minimum maximum standard_deviation variance range sum sum_of_squares root_mean_square
    maximum_absolute_value minimum_absolute_value mean_absolute_value anomaly_wrt
"""


class Sign(NamedTuple):
    """How a part of the grid is known: by any of these. Earlier names are preferred."""

    names: str = ""
    standard_name: str = ""  # a regular expression for the whole of it
    long_name: str = ""  # a regular expression for a part of it


WATER_MASK = Sign("mask_rho tmask maskc wet wet_c sea_binary_mask", "sea_binary_mask")
LAND_MASK = Sign("land_binary_mask", "land_binary_mask")
# The numbers, from 1 at the top, of each column's first and last wet level.
FIRST_WET_LEVEL, LAST_WET_LEVEL = Sign("minlevelcell"), Sign("maxlevelcell")

SURFACE = Sign(
    "zeta elev elevation ssh zos s1 mesh2d_s1 waterlevel eta",
    r"sea_surface_(height|elevation)(_above_\w+)?|water_surface_height_above_reference_datum",
)
FLOOR = Sign(
    "deptho depth_ocean bottomdepth bathymetry mesh2d_bldepth mesh2d_flowelem_bl",
    r"sea_floor_depth(_below_\w+)?|ocean_depth",
    r"^(model |ocean )?(bathymetry|sea ?(floor|bed) depth|bottom depth|bed level"
    r"|depth of (the )?(ocean |sea ?)?(floor|bed|bottom))",
)
ICE_DRAFT = Sign("zice landicedraft")

# These differ from column to column, also where a selection has left only one.
THICKNESS_FIELDS = """
    dp e3t thkcello h dzt dht layerthickness layer_thickness thknss prism_thick_c
    prism_thick_flat_sfc_c e3t_0
"""
DEPTH_FIELDS = "gdept gdept_0 z_rho zmid zcor zcoordinates zcoordinate_c mesh2d_flowelem_zcc"
LEVEL_THICKNESSES = "drf e3t_1d"  # the same in every column, even if an operation has spread them
NO_THICKNESSES = "dzlvl dplvl"  # BLOM: of the layer that a level lies in
THICKNESS = Sign(
    f"{THICKNESS_FIELDS} dz {LEVEL_THICKNESSES}",
    "cell_thickness|cell_z_size|ocean_layer_thickness",
    r"^(t-)?(layer|cell) (pressure )?thickness$",
)
OPEN_FRACTION = Sign("hfacc")  # of a cell's thickness
INTERFACE_FIELDS = "e eta z_w zcoordinate_w mesh2d_flowelem_zw"
INTERFACE_HEIGHTS = Sign(
    f"{INTERFACE_FIELDS} mesh2d_interface_z",
    long_name="^interface heights?( relative to mean sea level)?$",
)
INTERFACE_LEVELS = Sign("z_i zi zp1 st_edges_ocean depth_2", long_name="^interface depths?$")
CELL_AREA = Sign("areacello area_t tarea ra e1e2t areacell cell_area", "cell_area")
CELL_VOLUME = Sign("volcello ocean_volume", "ocean_volume")

VERTICAL_DIMENSIONS = """
    n_levels level levels lev depth z k p pres pressure nz nz1 layer layers siglay s_rho zl z_l
    deptht nav_lev nvertlevels nschism_vgrid_layers laydim mesh2d_nlayers nmesh2d_layer
"""
OTHER_DIMENSIONS = """
    n_prof profile profiles cast casts station stations x y i j xh yh eta_rho xi_rho member
    member_id ensemble realization month season year dayofyear
"""
LAYER_COUNT_UNITS = "layer layers level levels"
TIME_DIMENSIONS = "time juld time_counter ocean_time"
TIME_NAME = r"(date[_ ]?time|time|date)\s*($|[(\[])"  # of a table's column
TILE_DIMENSIONS = "face tile"
MESH_DIMENSION = r"(^|_)n?_?(node|nod2|ele|elem|flowelem|cell|edge)s?$|(_|^n)n?faces?$"
FEATURES_WITHOUT_COLUMNS = "point timeseries trajectory"
POINT_DIMENSIONS = "n_points n_measurement n_measurements"
LETTERS = r"^string|^n?_?char|str_?len"  # found in the name of a dimension that spells out text

# What tells profiles apart along a dimension of points, and what else is the same within one.
PROFILE_KEYS = """
    platform_number cycle_number direction profile_index profile_number profile_id profile station
    cast expocode
"""
SHARED_KEYS = "platform_number station expocode"  # several casts may have these in common
IDENTIFIERS = "wmo wmo_id platform_code float_serial_no file_name"  # carried into outputs too
PROFILE_CONSTANTS = "data_mode position_qc time_qc juld_qc config_mission_number"

ARGO_SIGNS = "data_mode parameter_data_mode cycle_number"
ARGO_GOOD_FLAGS = (1.0, 2.0, 5.0, 8.0)
ARGO_BAD_FLAGS = (0.0, 3.0, 4.0)
FLAG_ENDINGS = "_qc _quality_control _qc_flag _flag _flags"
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
PRACTICAL = "practical"  # no dimension; on a salinity it means parts per thousand
UNIT_SPELLINGS = {
    rf"{_DEGREES}?(c|cel|cel[sc]ius|celsuis|centigrades?)|(celsius|centigrade){_DEGREES}": "degC",
    rf"{_DEGREES}?(k|kelvins?)": "kelvin",
    rf"{_DEGREES}?(f|fah?renheit)": "degF",
    r"psus?|pss|psal|practicalsalinity(units?|scale(of)?((19)?78)?)?|dimensionless|unitless"
    r"|nondimensional|none|nounits?|n/a|-": PRACTICAL,
    r"ppth?|(parts?)?per(thousand|mill?e?)|‰|[o0]/(oo|00)|1/1000|g/kg|gkg\^?-1"
    r"|grams(of)?saltperkilogram(of)?seawater": "gram/kilogram",
    r"msu": "kilogram/kilogram",
    r"db|dbars?|deci-?bars?|decibarr?s?": "decibar",
    r"mb|mbars?|milli-?bars?": "millibar",
    r"m|met(er|re)s?": "meter",
    r"ms/cm|mscm\^?-1|mmhos?/cm": "millisiemens/centimeter",
    r"s/m|sm\^?-1|mhos?/m": "siemens/meter",
    r"[uµμ]s/cm|[uµμ]scm\^?-1": "microsiemens/centimeter",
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
