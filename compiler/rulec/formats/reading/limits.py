"""The limits on what the importer reads. docs/limits.md states the same figures."""

from rulec.document.blocks import Place
from rulec.formats.reading.log import ReadingLog

MEGABYTE = 2**20
FILE_BYTES = 50 * MEGABYTE
UNZIPPED_BYTES = 100 * MEGABYTE  # The XML inside a Word file.
CHARACTERS = 5_000_000
PDF_PAGES = 2_000
OUTLINE_DEPTH = 16
MARKUP_DEPTH = 200  # Elements inside elements, in HTML or Word.
TABLE_COLUMNS = 100
OMITTED_RUN = 200  # Provisions that one "(a) – (z) No Change." stands for.


def check_length(characters: int, log: ReadingLog) -> None:
    if characters > CHARACTERS:
        message = f"this document is over the limit of {CHARACTERS:,} characters"
        raise log.fault("limit", message, help="import it a chapter at a time")


def check_depth(depth: int, log: ReadingLog, place: Place | None = None) -> None:
    if depth > MARKUP_DEPTH:
        raise log.fault("limit", f"this document is nested over {MARKUP_DEPTH} levels deep", place)
