"""One save of a rulebook that compiles, with what has been worked out from it."""

import threading
from functools import lru_cache

from rulec.analysis.check import check
from rulec.analysis.diff.comparison import VersionDiff, compare
from rulec.book.rulebook import from_files
from rulec.book.version import BookVersion
from rulec.source.folder import Folder
from rulec.workbench.failures import blaming
from rulec.workbench.proofs import Proof, Proofs
from rulec.workbench.reader import Reader
from rulec_runtime.errors import Diagnostic


class Edition:
    """Versions compile their rules on first use, so a thread holds `lock` while it uses the book."""

    def __init__(self, files: Folder) -> None:
        self.files = files
        self.book = from_files(files)
        self.lock = threading.Lock()
        self.proofs = Proofs(files)
        self.reader = lru_cache(16)(Reader)
        self._quick_diff = lru_cache(32)(
            lambda before, after: compare(self.book.history, *self.book.pair(before, after), search=False)
        )

    def at(self, name: str | None, field: str) -> BookVersion:
        with blaming(field):
            return self.book.at(name or None)

    def _check_quickly(self) -> list[Diagnostic] | None:
        with self.lock:
            return check(self.book.history, prove=False)

    def findings(self) -> Proof[list[Diagnostic] | None]:
        """None, then those of the quick checks, then those of the proofs too. A page waits for neither."""
        quick = self.proofs.beside(None, self._check_quickly)
        return quick if quick.result is None else self.proofs.best(quick.result, "check")

    def comparison(self, old: BookVersion, new: BookVersion, *, prove: bool = True) -> Proof[VersionDiff]:
        quick = self._quick_diff(old.name, new.name)
        if prove and any(one.verdict == "unknown" for one in quick.decisions):
            return self.proofs.best(quick, "diff", old.name, new.name)
        return Proof(quick)
