"""Exceptions in callbacks."""

from __future__ import annotations

import contextlib
import sys
import threading
from collections.abc import Callable, Iterator


class Guard:
    """Carries an exception across the library: the callback fails, and the caller raises it."""

    def __init__(self) -> None:
        self._raised: list[BaseException] = []

    def call(self, function: Callable[..., object], *arguments: object) -> int:
        """Returns nonzero if the function returns False, and once any callback has raised."""
        try:
            if not self._raised and function(*arguments) is False:
                return 1
        except BaseException as exception:
            self._raised.append(exception)
        return int(bool(self._raised))

    @contextlib.contextmanager
    def raising(self) -> Iterator[None]:
        """Goes around a call of the library.

        Ctrl-C during C code is raised on entry to the next callback, before its `try`. ctypes would
        report that as unraisable and go on, so it is taken from there.
        """
        earlier = sys.unraisablehook

        def hook(event: sys.UnraisableHookArgs) -> None:
            trace = event.exc_traceback
            is_ours = trace is not None and trace.tb_frame.f_code is Guard.call.__code__
            if is_ours and event.exc_value is not None:
                self._raised.append(event.exc_value)
            else:
                earlier(event)

        gets_signals = threading.current_thread() is threading.main_thread()
        try:
            if gets_signals:
                sys.unraisablehook = hook
            yield
        finally:
            if gets_signals:
                sys.unraisablehook = earlier
        if self._raised:
            del self._raised[1:]
            raise self._raised.pop()
