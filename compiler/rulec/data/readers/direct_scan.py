"""Has DuckDB scan a large file of delimited text itself. It fails where only Python can read the file."""

from functools import cached_property, partial
from pathlib import Path

from rulec.data.column_names import text_columns
from rulec.data.dataset import Dataset, RowPlaces
from rulec.data.file_sql import file_list
from rulec.data.readers.delimited_layout import Layout
from rulec.targets.sql.quoting import literal

LARGE_BYTES = 2**21
TOO_FEW = "it has {} of the header's {} cells"
TOO_MANY = "it has more cells than the header's {}; left over: `{}`"
BLANK_TOO_MANY = "it has {} cells and the header {}, so a comma may have slipped into one"
_BLOCK_BYTES = 2**22
_SPACES = r"[\s\pZ\x0b\x1c-\x1f\x85]*|\x1a"  # Or the mark with which DOS ended a file.


def suits(layout: Layout) -> bool:
    file = layout.file
    is_plain_text = file.encoding.startswith("utf-8") and not file.compressed
    has_plain_header = not layout.above and not layout.spaced and bool(layout.headings[-1].strip())
    too_long = sum(len(cells) > len(layout.headings) for cells in layout.first_rows)
    is_regular = 2 * too_long < len(layout.first_rows)
    return is_plain_text and has_plain_header and is_regular and file.path.stat().st_size >= LARGE_BYTES


def read(layout: Layout) -> Dataset:
    numbering = _RowNumbering(layout)
    return Dataset(
        name=layout.file.name,
        scan=_scan(layout),
        columns=text_columns(layout.headings),
        locate=numbering.locate,
        problem="problem",
        delimiter=layout.delimiter,
        may_hold_commas=partial(_holds, layout.file.path, b'"' if layout.delimiter == "," else b","),
        unchecked=True,
        on_counted=numbering.record_size,
    )


def _scan(layout: Layout) -> str:
    """It reads one cell more than the header has. A blank cell comes as '', and one that is not there as NULL."""
    width = len(layout.headings)
    *own, spare = cells = [f"r{position}" for position in range(width + 1)]
    types = ", ".join(f"{cell}: 'VARCHAR'" for cell in cells)
    has_tall_cells = any("\n" in cell for row in layout.first_rows for cell in row)
    source = (
        f"read_csv({file_list([layout.file.path])}, auto_detect = false, header = {layout.has_header},"
        f" delim = {literal(layout.delimiter)}, quote = '\"', escape = '\"', strict_mode = true, compression = 'none',"
        f" null_padding = true, nullstr = chr(1), parallel = {not has_tall_cells}, hive_partitioning = false,"
        f" columns = {{{types}}})"
    )
    present = " + ".join(f"({cell} IS NOT NULL)::INTEGER" for cell in own)
    problem = (
        f"CASE WHEN {own[-1]} IS NULL THEN format({literal(TOO_FEW)}, {present}, {width})"
        f" WHEN {spare} IS NULL THEN NULL"
        f" WHEN {_is_blank(spare)} THEN {literal(BLANK_TOO_MANY.format(width + 1, width))}"
        f" ELSE format({literal(TOO_MANY)}, {width}, {spare}) END"
    )
    selected = ", ".join(f"nullif({cell}, '') AS c{position}" for position, cell in enumerate(own))
    # Comparing the first cell settles nearly every row, and costs far less than the pattern.
    is_filled = f"CASE WHEN r0 >= '!' AND r0 < '~' THEN true ELSE NOT {_is_blank(*cells)} END"
    return f"SELECT {selected}, {problem} AS problem FROM {source} WHERE {is_filled}"


def _is_blank(*cells: str) -> str:
    return f"regexp_full_match(concat({', '.join(cells)}), '{_SPACES}')"


def _holds(path: Path, sign: bytes) -> bool:
    with path.open("rb") as file:
        return any(sign in block for block in iter(partial(file.read, _BLOCK_BYTES), b""))


class _RowNumbering:
    """Numbers the rows that DuckDB has read.

    DuckDB does not say which lines it skipped, so Python may have to read as far as the row that is asked for.
    """

    def __init__(self, layout: Layout) -> None:
        self._file = layout.file
        self._first_row = 1 + layout.has_header
        self._places = RowPlaces()
        self._unread = enumerate(layout.rows())
        self._last_read = -1
        self._size = -1

    def record_size(self, size: int) -> None:
        self._size = size

    def locate(self, index: int) -> tuple[str, int]:
        if self._line_count == self._size + self._first_row - 1:
            # Each line is a row.
            return self._file.name, index + self._first_row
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
