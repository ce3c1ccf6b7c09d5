"""Checks a rulebook again and again while it is edited."""

from rulec.analysis.check import check
from rulec.book.rulebook import Book, from_files
from rulec.source.folder import Folder
from rulec_runtime.errors import Diagnostic, RulecError


class EditSession:
    """One rulebook in an editor. `book` is the latest state of it that opened. One thread at a time may use it."""

    def __init__(self) -> None:
        self.book: Book | None = None

    def check_all(self, files: Folder) -> list[Diagnostic]:
        """What `check --quick` finds."""
        try:
            self.book = from_files(files)
        except RulecError as error:
            return list(error.diagnostics)
        return check(self.book, prove=False)

    def check_file(self, files: Folder, name: str) -> list[Diagnostic]:
        """The findings in one file."""
        return [found for found in self.check_all(files) if found.file == name]
