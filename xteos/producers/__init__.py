"""What is known of each producer of data. A file here that defines PRODUCER is all that one takes.

Nothing here looks at a dataset: `inputs/recognition.py` does.
"""

import pkgutil
from importlib import import_module

from xteos.producers.record import Producer

__all__: list[str] = []

_MODULES = (import_module(f"{__name__}.{one.name}") for one in pkgutil.iter_modules(__path__))
# By the name of its file, which is what ``producer=`` takes.
PRODUCERS: dict[str, Producer] = {
    module.__name__.rpartition(".")[2]: module.PRODUCER
    for module in _MODULES
    if hasattr(module, "PRODUCER")
}


def names_for(role: str) -> str:
    """All the producers' names for a role that mean the same in any file."""
    facts = (fact for producer in PRODUCERS.values() for fact in producer.all_facts)
    return " ".join(fact.names for fact in facts if fact.role == role)
