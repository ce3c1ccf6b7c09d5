"""Says why a file cannot be read or written, and what to do about it."""

import os
import re
import stat
from pathlib import Path, PureWindowsPath

from rulec_runtime import system
from rulec_runtime.errors import RulecError, fault

_CLOSE_IT = "if it is open in Word, Excel or another program, close it and run the command again"
_RESERVED_CHARACTER = re.compile(r'[<>:"|?*\x00-\x1f]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\..*)?", re.IGNORECASE)


def may_be_in_use(error: OSError) -> bool:
    """Windows denies a file that another program has open, and gives no sign that this is why."""
    return system.IS_WINDOWS and isinstance(error, PermissionError)


def unreadable(error: OSError, name: str | Path) -> RulecError:
    cause, advice = _explained(error, Path(name))
    return fault("unreadable", f"cannot read this file: {cause}", file=str(name), help=advice)


def unwritable(error: OSError, name: str | Path) -> RulecError:
    cause, advice = _explained(error, Path(name))
    if isinstance(error, FileNotFoundError):
        advice = f"make the folder {Path(name).parent} first"
    elif may_be_in_use(error) and not os.path.lexists(name):
        advice = "choose a folder that you may write in"
    return fault("unwritable", f"cannot write this file: {cause}", file=str(name), help=advice)


def _explained(error: OSError, path: Path) -> tuple[str, str | None]:
    if not may_be_in_use(error):
        return error.strerror or "it is damaged", None
    if os.path.isdir(path):  # noqa: PTH112, since Path.is_dir raises where access is denied.
        return "it is a folder", None
    return "it is in use, or you lack permission", _CLOSE_IT


def check_name(path: Path) -> None:
    """Refuses a name that Windows cannot give a file. With a colon, it would hide the content in another file."""
    if not system.IS_WINDOWS:
        return
    whole = PureWindowsPath(path)
    for part in whole.parts[1:] if whole.anchor else whole.parts:
        if reserved := _RESERVED_CHARACTER.search(part):
            problem = f"Windows does not allow `{reserved[0]}` in a name"
        elif device := _DEVICE.fullmatch(part):
            problem = f"Windows keeps the name `{device[1]}` for a device"
        else:
            continue
        raise fault("unwritable", problem, file=str(path), help="choose another name")


def check_not_read_only(path: Path) -> None:
    """Windows denies such a file just as it does one that is in use."""
    if system.IS_WINDOWS and path.exists() and not path.stat().st_mode & stat.S_IWRITE:
        advice = "clear Read-only in its Properties, or choose another name"
        raise fault("unwritable", "cannot write this file: it is read-only", file=str(path), help=advice)


def check_not_in_use(path: Path) -> None:
    """Refuses a file that Windows would not let be replaced, before work is spent on it."""
    check_not_read_only(path)
    if system.IS_WINDOWS:
        try:
            path.open("r+b").close()
        except OSError as error:
            raise unwritable(error, path) from None
