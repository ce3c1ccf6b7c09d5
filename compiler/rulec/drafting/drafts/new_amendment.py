"""Starts an amendment to a filing that is not yet effective."""

from pathlib import Path

from rulec.drafting.files.names import file_of
from rulec.drafting.files.splicer import with_top_keys
from rulec.drafting.files.workspace import Workspace
from rulec.source.filing_model import ENDINGS
from rulec_runtime.errors import fault


def write_amendment(space: Workspace, path: Path, number: str, amendment: int, title: str) -> None:
    """Puts a copy of the filing's last version in the workspace, since an amendment replaces it whole."""
    space.refuse_duplicate(number, amendment, "edit that file, or give the next number")
    earlier = space.history.timeline.named(number).filing
    if earlier.days_in_force:
        advice = "a rule that has been in force is changed by a new filing"
        raise fault("filing-order", f"{earlier.name} is {earlier.status}", help=advice)
    if amendment != earlier.amendment + 1:
        raise fault("bad-value", f"the next amendment to {earlier.number} is {earlier.amendment + 1}")
    keys = {"amendment": str(amendment), "status": "draft", "filed": None, "approved": None, "sealed": None}
    keys |= dict.fromkeys(ENDINGS)
    if title:
        keys["title"] = title
    original = space.files[file_of(earlier.span)]
    space.put(path, with_top_keys(original, earlier.span.scalar.file.name, keys, after="filing"))
