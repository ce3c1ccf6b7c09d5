"""File numbers, and the paths of the files that hold filings."""

import re
from pathlib import Path

from rulec.source.filing_model import DASHES
from rulec.source.positions import Span
from rulec_runtime.errors import fault


def file_number(typed: str) -> str:
    """A file number as it was typed, with plain hyphens. It is safe to name a file after."""
    number = typed.translate(DASHES).strip()
    if not re.fullmatch(r"[A-Za-z][\w.-]{0,99}", number):
        raise fault("bad-value", f"`{typed}` is not a file number", help="write it like SR-EX-2024-001")
    return number


def filing_file_name(number: str, amendment: int) -> str:
    return f"{number}-A{amendment}.yaml" if amendment else f"{number}.yaml"


def file_of(span: Span) -> Path:
    return Path(span.scalar.file.name).absolute()
