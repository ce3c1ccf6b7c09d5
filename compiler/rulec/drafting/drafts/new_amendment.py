"""Starts an amendment to a filing that is not yet effective."""

from pathlib import Path

from rulec.drafting.files.names import file_of
from rulec.drafting.files.splicer import with_top_keys
from rulec.drafting.files.workspace import Workspace
from rulec_runtime.errors import fault
from rulec_runtime.files import decode


def write_amendment(space: Workspace, path: Path, number: str, amendment: int, title: str) -> None:
    """Puts a copy of the filing's last version in the workspace, since an amendment replaces it whole."""
    space.refuse_duplicate(number, amendment, "edit that file, or give the next number")
    earlier = space.history.timeline.step(number).filing
    if earlier.status == "effective":
        advice = "a rule in force is changed by a new filing"
        raise fault("filing-order", f"{earlier.name} is effective", help=advice)
    if amendment != earlier.amendment + 1:
        raise fault("bad-value", f"the next amendment to {earlier.number} is {earlier.amendment + 1}")
    text = decode(space.files[file_of(earlier.span)], earlier.span.scalar.file.name)
    keys = {"amendment": str(amendment), "status": "draft", "filed": None, "approved": None}
    if title:
        keys["title"] = title
    space.put(path, with_top_keys(text, keys, after="filing").encode())
