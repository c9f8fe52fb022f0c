"""Ocean Data View's spreadsheets, in which SeaDataNet also delivers."""

from xteos.producers.record import Dialect, Flagging, Producer

PRODUCER = Producer(
    "Ocean Data View",
    {
        "ODV User's Guide, generic spreadsheet format and quality flag schemes": [
            Flagging({4: "doubtful", 8: "bad"}, known_by=r"\bqv:odv\b|^\S.*_qc +qf(:.*)?$"),
            Flagging({3: "bad", 4: "bad", 9: "bad"}, known_by=r"\bqv:(argo|gtspp|oceansites)\b"),
            Flagging({3: "doubtful", 4: "bad", 9: "bad"}, known_by=r"\bqv:iode\b"),
            Flagging({3: "doubtful", 4: "bad", 5: "bad", 9: "bad"}, known_by=r"\bqv:woce"),
            Flagging(dict.fromkeys(range(1, 10), "bad"), known_by=r"\bqv:wod\b"),
        ],
    },
    says="^source=ocean data view",
    dialect=Dialect(
        r'(?i)^"?cruise\W+station\W+type\b|^//<(Creator|DataField|MetaVariable)>|^//SDN_param',
        labels={"yyyy-mm-ddThh:mm.*": {"name": "time"}},
        flags=r"(?:QF|QV:\w+)(?::(?P<of>.+))?",
        row_flags="SAMPLE_QC",
        omits_blanks=True,
        fills_down=True,
    ),
    notes="A cast's position may stand on its first row alone. Each flag column names its scheme.",
)
