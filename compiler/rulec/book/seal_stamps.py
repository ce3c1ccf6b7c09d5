"""What a filing keeps under `sealed`."""

import re
from typing import NamedTuple

from rulec.source.filing_model import Filing

_STAMP = re.compile(r"(?P<digest>[^ ,]*)(?P<full> in full)?(?:, ahead of (?P<waiting>.*))?.*")


class Stamp(NamedTuple):
    """`waiting` names the filings whose text the exhibit was marked against before it was operative."""

    digest: str
    is_full: bool
    waiting: tuple[str, ...]

    def __str__(self) -> str:
        extent = " in full" if self.is_full else ""
        return self.digest + extent + (f", ahead of {' '.join(self.waiting)}" if self.waiting else "")


def stamp_of(filing: Filing) -> Stamp | None:
    found = _STAMP.fullmatch(filing.sealed.words) if filing.sealed else None
    return (
        Stamp(found["digest"], bool(found["full"]), tuple((found["waiting"] or "").split()))
        if found
        else None
    )
