"""Starts a rulebook, empty or as a copy of one that comes with rulec."""

import re
from pathlib import Path

from rulec.drafting.files import yaml_writer
from rulec.drafting.files.splicer import with_top_keys
from rulec.drafting.files.workspace import DEFAULT_TITLE, PLACEHOLDER_EXCHANGE, Workspace
from rulec.source import folder
from rulec.source.folder import shown
from rulec_runtime.errors import fault


def start_rulebook(path: Path, source: str, exchange: str | None, title: str | None) -> Workspace:
    """The files of a new rulebook, not yet saved. `source` is the name of a bundled rulebook, or "empty"."""
    space = Workspace.empty(path, exchange or PLACEHOLDER_EXCHANGE, title or DEFAULT_TITLE)
    _require_free(space.path)
    if source != "empty":
        settings = {key: value for key, value in (("exchange", exchange), ("title", title)) if value}
        _copy(Workspace.open(folder.bundled(source)), space, settings)
    return space


def _require_free(path: Path) -> None:
    if path.exists() and not path.is_dir():
        raise fault("exists", "this is a file, not a folder", file=shown(path))
    if existing := folder.settings_file(path):
        message = "there is already a rulebook here"
        raise fault("exists", message, file=shown(existing), help="choose another folder")


def _copy(original: Workspace, space: Workspace, settings: dict[str, str]) -> None:
    """Copies every file, with these settings changed. Each copy names the new rulebook's schema."""
    for path, data in original.files.items():
        copy = space.path / path.relative_to(original.path)
        text = re.sub(r"\A# yaml-language-server:.*\n", "", data.decode())
        if path == original.settings:
            text = with_top_keys(text.encode(), shown(path), settings).decode()
        space.put(copy, f"{yaml_writer.schema_line(space.schema_from(copy))}\n{text}".encode())
