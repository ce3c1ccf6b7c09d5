"""Reads CSV and its kin. DuckDB scans a large, regular file itself; Python reads any other."""

import csv
import io
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from rulec.data.column_names import text_columns
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset, RowPlaces
from rulec.data.file_sql import file_list
from rulec.data.readers import header
from rulec.data.readers.staging import DatasetBuilder
from rulec.data.readers.text_files import TextFile
from rulec.targets.sql.quoting import literal

LARGE_BYTES = 2**21
_DELIMITERS = ",;\t|"
_LONGEST_CELL = 2**23
_BLOCK_BYTES = 2**22
_SPACES = r"[\s\pZ\x0b\x1c-\x1f\x85]*"
_DOS_END_OF_FILE = "\x1a"

# A row's cells, and its problem if it has one.
_Record = tuple[list[str], str | None]


def read(
    context: RunContext, file: TextFile, wanted: Collection[str], header_row: int | None, allow_duckdb: bool
) -> Dataset:
    layout = _find_layout(file, wanted, header_row)
    if not header_row:
        header.note_titles(context, layout.above)
    if allow_duckdb and _suits_duckdb(layout):
        return _read_with_duckdb(layout)
    return file.read_with(context, lambda: _read_with_python(context, layout))


def _records(lines: Iterable[str], delimiter: str, spaced: bool = False) -> Iterator[_Record]:
    """Splits lines into rows. A stray quotation mark spoils only its own row."""
    csv.field_size_limit(_LONGEST_CELL)
    unread = iter(lines)
    put_back: deque[str] = deque()
    lines_of_row: list[str] = []

    def next_lines() -> Iterator[str]:
        while True:
            line = put_back.popleft() if put_back else next(unread, "")
            if not line:
                return
            lines_of_row.append(line)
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


def _irregular_record(line: str, delimiter: str, spaced: bool, ran_on: bool) -> _Record:
    """What can be made of a line that is not strict CSV. If it `ran_on`, its row took in later lines."""
    if len(line) > _LONGEST_CELL:
        return [line], f"it is longer than the limit of {_LONGEST_CELL:,} characters"
    if ran_on or line.count('"') % 2:
        return line.split(delimiter), "it opens a quotation mark that is not closed"
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=spaced)), None


@dataclass(frozen=True, kw_only=True)
class _Layout:
    """A file's delimiter, its header, and the rows above the header."""

    file: TextFile
    delimiter: str
    above: list[list[str]]
    headings: list[str]

    @property
    def spaced(self) -> bool:
        """Whether a space follows the delimiter."""
        return any(heading.startswith(" ") for heading in self.headings[1:])

    def rows(self) -> Iterator[tuple[int, _Record]]:
        """The header and the rows below it that are not blank, numbered as a spreadsheet would."""
        with self.file.open() as lines:
            numbered = enumerate(_records(lines, self.delimiter, self.spaced), 1)
            for row, record in islice(numbered, len(self.above), None):
                if not header.is_blank(record[0]):
                    yield row, record


def _find_layout(file: TextFile, wanted: Collection[str], header_row: int | None) -> _Layout:
    """The layout under which a row names most inputs."""
    heads = {delimiter: _head(file, delimiter, header_row) for delimiter in _DELIMITERS}
    candidates = {delimiter: header.find(head, wanted, header_row) for delimiter, head in heads.items()}
    scores = {delimiter: found.score if found else (0, 0) for delimiter, found in candidates.items()}
    delimiter = max(scores, key=scores.__getitem__)
    best = candidates[delimiter]
    if best is None:
        raise header.missing(file.name, header_row)
    head = heads[delimiter]
    return _Layout(file=file, delimiter=delimiter, above=head[: best.index], headings=head[best.index])


def _head(file: TextFile, delimiter: str, header_row: int | None) -> list[list[str]]:
    """The rows among which the header must be."""
    records = _records(io.StringIO(file.opening, newline=""), delimiter)
    return [cells for cells, _ in islice(records, header_row or header.SEARCHED_ROWS)]


def _suits_duckdb(layout: _Layout) -> bool:
    file = layout.file
    is_plain_text = file.encoding.startswith("utf-8") and not file.compressed
    has_plain_header = not layout.above and not layout.spaced and bool(layout.headings[-1].strip())
    return is_plain_text and has_plain_header and file.path.stat().st_size >= LARGE_BYTES


def _filled_width(cells: list[str]) -> int:
    """The number of cells, less the blank ones at the end."""
    return max(number for number, cell in enumerate(cells, 1) if cell.strip())


def _read_with_python(context: RunContext, layout: _Layout) -> Dataset:
    rows = layout.rows()
    _, (headings, _) = next(rows)
    width = _filled_width(headings)
    builder = DatasetBuilder(context, layout.file.name, headings[:width])
    for row, (cells, problem) in rows:
        if len(cells) != width:
            filled = _filled_width(cells)
            if not problem and len(cells) < width:
                problem = f"it has {len(cells)} of the header's {width} cells"
            elif not problem and filled > len(headings):
                extra = layout.delimiter.join(cells[len(headings) :])
                problem = f"it has more cells than the header's {len(headings)}; left over: `{extra}`"
            # A column with no heading is kept only if it holds something.
            builder.widen(min(filled, len(headings)))
            cells = cells[: len(builder.headings)]
        builder.add(row, cells, problem)
    return builder.finish(layout.delimiter)


def _read_with_duckdb(layout: _Layout) -> Dataset:
    columns = text_columns(layout.headings)
    types = ", ".join(f"{column.value}: 'VARCHAR'" for column in columns)
    blank = f"regexp_full_match(concat({', '.join(column.value for column in columns)}), '{_SPACES}')"
    scan = (
        f"SELECT * FROM read_csv({file_list([layout.file.path])}, auto_detect = false, header = true,"
        f" delim = {literal(layout.delimiter)}, quote = '\"', escape = '\"', strict_mode = true, compression = 'none',"
        f" hive_partitioning = false, columns = {{{types}}})"
        # Comparing the first cell settles nearly every row, and costs far less than the pattern.
        f" WHERE CASE WHEN c0 >= '!' AND c0 < '~' THEN true ELSE NOT {blank} END"
    )
    numbering = _RowNumbering(layout)
    return Dataset(
        name=layout.file.name,
        scan=scan,
        columns=columns,
        locate=numbering.locate,
        delimiter=layout.delimiter,
        unchecked=True,
        on_counted=numbering.record_size,
    )


class _RowNumbering:
    """Numbers the rows that DuckDB has read.

    DuckDB does not say which lines it skipped, so Python may have to read as far as the row that is asked for.
    """

    def __init__(self, layout: _Layout) -> None:
        self._file = layout.file
        self._places = RowPlaces()
        self._unread = enumerate(islice(layout.rows(), 1, None))
        self._last_read = -1
        self._size = -1

    def record_size(self, size: int) -> None:
        self._size = size

    def locate(self, index: int) -> tuple[str, int]:
        if self._line_count == self._size + 1:
            # Each line is a row, and row 1 is the header.
            return self._file.name, index + 2
        while self._last_read < index:
            self._last_read, (row, _) = next(self._unread)
            self._places.mark(self._last_read, self._file.name, row)
        return self._places(index)

    @cached_property
    def _line_count(self) -> int:
        """The lines of the file, less the blank ones at its end."""
        breaks = 0
        last_block = b""
        with self._file.open_binary() as file:
            while block := file.read(_BLOCK_BYTES):
                breaks += block.count(b"\n")
                last_block = block
        trailing_space = last_block[len(last_block.rstrip()) :]
        return breaks - trailing_space.count(b"\n") + 1
