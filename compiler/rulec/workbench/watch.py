"""Follows a rulebook's files, and keeps the last edition of them that compiled."""

import secrets
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from rulec.source.folder import filing_files, read_folder, settings_file
from rulec.workbench.edition import Edition
from rulec.workbench.failures import diagnostics_of
from rulec_runtime.errors import Diagnostic, RulecError

# Editors save in several steps, and between them a file may be empty or absent.
_SETTLE_SECONDS = 0.04
_MOST_SETTLINGS = 25

Stamp = list[object]


@dataclass(frozen=True)
class State:
    """With `faults`, the edition is the last good one, or None. `revision` changes with every save."""

    edition: Edition | None
    faults: tuple[Diagnostic, ...]
    revision: str

    @property
    def token(self) -> str:
        """Midnight changes which rules are today's, just as a save does."""
        return f"{self.revision} {date.today()}"


def _stamp(folder: Path) -> Stamp:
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
    """It looks at the files whenever it is asked, so no reply is older than the last save."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._lock = threading.Lock()
        self._stamp: Stamp | None = None
        self._state = State(None, (), "")

    def current(self) -> State:
        with self._lock:
            if (stamp := _stamp(self.folder)) != self._stamp:
                self._stamp = self._settled(stamp)
                self._state = self._load(self._state.edition)
            return self._state

    def close(self) -> None:
        with self._lock:
            if self._state.edition:
                self._state.edition.proofs.drop()

    def _settled(self, stamp: Stamp) -> Stamp:
        for _ in range(_MOST_SETTLINGS):
            time.sleep(_SETTLE_SECONDS)
            earlier, stamp = stamp, _stamp(self.folder)
            if stamp == earlier:
                break
        return stamp

    def _load(self, last_good: Edition | None) -> State:
        revision = secrets.token_hex(6)
        try:
            files = read_folder(self.folder)
            if last_good and last_good.files == files:
                return State(last_good, (), revision)
            if last_good:
                # They would compete with the compiler, and matter again only if this save is broken.
                last_good.proofs = last_good.proofs.interrupted()
            edition = Edition(files)
        except Exception as error:
            return State(last_good, diagnostics_of(error), revision)
        if last_good:
            last_good.proofs.drop()
        return State(edition, (), revision)
