"""Finds a rulebook's files. It imports no parser, so that a cached rulebook opens quickly."""

import hashlib
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from rulec.source import limits
from rulec_runtime.errors import fault
from rulec_runtime.files import read_bytes

_SUFFIXES = (".yaml", ".yml")
# As Notepad, a browser's download or a copy in Explorer names it.
_NEAR_SETTINGS = re.compile(
    r"rulebook(?: ?\(\d+\)| - copy)?(?P<yaml>\.ya?ml)?(?:\.txt|\.ya?ml)?", re.IGNORECASE
)
_PACKAGE = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Folder:
    """A rulebook's files as bytes, under the paths shown to the user."""

    path: Path
    settings: tuple[str, bytes]
    filings: tuple[tuple[str, bytes], ...]

    @cached_property
    def digests(self) -> dict[str, bytes]:
        return {name: hashlib.sha256(data).digest() for name, data in (self.settings, *self.filings)}

    def edited_since(self, digests: Mapping[str, bytes]) -> set[str]:
        """The files that have come, gone or changed since the folder had those digests."""
        return {name for name, _ in self.digests.items() ^ digests.items()}

    def path_within(self, shown: str) -> str:
        """A file's path from the rulebook's folder, which is the same on every computer."""
        path = Path(shown).absolute()
        return (path.relative_to(self.path) if path.is_relative_to(self.path) else Path(shown)).as_posix()


def bundled(name: str) -> Path:
    """A rulebook that ships with rulec: inside the package in a wheel, beside it in a checkout."""
    installed = _PACKAGE / "rulesets" / name
    return installed if installed.is_dir() else _PACKAGE.parent.parent / "rulesets" / name


def settings_file(folder: Path) -> Path | None:
    found = [path for suffix in _SUFFIXES if (path := folder / f"rulebook{suffix}").is_file()]
    if len(found) > 1:
        raise fault("no-rulebook", f"{folder} has both rulebook.yaml and rulebook.yml", help="delete one")
    if not found:
        _refuse_misnamed_settings(folder)
    return found[0] if found else None


def _refuse_misnamed_settings(folder: Path) -> None:
    """Passing over such a file would quietly answer from another rulebook."""
    with suppress(OSError):
        has_filings = (folder / "filings").is_dir()
        for path in sorted(folder.iterdir()):
            named = _NEAR_SETTINGS.fullmatch(path.name)
            if named and (named["yaml"] or has_filings) and path.is_file():
                message = (
                    f"{path.name} looks like a rulebook's settings, but those must be named rulebook.yaml"
                )
                advice = (
                    "rename it; on Windows, first turn on View > File name extensions to see the whole name"
                )
                raise fault("no-rulebook", message, file=shown(path), help=advice)


def nearest() -> Path:
    """The rulebook at or above the working folder, or else the bundled one."""
    here = Path.cwd()
    return next((folder for folder in (here, *here.parents) if settings_file(folder)), bundled("bx"))


def shown(path: Path) -> str:
    """A path as messages give it."""
    return path.relative_to(Path.cwd()).as_posix() if path.is_relative_to(Path.cwd()) else str(path)


def _is_stray(name: str) -> bool:
    """Hidden files, and the lock files and litter that editors and archives leave."""
    return name.startswith((".", "~$", "#", "__MACOSX"))


def filing_files(folder: Path) -> list[Path]:
    """Every YAML file under filings/, and any beside rulebook.yaml that says it has changes."""
    found = [path for path in folder.iterdir() if _is_loose_filing(path, folder)]
    for path in _files_under(folder / "filings", folder):
        if path.suffix.lower() in _SUFFIXES:
            found.append(path)
        elif path.suffix.lower() == ".txt" and path.stem.lower().endswith(_SUFFIXES):
            message = "this looks like a filing, but its name ends in .txt"
            raise fault("unreadable", message, file=shown(path), help=f"rename it {path.stem}")
    return sorted(found, key=Path.as_posix)


def _is_loose_filing(path: Path, folder: Path) -> bool:
    if path.suffix.lower() not in _SUFFIXES or path.stem == "rulebook" or _is_stray(path.name):
        return False
    # UTF-16 puts a zero byte beside each letter.
    return b"changes:" in _read(path, folder).replace(b"\0", b"")


def _files_under(top: Path, folder: Path) -> Iterator[Path]:
    def unreadable(error: OSError) -> None:
        raise fault("unreadable", f"cannot read this folder: {error.strerror}", file=str(error.filename))

    if not top.is_dir():
        return
    for parent, folders, names in os.walk(_inside(top, folder), onerror=unreadable):
        folders[:] = [name for name in folders if not _is_stray(name)]
        for name in folders:
            _inside(Path(parent, name), folder)
        yield from (Path(parent, name) for name in names if not _is_stray(name))


def _inside(path: Path, folder: Path) -> Path:
    """The path, unless it is a link that leads out of the folder."""
    # A junction on Windows is such a link, though `is_symlink` denies it.
    may_be_link = path.is_symlink() or path.is_dir()
    if may_be_link and not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder)):
        message = "this is a link to something outside the rulebook's folder"
        raise fault("outside-folder", message, file=shown(path), help="put a copy here instead")
    return path


def _read(path: Path, folder: Path) -> bytes:
    if not _inside(path, folder).is_file():
        raise fault("unreadable", "this is not an ordinary file", file=shown(path))
    return read_bytes(path, limits.FILE_BYTES)


def read_folder(path: str | os.PathLike[str] | None = None) -> Folder:
    folder = Path(nearest() if path is None else path).expanduser().resolve()
    if folder.is_file() and folder.stem == "rulebook":
        folder = folder.parent
    settings = settings_file(folder)
    if settings is None:
        raise fault("no-rulebook", f"there is no rulebook.yaml in {path}", help="start one with `rulec init`")
    filings = tuple((shown(file), _read(file, folder)) for file in filing_files(folder))
    return Folder(folder, (shown(settings), _read(settings, folder)), filings)
