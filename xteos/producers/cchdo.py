"""CCHDO, and the WOCE formats before it."""

from xteos.producers.record import Dialect, Flagging, Is, Producer

PRODUCER = Producer(
    "CCHDO, WOCE",
    {
        "WHP-Exchange 1.2, Parameters": [
            Is("SP", "ctd_salinity ctdsal salnty"),
            Is("t", "ctd_temperature ctdtmp"),
            Is("p", "ctdprs"),
            Is("station", "expocode stnnbr"),
            Is("cast", "castno"),
        ],
        "WHP-Exchange 1.2, Quality Codes": [
            Flagging(
                {3: "doubtful", 4: "bad", 5: "bad", 9: "bad"}, "_flag_w", r"woce_flags?\b|_flag_w\b"
            ),
            Flagging({3: "doubtful", 4: "bad", 9: "bad"}, "_flag_i", r"_flag_i\b"),
        ],
    },
    telling="expocode ctdprs",
    prefers="ctd_*>bottle_* ctd_*>ref_* l*itude>bottle_* ctdsal>salnty",
    dialect=Dialect(
        r'(?i)\A"?(BOTTLE|CTD)"?[,;\t]\W*\d{8}|^\W*NUMBER_HEADERS\b|\bSTNNBR\b.*\bCTDPRS\b',
        last_line="END_DATA",
        labels={"depth": {"standard_name": "sea_floor_depth_below_sea_surface"}},
        date=r"^DATE *= *(\d{8})\W*(?:^TIME *= *(\d{4}))?",
        one_cast=r"(?i)^\W*NUMBER_HEADERS\b",
    ),
    notes="The CTD's values come before the bottles'. WOCE and IGOSS flags.",
)
