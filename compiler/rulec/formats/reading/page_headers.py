"""Recognizes the running headers of a filing: its file number and page numbers."""

import re

FILE_NUMBER = r"SR-[A-Za-z][A-Za-z\d]{0,11}-\d{2,4}-\d{1,4}"
AMENDMENT = r",? ?\(?Amendment (?:No\. ?)?(\d{1,2})\)?"
FILING = rf"(?:File No\.? ?)?{FILE_NUMBER}(?:{AMENDMENT})?"
_PAGE_HEADER = re.compile(
    rf"(?i)(?:{FILING}[ ,|–—-]*)?(?:Exhibit \d[ ,|–—-]*)?Page \d+(?: of \d+)?(?: {FILING})?"
    rf"|{FILING}|[-–—] ?\d{{1,4}} ?[-–—]|\d{{1,4}} of \d{{1,4}}"
)


def is_page_header(words: str) -> bool:
    return _PAGE_HEADER.fullmatch(words) is not None
