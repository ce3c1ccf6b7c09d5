"""A rulebook's files in memory, so that changes are checked before any of them is written."""

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from rulec.book.driver import History, cached_build
from rulec.drafting import yaml_writer
from rulec.history.apply import apply
from rulec.history.snapshot import Snapshot
from rulec.source import folder
from rulec.source.filings import read_filing
from rulec.source.folder import shown
from rulec.source.model import DASHES, FORMAT
from rulec.source.positions import Report, Span
from rulec.source.schema import SCHEMA_PATH
from rulec_runtime.errors import fault
from rulec_runtime.files import replacing

SCHEMA_NAME = "rulec.schema.json"


def is_bundled(path: Path) -> bool:
    return path.resolve().is_relative_to(folder.bundled("bx").parent.resolve())


def file_number(typed: str) -> str:
    number = typed.translate(DASHES).strip()
    if not re.fullmatch(r"[A-Za-z][\w.-]{0,99}", number):
        raise fault("bad-value", f"`{typed}` is not a file number", help="write it like SR-EX-2024-001")
    return number


def file_of(span: Span) -> Path:
    return Path(span.scalar.file.name).absolute()


class Workspace:
    """`changed` holds what is to be written. `replaceable` are the files that the user said may be replaced."""

    def __init__(self, path: Path, settings: Path, files: dict[Path, bytes]) -> None:
        self.path, self.settings, self.files = path, settings, files
        self.changed: dict[Path, bytes] = {}
        self.replaceable: set[Path] = set()
        self._history: History | None = None

    @staticmethod
    def open(path: Path) -> "Workspace":
        found = folder.read_folder(path)
        files = {Path(name).absolute(): data for name, data in (found.settings, *found.filings)}
        return Workspace(found.path, Path(found.settings[0]).absolute(), files)

    @staticmethod
    def empty(path: Path, exchange: str, title: str) -> "Workspace":
        space = Workspace(path.resolve(), path.resolve() / "rulebook.yaml", {})
        space.put_yaml(space.settings, {"exchange": exchange, "title": title, "calendar": "XNYS"})
        return space

    @property
    def history(self) -> History:
        """Raises RulecError if the files as they now stand have faults."""
        if self._history is None:
            paths = sorted(self.files.keys() - {self.settings}, key=Path.as_posix)
            settings, *filings = ((shown(path), self.files[path]) for path in (self.settings, *paths))
            self._history = cached_build(folder.Folder(self.path, settings, tuple(filings)))
        return self._history

    def put(self, path: Path, data: bytes) -> None:
        self.files[path] = self.changed[path] = data
        self._history = None

    def put_yaml(self, path: Path, data: dict[str, Any], comment: str = "") -> None:
        text = yaml_writer.document({"format": str(FORMAT), **data}, self.schema_from(path), comment)
        self.put(path, text.encode())

    def schema_from(self, path: Path) -> str:
        """A file that stands in no rulebook of the user's names the schema that came with rulec."""
        if is_bundled(self.path) or not (
            self.settings in self.changed or self.settings.exists() or path == self.settings
        ):
            return SCHEMA_PATH.as_uri()
        return Path(os.path.relpath(self.path / SCHEMA_NAME, path.parent)).as_posix()

    def claim(self, path: Path, *, force: bool) -> None:
        """Makes way for a new file. One that it replaces no longer counts as part of the rulebook."""
        if os.path.lexists(path) and not force:
            raise fault(
                "exists", "this file already exists", file=shown(path), help="pass --force to replace it"
            )
        self.replaceable.add(path)
        if path != self.settings and self.files.pop(path, None) is not None:
            self._history = None

    @contextmanager
    def rewound(self, path: Path, *, force: bool) -> Iterator[None]:
        """Claims the place of a baseline. What builds on the one it replaces waits until the new one is there."""
        later: dict[Path, bytes] = {}
        if force and path in self.files:
            timeline = self.history.timeline
            order = [
                file_of(step.filing.span)
                for step in (*timeline.effective, *timeline.proposed, *timeline.lapsed)
            ]
            later = {each: self.files.pop(each) for each in order[order.index(path) + 1 :]}
        self.claim(path, force=force)
        yield
        if later:
            self.files |= later
            self._history = None

    def save(self) -> list[Path]:
        """Every file is written in full beside its place before any takes that place."""
        files = dict(self.changed)
        for path in files:
            if is_bundled(path):
                message = "the rulebooks that come with rulec cannot be changed"
                advice = "make a copy to work in, with `rulec init FOLDER --from bx`"
                raise fault("bundled", message, file=shown(path), help=advice)
            if os.path.lexists(path) and path not in self.replaceable:
                raise fault(
                    "exists", "this file already exists", file=shown(path), help="choose another folder"
                )
        schema = self.path / SCHEMA_NAME
        is_rulebook = self.settings in files or self.settings.exists()
        if is_rulebook and not is_bundled(schema) and not schema.is_symlink():
            files[schema] = SCHEMA_PATH.read_bytes()
        with ExitStack() as stack:
            for path, data in files.items():
                scratch = stack.enter_context(replacing(path))
                scratch.parent.mkdir(parents=True, exist_ok=True)
                scratch.write_bytes(data)
        return list(self.changed)


def preview(head: dict[str, Any], changes: list[dict[str, Any]], base: Snapshot) -> Snapshot:
    """The provisions as some changes leave them, even if the logic then has faults."""
    text = yaml_writer.document({"format": str(FORMAT), **head, "changes": changes}, None)
    report = Report()
    filing = read_filing(text.encode(), "the new file", report)
    report.raise_errors()
    assert filing
    after, _ = apply(filing, base, report)
    report.raise_errors()
    return after
