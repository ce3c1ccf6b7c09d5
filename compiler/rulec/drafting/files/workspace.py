"""A rulebook's files in memory, so that changes are checked before any of them is written."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rulec.book.driver import History, cached_build, read_files
from rulec.book.rulebook import Book
from rulec.drafting.files import yaml_writer
from rulec.drafting.files.names import file_of
from rulec.drafting.files.splicer import Splicer
from rulec.history.timeline import Timeline
from rulec.source import folder
from rulec.source.folder import shown
from rulec.source.positions import FORMAT, Report, Span
from rulec.source.schema import SCHEMA_PATH
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.file_faults import check_name
from rulec_runtime.replacing import write_all

SCHEMA_NAME = "rulec.schema.json"
PLACEHOLDER_EXCHANGE = "Name of the exchange"
DEFAULT_TITLE = "Rules"


def is_bundled(path: Path) -> bool:
    """Whether a path is inside one of the rulebooks that come with rulec."""
    return path.resolve().is_relative_to(folder.bundled("bx").parent.resolve())


class Workspace:
    """The files of one rulebook, with the changes to them that `save` will write."""

    def __init__(self, path: Path, settings: Path, files: dict[Path, bytes]) -> None:
        self.path = path
        self.settings = settings
        self.files = files
        self.changed: dict[Path, bytes] = {}
        self.replaceable: set[Path] = set()  # The files that the user said may be replaced.
        self._history: History | None = None

    @staticmethod
    def open(path: Path) -> "Workspace":
        found = folder.read_folder(path)
        files = {Path(name).absolute(): data for name, data in (found.settings, *found.filings)}
        return Workspace(found.path, Path(found.settings[0]).absolute(), files)

    @staticmethod
    def empty(path: Path, exchange: str, title: str) -> "Workspace":
        check_name(path)
        space = Workspace(path.resolve(), path.resolve() / "rulebook.yaml", {})
        space.put_yaml(space.settings, {"exchange": exchange, "title": title, "calendar": "XNYS"})
        return space

    @property
    def history(self) -> History:
        """The rulebook built from the files as they now stand. Raises RulecError if they have faults."""
        if self._history is None:
            self._history = cached_build(self._folder())
        return self._history

    @property
    def book(self) -> Book:
        return Book(self.path, self.history)

    def unchecked_timeline(self) -> Timeline:
        """The filings applied as well as they can be, for mending one that keeps the rulebook from opening."""
        report = Report()
        settings, filings = read_files(self._folder(), {}, report)
        report.raise_errors()
        return Timeline(settings, filings.values(), Report())

    def _folder(self) -> folder.Folder:
        paths = sorted(self.files.keys() - {self.settings}, key=Path.as_posix)
        settings, *filings = ((shown(path), self.files[path]) for path in (self.settings, *paths))
        return folder.Folder(self.path, settings, tuple(filings))

    def splicer(self, within: Span) -> Splicer:
        """Opens the file in which something stands, to be changed and then given to `rewrite`."""
        return Splicer(self.files[file_of(within)], within.scalar.file.name)

    def rewrite(self, within: Span, splicer: Splicer) -> None:
        path, data = file_of(within), splicer.result()
        if data != self.files[path]:
            self.replaceable.add(path)
            self.put(path, data)

    def put_beside(self, path: Path, data: bytes) -> None:
        """Adds or replaces a file that is no rule file."""
        self.replaceable.add(path)
        self.changed[path] = data

    def put(self, path: Path, data: bytes) -> None:
        self.files[path] = self.changed[path] = data
        self._history = None

    def put_yaml(self, path: Path, data: dict[str, Any], comment: str = "") -> None:
        text = yaml_writer.document({"format": str(FORMAT), **data}, self.schema_from(path), comment)
        self.put(path, text.encode())

    def schema_from(self, path: Path) -> str:
        """Where a rule file tells an editor to find the schema.

        A file that stands in no rulebook of the user's names the schema that came with rulec.
        """
        if is_bundled(self.path) or not (self._has_settings() or path == self.settings):
            return SCHEMA_PATH.as_uri()
        try:
            return Path(os.path.relpath(self.path / SCHEMA_NAME, path.parent)).as_posix()
        except ValueError:  # No relative path leads to another drive.
            return (self.path / SCHEMA_NAME).as_uri()

    def _has_settings(self) -> bool:
        """Whether the folder will be a rulebook once it is saved."""
        return self.settings in self.changed or self.settings.exists()

    def refuse_duplicate(self, number: str, amendment: int, advice: str) -> None:
        """Raises RulecError if the rulebook already has this version of a filing."""
        for filing in self.history.timeline.amendments.get(number.upper(), ()):
            if filing.amendment == amendment:
                message = f"this rulebook already has {filing.name}"
                raise fault("duplicate-filing", message, file=filing.span.scalar.file.name, help=advice)

    def claim(self, path: Path, *, force: bool) -> None:
        """Makes way for a new file. One that it replaces no longer counts as part of the rulebook."""
        if os.path.lexists(path) and not force:
            raise _exists(path, "pass --force to replace it")
        self.replaceable.add(path)
        if path != self.settings and self.files.pop(path, None) is not None:
            self._history = None

    @contextmanager
    def replacing_baseline(self, path: Path, *, force: bool) -> Iterator[None]:
        """Claims the place of a baseline. What builds on the one it replaces waits until the new one is there."""
        later: dict[Path, bytes] = {}
        if force and path in self.files:
            timeline = self.history.timeline
            order = [file_of(filing.span) for filing in timeline.filings]
            later = {file: self.files.pop(file) for file in order[order.index(path) + 1 :]}
        self.claim(path, force=force)
        yield
        if later:
            self.files |= later
            self._history = None

    def save(self) -> list[Path]:
        """Writes the changed files, all or none, and gives their paths."""
        files = dict(self.changed)
        for path in files:
            self._check_writable(path)
        schema = self.path / SCHEMA_NAME
        if self._has_settings() and not is_bundled(schema) and not schema.is_symlink():
            files[schema] = SCHEMA_PATH.read_bytes()
        write_all(files)
        return list(self.changed)

    def _check_writable(self, path: Path) -> None:
        if is_bundled(path):
            message = "the rulebooks that come with rulec cannot be changed"
            advice = "make a copy to work in, with `rulec init FOLDER --from bx`"
            raise fault("bundled", message, file=shown(path), help=advice)
        if os.path.lexists(path) and path not in self.replaceable:
            raise _exists(path, "choose another folder")


def _exists(path: Path, advice: str) -> RulecError:
    return fault("exists", "this file already exists", file=shown(path), help=advice)
