"""SonTek's CastAway-CTD."""

from xteos.producers.record import Dialect, Is, Producer

PRODUCER = Producer(
    "CastAway",
    {"CastAway-CTD User's Manual, exported data": [Is("t", short="temperature")]},
    says="^source=castaway",
    dialect=Dialect(
        r"(?i)^\W*Cast time \(UTC\)",
        date=r"^\W*Cast time \(UTC\)\W+([\d-]{10} [\d:]+)",
        one_cast=".",
    ),
    notes="The position is that at the start of the cast, and not the default one.",
)
