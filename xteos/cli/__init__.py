"""The ``xteos`` command."""

import logging
import os
import signal
import sys
import threading
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from xteos.cli import commands
from xteos.cli.parser import as_option, parsed
from xteos.errors import TeosError, TeosWarning, worded
from xteos.files.integrity import reason

__all__ = ["main"]

_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")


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

    def interrupt(*_: Any) -> None:
        for number in previous:  # a second one must not stop the clean-up
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    # A batch system's kill or a closed terminal is an interruption like any other.
    is_main = threading.current_thread() is threading.main_thread()
    numbers = [getattr(signal, name) for name in _SIGNALS if is_main and hasattr(signal, name)]
    previous = {n: signal.getsignal(n) for n in numbers if signal.getsignal(n) != signal.SIG_IGN}
    for number in previous:
        signal.signal(number, interrupt)
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = say
            status = getattr(commands, f"run_{arguments.command}")(arguments, argv)
            sys.stdout.flush()
    except KeyboardInterrupt:
        with suppress(OSError):  # the terminal may be gone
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
        for number, handler in previous.items():
            signal.signal(number, handler)
    return status or 0
