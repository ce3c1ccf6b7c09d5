"""Writes files whole or not at all, and several files all or none."""

import os
import shutil
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from rulec_runtime.errors import RulecError, fault
from rulec_runtime.file_faults import check_name, check_not_read_only, may_be_in_use, unwritable

# A virus scanner or OneDrive holds a new file for a moment.
_PAUSES_SECONDS = (0.05, 0.15, 0.4)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a scratch path beside `path`, which takes its place only if the block succeeds."""
    with _scratch_for(path) as scratch, _blaming(path):
        yield scratch
        _put_in_place(scratch, path)


def write_all(files: Mapping[Path, bytes]) -> None:
    """Writes every file, making folders as needed. If one cannot be written, all are left as they were."""
    with ExitStack() as undo:
        with ExitStack() as scratches:
            written = {}
            for path, data in files.items():
                written[path] = scratches.enter_context(_scratch_for(path))
                with _blaming(path):
                    _make_folder(written[path].parent, undo)
                    written[path].write_bytes(data)
            copies = [_replace_undoably(scratch, path, undo) for path, scratch in written.items()]
        undo.pop_all()
    for copy in copies:
        _discard(copy)


def move_folder(source: Path, target: Path) -> None:
    """Moves a folder to where there is none, or an empty one, which Windows cannot rename another onto."""
    if not target.exists():
        _move(source, target)
        return
    if any(target.iterdir()):
        raise fault("unwritable", "this folder is no longer empty", file=str(target))
    with ExitStack() as undo:
        for entry in sorted(source.iterdir()):
            _move(entry, target / entry.name)
            undo.callback(_move, target / entry.name, entry)
        undo.pop_all()


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise unwritable(error, path) from None


def _beside(path: Path, role: str) -> Path:
    target = path.resolve()
    return target.with_name(f".{target.stem}.{os.getpid()}.{role}{target.suffix}")


@contextmanager
def _scratch_for(path: Path) -> Iterator[Path]:
    check_name(path)
    with _blaming(path):
        if path.exists() and not path.is_file():
            raise fault("unwritable", "cannot write here: it is not an ordinary file", file=str(path))
        check_not_read_only(path)
        scratch = _beside(path, "partial")
    try:
        yield scratch
    finally:
        _discard(scratch)


def _make_folder(folder: Path, undo: ExitStack) -> None:
    if not folder.exists() and folder != folder.parent:
        _make_folder(folder.parent, undo)
        folder.mkdir()
        undo.callback(_discard_folder, folder)


def _replace_undoably(scratch: Path, path: Path, undo: ExitStack) -> Path:
    """Puts a file in place, and gives the path at which any that it replaced is kept meanwhile."""
    copy = _beside(path, "old")
    with _blaming(path):
        try:
            if existed := path.exists():
                shutil.copy2(path, copy)
            _put_in_place(scratch, path)
        except OSError:
            _discard(copy)
            raise
    if existed:
        undo.callback(_restore, copy, path)
    else:
        undo.callback(_discard, path.resolve())
    return copy


def _restore(copy: Path, path: Path) -> None:
    try:
        _move(copy, path.resolve())
    except OSError as error:
        advice = f"only some of the files could be written; this one as it was before is in {copy}"
        left = fault("unwritable", "this file could not be put back", file=str(path), help=advice)
        raise RulecError(*unwritable(error, path).diagnostics, *left.diagnostics) from None


def _put_in_place(scratch: Path, path: Path) -> None:
    target = path.resolve()
    if target.exists():
        shutil.copymode(target, scratch)
    _move(scratch, target)


def _move(source: Path, target: Path) -> None:
    for pause in _PAUSES_SECONDS:
        try:
            source.replace(target)
            return
        except OSError as error:
            if not may_be_in_use(error):
                raise
            time.sleep(pause)
    source.replace(target)


def _discard(path: Path) -> None:
    """Deletes a file if it can. A failure here must not hide the fault that led to it."""
    with suppress(OSError):
        path.unlink()


def _discard_folder(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
