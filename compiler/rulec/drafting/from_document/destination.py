"""Chooses the rulebook that an imported document goes into, and names what is made for it."""

import re
from dataclasses import dataclass
from pathlib import Path

from rulec.drafting.files.workspace import DEFAULT_TITLE, PLACEHOLDER_EXCHANGE, Workspace, is_bundled
from rulec.source import folder
from rulec_runtime import shell
from rulec_runtime.errors import fault

_LONGEST_SLUG = 60


@dataclass(frozen=True, kw_only=True)
class Destination:
    """Where the user said that the rule files should go."""

    rulebook: Path | None = None  # One that exists.
    folder: Path | None = None  # For a new rulebook, unless it already holds one.
    file: Path | None = None  # For the filing if there is one, and otherwise for the baseline.
    may_replace: bool = False


def slug(source: Path) -> str:
    """A document's name, as a part of the names of files and folders."""
    return re.sub(r"[\W_]+", "-", source.stem)[:_LONGEST_SLUG].strip("-") or "imported"


def open_workspace(
    destination: Destination, source: Path, titles: list[str], *, must_exist: bool
) -> Workspace:
    """The rulebook that was named or is nearest. Failing that, a new one, named by the document's titles."""
    if destination.folder and folder.settings_file(destination.folder):
        return Workspace.open(destination.folder)
    home = destination.rulebook or folder.nearest()
    if not destination.folder and (destination.rulebook or must_exist or not _is_only_the_default(home)):
        return Workspace.open(home)
    if destination.file:
        return _workspace_around(destination.file, titles)
    return _workspace_in(destination.folder or Path(f"{slug(source)}-rules"), titles, destination.may_replace)


def _is_only_the_default(home: Path) -> bool:
    """Whether this is the bundled rulebook that stands in when the user is in none."""
    return is_bundled(home) and not Path.cwd().is_relative_to(home)


def _workspace_around(file: Path, titles: list[str]) -> Workspace:
    if folder.settings_file(file.parent):
        return Workspace.open(file.parent)
    space = _empty_workspace(file.parent, titles)
    space.changed.clear()  # Only the rule files were asked for.
    return space


def _workspace_in(path: Path, titles: list[str], may_replace: bool) -> Workspace:
    if not folder.settings_file(path):
        return _empty_workspace(path, titles)
    if not may_replace:
        advice = f"add to it with --rules {shell.argument(str(path))}, or name a new folder with -o"
        raise fault("exists", f"there is already a rulebook in {path}", help=advice)
    return Workspace.open(path)


def _empty_workspace(path: Path, titles: list[str]) -> Workspace:
    exchange = titles[0] if len(titles) > 1 else PLACEHOLDER_EXCHANGE
    return Workspace.empty(path, exchange, titles[:2][-1] if titles else DEFAULT_TITLE)
