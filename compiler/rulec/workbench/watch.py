"""Follows a rulebook's files, and keeps the last save of them that compiled."""

import secrets
import threading
import time
from contextlib import suppress
from pathlib import Path

from rulec.source.folder import filing_files, read_folder, settings_file
from rulec.workbench.live.folder_state import FolderState
from rulec.workbench.live.save import CompiledSave
from rulec.workbench.request_errors import diagnostics_of
from rulec_runtime.errors import RulecError

# Editors save in several steps, and between them a file may be empty or absent.
_SETTLE_SECONDS = 0.04
_MOST_SETTLINGS = 25

Stamp = list[object]


def _stamp(folder: Path) -> Stamp:
    """A value that changes whenever one of the rulebook's files does."""
    try:
        paths = [settings_file(folder), *filing_files(folder), *sorted(folder.glob("templates/*"))]
    except (OSError, RulecError) as error:
        return [str(error)]
    stamp: Stamp = []
    for path in filter(None, paths):
        with suppress(OSError):
            status = path.stat()
            stamp.append((path, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    return stamp


class Watch:
    """The state of a rulebook's folder. It looks at the files whenever it is asked, so no reply is stale."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._lock = threading.Lock()
        self._stamp: Stamp | None = None
        self._state = FolderState(save=None, faults=(), revision="")

    def current(self) -> FolderState:
        with self._lock:
            stamp = _stamp(self.folder)
            if stamp != self._stamp:
                self._stamp = self._settled(stamp)
                self._state = self._load(self._state.save)
            elif any(found.code == "unreadable" for found in self._state.faults):
                # Closing the program that holds a file changes nothing in the stamp.
                again = self._load(self._state.save)
                if again.faults != self._state.faults:
                    self._state = again
            return self._state

    def close(self) -> None:
        with self._lock:
            if self._state.save:
                self._state.save.jobs.drop()

    def _settled(self, stamp: Stamp) -> Stamp:
        """Waits until the files stop changing, and gives their stamp then."""
        for _ in range(_MOST_SETTLINGS):
            time.sleep(_SETTLE_SECONDS)
            earlier, stamp = stamp, _stamp(self.folder)
            if stamp == earlier:
                break
        return stamp

    def _load(self, last_good: CompiledSave | None) -> FolderState:
        revision = secrets.token_hex(6)
        try:
            files = read_folder(self.folder)
            if last_good and last_good.files == files:
                return FolderState(last_good, faults=(), revision=revision)
            if last_good:
                # Its proofs would compete with the compiler, and matter again only if this save is broken.
                last_good.jobs = last_good.jobs.interrupted()
            save = CompiledSave(files)
        except Exception as error:
            return FolderState(last_good, diagnostics_of(error), revision)
        if last_good:
            last_good.jobs.drop()
        return FolderState(save, faults=(), revision=revision)
