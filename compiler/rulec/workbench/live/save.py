"""One save of a rulebook that compiles, with what has been worked out from it."""

import threading
from functools import lru_cache

from rulec.analysis.check import check
from rulec.analysis.diff.comparison import compare
from rulec.analysis.diff.findings import VersionDiff
from rulec.book.rulebook import from_files
from rulec.book.version import BookVersion
from rulec.source.folder import Folder
from rulec.workbench.live.background import BackgroundJobs, Progress
from rulec.workbench.live.proof_jobs import CheckJob, CompareJob
from rulec.workbench.request_errors import blaming
from rulec.workbench.views.version_view import VersionView
from rulec_runtime.errors import Diagnostic

_MOST_VIEWS_KEPT = 16
_MOST_COMPARISONS_KEPT = 32


class CompiledSave:
    """A rulebook as one save left it.

    Versions compile their rules on first use, so a thread holds `lock` while it uses the book.
    """

    def __init__(self, files: Folder) -> None:
        self.files = files
        self.book = from_files(files)
        self.lock = threading.Lock()
        self.jobs = BackgroundJobs(files)
        self.view = lru_cache(_MOST_VIEWS_KEPT)(VersionView)
        self._quick_comparison = lru_cache(_MOST_COMPARISONS_KEPT)(self._compare_quickly)

    def at(self, name: str | None, field: str) -> BookVersion:
        """The version that a request names in `field`. By default, today's."""
        with blaming(field):
            return self.book.at(name or None)

    def checks(self) -> Progress[list[Diagnostic] | None]:
        """What the checks have found so far: None, then what the quick ones found, then what the proofs did too."""
        quick = self.jobs.check_quickly(self._check_quickly, meanwhile=None)
        if quick.result is None:
            return quick
        return self.jobs.prove(CheckJob(), meanwhile=quick.result)

    def comparison(self, old: BookVersion, new: BookVersion, *, prove: bool = True) -> Progress[VersionDiff]:
        """How two versions differ, as far as is known. Proofs are begun only if some logic differs."""
        quick = self._quick_comparison(old.name, new.name)
        if prove and any(decision.verdict == "unknown" for decision in quick.decisions):
            return self.jobs.prove(CompareJob(old.name, new.name), meanwhile=quick)
        return Progress(quick)

    def _check_quickly(self) -> list[Diagnostic] | None:
        with self.lock:
            return check(self.book, prove=False)

    def _compare_quickly(self, before: str, after: str) -> VersionDiff:
        return compare(self.book.history, *self.book.pair(before, after), search=False)
