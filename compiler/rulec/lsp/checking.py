"""Checks one rulebook as it is edited, and keeps what was found. One thread at a time may use it."""

import logging
from dataclasses import dataclass, replace
from pathlib import Path

from rulec.analysis.editing import EditSession
from rulec.book.rulebook import Book
from rulec.lsp.files import RulebookFiles, path_of
from rulec.lsp.reading.rules_at import RulesAt
from rulec.lsp.text import EditorText
from rulec.source.folder import Folder
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import listed

_MOST_FILES_NAMED = 3
_MOST_SALVAGE_ROUNDS = 4
_FAILED = Diagnostic(
    "internal",
    "rulec itself failed, so this file has not been checked",
    help="please report it, with the editor's log for rulec",
)


@dataclass(frozen=True)
class Findings:
    """What was found in a file, with the text in which it was found."""

    text: EditorText
    diagnostics: list[Diagnostic]


class CheckedRulebook:
    def __init__(self, files: RulebookFiles) -> None:
        self.files = files
        self.findings: dict[Path, Findings] = {}
        self._session = EditSession()
        self._salvaged: Book | None = None
        self._unreadable: list[Diagnostic] = []
        self._with_errors: dict[Path, None] = {}

    @property
    def has_errors(self) -> bool:
        """If so, answers may come from an earlier state of the files."""
        return bool(self._with_errors)

    def rules_at(self, path: Path) -> RulesAt | None:
        book, name = self._session.book or self._salvaged, self.files.name(path)
        return RulesAt(book, name) if book and name else None

    def reload(self) -> None:
        try:
            self.files.reload()
            self._unreadable = []
        except RulecError as error:
            self._unreadable = list(error.diagnostics)
        except OSError as error:
            self._unreadable = [
                Diagnostic("unreadable", f"cannot read the rulebook's folder: {error.strerror}")
            ]

    def check_file(self, path: Path) -> dict[Path, Findings]:
        folder, name = self.files.folder, self.files.name(path)
        if folder is None or name is None:
            return {}
        try:
            found = self._session.check_file(folder, name)
        except Exception:
            logging.exception("checking %s failed", name)
            found = [_FAILED]
        self._with_errors.pop(path, None)
        self._note_errors(path, found)
        self.findings[path] = self._findings(path, found)
        return {path: self.findings[path]}

    def check_all(self) -> dict[Path, Findings]:
        """The findings of every file that has any, or is open."""
        by_path: dict[Path, list[Diagnostic]] = {path: [] for path in self.files.open}
        for found in self._all_diagnostics():
            by_path.setdefault(path_of(found.file) if found.file else self.files.settings_path, []).append(
                found
            )
        self._with_errors = {}
        for path, diagnostics in by_path.items():
            self._note_errors(path, diagnostics)
        self.findings = {path: self._findings(path, found) for path, found in by_path.items()}
        return dict(self.findings)

    def _all_diagnostics(self) -> list[Diagnostic]:
        folder = self.files.folder
        if folder is None:
            return self._unreadable
        try:
            found = self._session.check_all(folder)
            self._salvaged = None if self._session.book else _salvage(folder, found)
        except Exception:
            logging.exception("checking %s failed", folder.path)
            return [replace(_FAILED, file=str(path)) for path in self.files.open] or [_FAILED]
        return found

    def _note_errors(self, path: Path, diagnostics: list[Diagnostic]) -> None:
        if any(map(_is_error, diagnostics)):
            self._with_errors[path] = None

    def _findings(self, path: Path, diagnostics: list[Diagnostic]) -> Findings:
        """An error stops the later checks of every file, so one that shows nothing must not pass for sound."""
        if path in self.files.open and self._with_errors and path not in self._with_errors:
            names = [
                other.name for other, _ in zip(self._with_errors, range(_MOST_FILES_NAMED), strict=False)
            ]
            message = f"this file may not be fully checked until the errors in {listed(names)} are corrected"
            diagnostics = [*diagnostics, Diagnostic("not-checked", message, "note")]
        # `check` too prints these only when asked.
        shown = [found for found in diagnostics if not found.parts.get("is_settled")]
        return Findings(self.files.text(path), shown)


def _is_error(found: Diagnostic) -> bool:
    return found.severity == "error"


def _salvage(folder: Folder, found: list[Diagnostic]) -> Book | None:
    """The rulebook without its faulty files, so that one that has never opened still has names to offer."""
    session = EditSession()
    # A slip in one file often shows in a sound one under it too, so each is first left out alone.
    for name in _files_with_errors(found)[:_MOST_SALVAGE_ROUNDS]:
        session.check_all(_without(folder, [name]))
        if session.book:
            return session.book
    for _ in range(_MOST_SALVAGE_ROUNDS):
        rest = _without(folder, _files_with_errors(found))
        if session.book or rest == folder:
            break
        folder, found = rest, session.check_all(rest)
    return session.book


def _files_with_errors(found: list[Diagnostic]) -> list[str | None]:
    return list(dict.fromkeys(fault.file for fault in found if _is_error(fault)))


def _without(folder: Folder, names: list[str | None]) -> Folder:
    return replace(folder, filings=tuple(file for file in folder.filings if file[0] not in names))
