"""Expands a name such as *.csv, which the shells of Windows leave to each program."""

import glob
import os
from pathlib import Path

from rulec.document.labels.numerals import natural_order

# Excel keeps such a file beside a workbook that is open.
_LOCK_FILE = "~$"


def matching(name: str) -> list[str]:
    """The paths that a name stands for. Only * and ? are special, and only if nothing has that very name."""
    if not {"*", "?"} & set(name) or os.path.lexists(name):
        return [name]
    found = glob.glob(name.replace("[", "[[]"), recursive=True)  # noqa: PTH207
    wanted = (path for path in found if not Path(path).name.startswith(_LOCK_FILE))
    return sorted(wanted, key=natural_order) or [name]
