"""PANGAEA's tab-delimited text."""

from xteos.producers.record import Dialect, Is, Producer

PRODUCER = Producer(
    "PANGAEA",
    {"PANGAEA Wiki, Parameter and Quality flag": [Is("pt", short="tpot")]},
    says="^source=pangaea",
    prefers="*ctd*>*salinometer* *ctd*>*bottle*",
    dialect=Dialect(
        r"\A\W*DATA DESCRIPTION",
        header_ends="*/",
        columns_in=r"^Parameter\(s\):((?:\t.*\n)+)",
        columns=r"^\t(?P<long_name>[^(\[\n]*).*?(?: \* (?P<comment>.*))?$",
        labels={r"sal( \(.*\))?": {"long_name": "Salinity", "units": "1"}},
        marks={
            "?": "questionable",
            "/": "invalid",
            "*": "unknown",
            "#": "unknown",
            "<": "out_of_range",
            ">": "out_of_range",
        },
        omits_blanks=True,
        stations=r"^(?:Event\(s\):)?\t(?P<key>\S+).*? \* LATITUDE(?: START)?: (?P<latitude>\S+) \* "
        r"LONGITUDE(?: START)?: (?P<longitude>\S+)",
    ),
    notes="Quality is a character before the value. The CTD's salinity comes before the bottles'.",
)
