"""The ``xteos`` command."""

import logging
import os
import signal
import sys
import threading
import warnings
from collections.abc import Sequence
from typing import Any

from xteos.cli import commands
from xteos.cli.parser import as_option, parsed
from xteos.errors import TeosError, TeosWarning, worded
from xteos.files.integrity import reason

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    argv = list(sys.argv[1:] if argv is None else argv)
    arguments = parsed(argv)
    said, status = set(), 0

    def say(message: Any, category: type[Warning], *where: Any, **more: Any) -> None:
        is_for_programmers = issubclass(category, DeprecationWarning | FutureWarning)
        if str(message) not in said and not is_for_programmers:
            said.add(str(message))
            is_ours = issubclass(category, TeosWarning)
            text = worded(message, as_option) if is_ours else f"{reason(message)}."
            print(f"xteos: warning: {' '.join(text.split())}", file=sys.stderr)

    # A batch system's kill is an interruption like any other, and must leave no part behind.
    handles_signals = threading.current_thread() is threading.main_thread()
    previous = (
        signal.signal(signal.SIGTERM, signal.default_int_handler) if handles_signals else None
    )
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = say
            status = getattr(commands, f"run_{arguments.command}")(arguments, argv)
            sys.stdout.flush()
    except KeyboardInterrupt:
        print("xteos: interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        if arguments.traceback:
            raise
        message = (
            worded(error, as_option)
            if isinstance(error, TeosError)
            else f"{type(error).__name__}: {error}"
        )
        print(f"xteos: error: {' '.join(message.split())}", file=sys.stderr)
        return 1
    finally:
        if previous is not None:
            signal.signal(signal.SIGTERM, previous)
    return status or 0
