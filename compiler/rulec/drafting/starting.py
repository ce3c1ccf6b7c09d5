"""Starts a rulebook."""

import re
from pathlib import Path

from rulec.drafting import splice
from rulec.drafting.workspace import Workspace
from rulec.drafting.yaml_writer import schema_line
from rulec.source import folder
from rulec.source.folder import shown
from rulec_runtime.errors import fault


def start(path: Path, source: str, exchange: str | None, title: str | None) -> Workspace:
    """`source` is the name of a bundled rulebook, or "empty"."""
    space = Workspace.empty(path, exchange or "Name of the exchange", title or "Rules")
    if space.path.exists() and not space.path.is_dir():
        raise fault("exists", "this is a file, not a folder", file=shown(space.path))
    if existing := folder.settings_file(space.path):
        raise fault(
            "exists", "there is already a rulebook here", file=shown(existing), help="choose another folder"
        )
    if source == "empty":
        return space
    original = Workspace.open(folder.bundled(source))
    for place, data in original.files.items():
        copy = space.path / place.relative_to(original.path)
        text = re.sub(r"\A# yaml-language-server:.*\n", "", data.decode())
        if place == original.settings:
            named = {key: value for key, value in (("exchange", exchange), ("title", title)) if value}
            text = splice.with_top_keys(text, named)
        space.put(copy, f"{schema_line(space.schema_from(copy))}\n{text}".encode())
    return space
