"""libpintlab: where it is, its prototypes and its errors."""

from __future__ import annotations

import ctypes
import enum
import functools
import itertools
import os
import shutil
from collections.abc import Callable, Iterator
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path

SONAME = "libpintlab.so.1"

Monitor = ctypes.CFUNCTYPE(c_int, c_void_p, c_size_t, c_double)

# As in pintlab.h: the result's type, and then those of the arguments.
PROTOTYPES: dict[str, tuple[type | None, list[type]]] = {
    "pintlab_version": (c_char_p, []),
    "pintlab_create": (c_void_p, []),
    "pintlab_destroy": (None, [c_void_p]),
    "pintlab_error": (c_char_p, [c_void_p]),
    "pintlab_set": (c_int, [c_void_p, c_char_p, c_char_p]),
    "pintlab_set_scheme": (c_int, [c_void_p, c_void_p]),
    "pintlab_set_monitor": (None, [c_void_p, Monitor, c_void_p]),
    "pintlab_solve": (c_int, [c_void_p]),
    "pintlab_compare": (c_int, [c_void_p]),
    "pintlab_analyze": (c_int, [c_void_p]),
    "pintlab_column": (c_char_p, [c_void_p, c_size_t]),
    "pintlab_column_type": (c_int, [c_char_p]),
    "pintlab_result": (c_char_p, [c_void_p, c_char_p]),
    "pintlab_history_column": (POINTER(c_double), [c_void_p, c_char_p, POINTER(c_size_t)]),
    "pintlab_mode_column": (c_char_p, [c_size_t]),
    "pintlab_modes": (POINTER(c_double), [c_void_p, c_char_p, POINTER(c_size_t)]),
    "pintlab_points": (c_size_t, [c_void_p]),
    "pintlab_shape": (c_size_t, [c_void_p, POINTER(c_size_t)]),
    "pintlab_steps": (c_size_t, [c_void_p]),
    "pintlab_solution": (c_int, [c_void_p, c_size_t, c_void_p]),
}


class Flag(enum.IntFlag):
    """What is known of a step; the flags of plugin.h."""

    NONE = 0
    LINEAR = 1
    SHIFT_INVARIANT = 2
    AFFINE = 16
    TIME_INVARIANT = 32
    OFF_GRID = 256


class Error(Exception):
    """Any error of pintlab's."""


class InputError(Error, ValueError):
    """A key, a value or an argument is wrong."""


class RunError(Error, RuntimeError):
    """The run could not be done: too little memory, a failed step, or a fit that failed."""


def _folders() -> Iterator[Path]:
    """Where the library may be: beside this package, and then beside the command."""
    package = Path(__file__).resolve().parent
    if (package / "libdir.txt").is_file():  # from make install
        yield package / os.fsdecode((package / "libdir.txt").read_bytes().rstrip(b"\n"))
    if (package.parent / "local.am").is_file():  # in the source tree
        yield package.parents[1] / "build" / ".libs"
    command = shutil.which("pintlab")
    if command is not None:
        folder = Path(command).resolve().parent
        yield from (folder / ".libs", folder.parent / "lib", folder.parent / "lib64")


@functools.cache
def library() -> ctypes.CDLL:
    found = (str(folder / SONAME) for folder in _folders() if (folder / SONAME).is_file())
    path = os.environ.get("PINTLAB_LIBRARY") or next(found, SONAME)
    try:
        loaded = ctypes.CDLL(path)
        for name, (result, arguments) in PROTOTYPES.items():
            function = getattr(loaded, name)
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as cause:
        raise Error(f"cannot use libpintlab: {cause}; install this package's pintlab and put its "
                    f"command on the PATH, or set PINTLAB_LIBRARY to its {SONAME}") from None
    return loaded


def names(name_at: Callable[[int], bytes | None]) -> Iterator[bytes]:
    """A list that the library gives by index, with NULL past its end."""
    index = itertools.count()
    while (name := name_at(next(index))) is not None:
        yield name


def version() -> str:
    """The version of the library in use."""
    return os.fsdecode(library().pintlab_version())
