"""Copes with pipes on Windows, where PowerShell reads a program's UTF-8 in the console's old code page."""

import ctypes
import errno
import os
import stat
import sys

from rulec_runtime import system

# 0 means that there is no console.
_HARMLESS_CODE_PAGES = (0, 65001)


def is_windows_pipe() -> bool:
    """Whether standard output is a pipe on Windows. PowerShell 5.1 makes one for `>` too."""
    try:
        return system.IS_WINDOWS and stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    except (OSError, ValueError):
        return False


def is_closed_pipe(error: Exception) -> bool:
    """Whether the reader has gone. Windows reports that as an invalid argument."""
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and error.filename is None
    return is_invalid and is_windows_pipe()


def may_garble() -> bool:
    """Whether a PowerShell that reads standard output would take it for something other than UTF-8."""
    return is_windows_pipe() and console_code_page() not in _HARMLESS_CODE_PAGES


def console_code_page() -> int:
    if sys.platform == "win32":
        return int(ctypes.windll.kernel32.GetConsoleOutputCP())
    return 0
