"""Splits delimited text into rows, and finds its delimiter and its header."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from rulec.data.readers import header
from rulec.data.readers.text_files import TextFile
from rulec.data.settings import ReadOptions

_DELIMITERS = ",;\t|"
_LONGEST_CELL = 2**23
_DOS_END_OF_FILE = "\x1a"

# A row's cells, and its problem if it has one.
Record = tuple[list[str], str | None]


def _records(lines: Iterable[str], delimiter: str, spaced: bool = False) -> Iterator[Record]:
    """Splits lines into rows. A stray quotation mark spoils only its own row."""
    csv.field_size_limit(_LONGEST_CELL)
    unread = iter(lines)
    put_back: deque[str] = deque()
    lines_of_row: list[str] = []
    # As in DuckDB, a quoted cell may have one space before it and any number after it.
    edge = re.escape(delimiter)
    padded_quote = re.compile(rf'(^|{edge}) ?("(?:[^"]|"")*(?:"|$)) *(?={edge}|\r|$)')

    def next_lines() -> Iterator[str]:
        while True:
            line = put_back.popleft() if put_back else next(unread, "")
            if not line:
                return
            lines_of_row.append(line)
            if len(lines_of_row) == 1 and (' "' in line or '" ' in line):
                line = padded_quote.sub(r"\1\2", line)
            yield "" if line == _DOS_END_OF_FILE else line

    while True:
        try:
            for cells in csv.reader(next_lines(), delimiter=delimiter, skipinitialspace=spaced, strict=True):
                lines_of_row.clear()
                yield cells, None
            return
        except csv.Error:
            first, *swallowed = lines_of_row
            put_back.extendleft(reversed(swallowed))
            lines_of_row.clear()
            yield _irregular_record(first.rstrip("\r\n"), delimiter, spaced, ran_on=bool(swallowed))


def _irregular_record(line: str, delimiter: str, spaced: bool, ran_on: bool) -> Record:
    """What can be made of a line that is not strict CSV. If it `ran_on`, its row took in later lines."""
    if len(line) > _LONGEST_CELL:
        return [line], f"it is longer than the limit of {_LONGEST_CELL:,} characters"
    if ran_on or line.count('"') % 2:
        return line.split(delimiter), "it opens a quotation mark that is not closed"
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=spaced)), None


def filled_width(cells: list[str]) -> int:
    """The number of cells, less the blank ones at the end."""
    return max(number for number, cell in enumerate(cells, 1) if cell.strip())


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A file's delimiter, its headings, the rows above them, and the first few below."""

    file: TextFile
    delimiter: str
    above: list[list[str]]
    headings: list[str]
    first_rows: list[list[str]]
    has_header: bool = True

    @property
    def spaced(self) -> bool:
        """Whether a space follows the delimiter."""
        return any(heading.startswith(" ") for heading in self.headings[1:])

    def rows(self) -> Iterator[tuple[int, Record]]:
        """The rows of data that are not blank, numbered as a spreadsheet would."""
        with self.file.open() as lines:
            numbered = enumerate(_records(lines, self.delimiter, self.spaced), 1)
            for row, record in islice(numbered, len(self.above) + self.has_header, None):
                if not header.is_blank(record[0]):
                    yield row, record

    @cached_property
    def usual_cells(self) -> int:
        """How many cells most rows have."""
        counts = Counter(len(cells) for _, (cells, _) in self.rows())
        return max(sorted(counts), key=counts.__getitem__)


def find_layout(file: TextFile, wanted: Collection[str], options: ReadOptions) -> Layout:
    """The layout under which a row names most inputs, or under which most rows fit the names that are given."""
    heads = {delimiter: _head(file, delimiter, options.header_row) for delimiter in _DELIMITERS}
    if names := list(options.names):
        delimiter = max(heads, key=lambda sign: sum(len(cells) == len(names) for cells in heads[sign]))
        header.check_names(heads[delimiter], names, file.name)
        return Layout(
            file=file,
            delimiter=delimiter,
            above=[],
            headings=names,
            first_rows=heads[delimiter],
            has_header=False,
        )
    candidates = {sign: header.find(head, wanted, options.header_row) for sign, head in heads.items()}
    scores = {sign: found.score if found else (0, 0) for sign, found in candidates.items()}
    delimiter = max(scores, key=scores.__getitem__)
    best, head = candidates[delimiter], heads[delimiter]
    if best is None:
        raise header.missing(file.name, options.header_row)
    return Layout(
        file=file,
        delimiter=delimiter,
        above=head[: best.index],
        headings=head[best.index],
        first_rows=head[best.index + 1 :],
    )


def _head(file: TextFile, delimiter: str, header_row: int | None) -> list[list[str]]:
    """The rows among which the header must be."""
    records = _records(io.StringIO(file.opening, newline=""), delimiter)
    return [cells for cells, _ in islice(records, header_row or header.SEARCHED_ROWS)]
