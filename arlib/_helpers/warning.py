"""How arlib warns."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_told: ContextVar[set[str]] = ContextVar("told")


class ArlibWarning(UserWarning):
    """The category of every warning that arlib gives."""


def warn(message: str) -> None:
    """Give an `ArlibWarning` that points at the caller's line, not at one of ours."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "arlib":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ArlibWarning, stacklevel=level)


def warn_once(topic: str, message: str) -> None:
    """Warn, unless the same topic has come up already within `one_telling`."""
    if topic not in (told := _told.get(set[str]())):
        warn(message)
        told.add(topic)


@contextmanager
def one_telling(*settled: str) -> Iterator[None]:
    """Make one call of many fits, such as a rolling origin, warn of each topic only once.

    The `settled` topics do not concern the call, and give no warning at all.
    """
    told = _told.get(set[str]())
    told.update(settled)
    token = _told.set(told)
    try:
        yield
    finally:
        _told.reset(token)
