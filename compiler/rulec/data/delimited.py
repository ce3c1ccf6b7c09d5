"""Reads CSV and its kin. DuckDB scans a large, regular file itself; Python reads any other."""

import csv
import io
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property, partial
from itertools import islice

from rulec.data import header
from rulec.data.engine import Engine, file_list
from rulec.data.staging import Stage
from rulec.data.table import Dataset, Places
from rulec.data.text_files import TextFile
from rulec.targets.sql.quoting import literal

LARGE_BYTES = 2**21
_DELIMITERS = ",;\t|"
_LONGEST_CELL = 2**23
_SPACES = r"[\s\pZ\x0b\x1c-\x1f\x85]*"

Record = tuple[list[str], str | None]


def records(lines: Iterable[str], delimiter: str, spaced: bool = False) -> Iterator[Record]:
    """Each row's cells, and its problem if it has one. A stray quotation mark spoils only its own row."""
    csv.field_size_limit(_LONGEST_CELL)
    source, again, taken = iter(lines), deque[str](), list[str]()

    def feed() -> Iterator[str]:
        while line := again.popleft() if again else next(source, ""):
            taken.append(line)
            # DOS ends a file in Ctrl-Z.
            yield "" if line == "\x1a" else line

    reader = partial(csv.reader, delimiter=delimiter, skipinitialspace=spaced)
    while True:
        try:
            for cells in reader(feed(), strict=True):
                taken.clear()
                yield cells, None
            return
        except csv.Error:
            first, *rest = taken
            again.extendleft(reversed(rest))
            taken.clear()
            line = first.rstrip("\r\n")
            if len(line) > _LONGEST_CELL:
                yield [line], f"it is longer than the limit of {_LONGEST_CELL:,} characters"
            elif rest or line.count('"') % 2:
                yield line.split(delimiter), "it opens a quotation mark that is not closed"
            else:
                yield next(reader([line])), None


class _Layout:
    """A file's delimiter and header: those under which a row names most inputs."""

    def __init__(self, file: TextFile, wanted: Collection[str], stated: int | None) -> None:
        self.file = file
        trials = []
        for delimiter in _DELIMITERS:
            rows = records(io.StringIO(file.opening, newline=""), delimiter)
            head = [cells for cells, _ in islice(rows, stated or header.HEAD_ROWS)]
            trials.append((*header.find(head, wanted, stated), delimiter, head))
        _, self.index, self.delimiter, head = max(trials, key=lambda trial: trial[0])
        if self.index < 0:
            raise header.missing(file.name, stated)
        self.titles = sum(not header.is_blank(cells) for cells in head[: self.index])
        self.headings = head[self.index]
        self.spaced = any(heading.startswith(" ") for heading in self.headings[1:])

    def rows(self) -> Iterator[tuple[int, Record]]:
        """The header and the rows below it that are not blank, numbered as a spreadsheet would."""
        with self.file.open() as lines:
            for row, record in islice(
                enumerate(records(lines, self.delimiter, self.spaced), 1), self.index, None
            ):
                if not header.is_blank(record[0]):
                    yield row, record


def read(
    engine: Engine, file: TextFile, wanted: Collection[str], stated: int | None, direct: bool
) -> Dataset:
    layout = _Layout(file, wanted, stated)
    if layout.titles and not stated:
        engine.note(
            "title-lines", f"row {layout.index + 1} was taken as the header; --header-row names another"
        )
    regular = file.encoding.startswith("utf-8") and not (layout.index or layout.spaced or file.compressed)
    if direct and regular and layout.headings[-1].strip() and file.path.stat().st_size >= LARGE_BYTES:
        return _scanned(layout)
    return file.read_with(engine, lambda: _staged(engine, layout))


def _staged(engine: Engine, layout: _Layout) -> Dataset:
    rows = layout.rows()
    _, (headings, _) = next(rows)
    width = max(position for position, heading in enumerate(headings, 1) if heading.strip())
    stage = Stage(engine, layout.file.name, headings[:width])
    for row, (cells, problem) in rows:
        if len(cells) != width:
            filled = max(position for position, cell in enumerate(cells, 1) if cell.strip())
            if len(cells) < width:
                problem = problem or f"it has {len(cells)} of the header's {width} cells"
            elif filled > len(headings):
                extra = layout.delimiter.join(cells[len(headings) :])
                problem = (
                    problem or f"it has more cells than the header's {len(headings)}; left over: `{extra}`"
                )
            # A column with no heading is kept only if it holds something.
            stage.headings += [""] * (min(filled, len(headings)) - len(stage.headings))
            cells = cells[: len(stage.headings)]
        stage.add(row, cells, problem)
    return stage.finish(layout.delimiter)


def _scanned(layout: _Layout) -> Dataset:
    columns = header.text_columns(layout.headings)
    types = ", ".join(f"{column.value}: 'VARCHAR'" for column in columns)
    # Comparing the first cell settles nearly every row, and costs far less than the pattern.
    blank = f"regexp_full_match(concat({', '.join(column.value for column in columns)}), '{_SPACES}')"
    scan = (
        f"SELECT * FROM read_csv({file_list([layout.file.path])}, auto_detect = false, header = true,"
        f" delim = {literal(layout.delimiter)}, quote = '\"', escape = '\"', strict_mode = true, compression = 'none',"
        f" hive_partitioning = false, columns = {{{types}}})"
        f" WHERE CASE WHEN c0 >= '!' AND c0 < '~' THEN true ELSE NOT {blank} END"
    )
    numbering = _Numbering(layout)
    return Dataset(
        layout.file.name,
        scan,
        columns,
        numbering,
        delimiter=layout.delimiter,
        unchecked=True,
        counted=numbering.counted,
    )


class _Numbering:
    """DuckDB does not say which lines it skipped, so Python may have to read as far as the row that is asked for."""

    def __init__(self, layout: _Layout) -> None:
        self._file, self._places = layout.file, Places()
        self._rows = enumerate(islice(layout.rows(), 1, None))
        self._known, self._size = -1, -1

    def counted(self, size: int) -> None:
        self._size = size

    @cached_property
    def _lines(self) -> int:
        count, last = 0, b""
        with self._file.binary() as file:
            while block := file.read(2**22):
                count, last = count + block.count(b"\n"), block
        return count - last[len(last.rstrip()) :].count(b"\n") + 1

    def __call__(self, index: int) -> tuple[str, int]:
        if self._lines == self._size + 1:
            return self._file.name, index + 2
        while self._known < index:
            self._known, (row, _) = next(self._rows)
            self._places.mark(self._known, self._file.name, row)
        return self._places(index)
