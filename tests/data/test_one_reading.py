"""A file's size, the place of a row, and which engine reads it change no answer."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from helpers.books import baseline, book_of
from helpers.data_files import decide, parse
from rulec import RulecError
from rulec.data.dataset import SAMPLE_ROWS
from rulec.data.readers import direct_scan

BOOK = book_of(
    baseline("""
    - add: Rule 1
      inputs: {symbol: "text, optional", price: "money, optional", day: "date, optional"}
      decisions: {echo: [the_symbol, the_price, the_day]}
      rules: {the_symbol: symbol, the_price: price, the_day: day}
    """)
).at()
SYMBOLS = [
    "SPY",
    ' "SPY"',
    '"SPY" ',
    '  "SPY"',
    '"S,""P"""',
    '"a, ""b"" ,c"',
    'S"Y',
    '"S\nY"',
    "#N/A",
    " é ",
    "",
    '"open',
]
PRICES = [
    "5",
    "1.5",
    '"1,125"',
    '"1,5"',
    "1.125",
    "(9.00)",
    "NaN",
    "1 250.50",
    "$0.123456",
    "x",
    "",
    "1,2",
    "7,",
]
DAYS = [
    "2021-08-02",
    "03/04/2021",
    "25/04/2021",
    "04/25/2021",
    "3-4-2021",
    "1-Jul-21",
    "44410",
    "8/30/19",
    "",
]
FILLERS = ["SPY,5,2021-08-02", "SPY,5.25,", "SPY,,04/25/2021"]
lines = st.one_of(
    st.tuples(*map(st.sampled_from, (SYMBOLS, PRICES, DAYS))).map(",".join),
    st.sampled_from(["", ",,", "SPY", "SPY,5,2021-08-02,,"]),
)


def answers(rows, ending="\n"):
    """The rows of the result, or the code of the error that stopped the run."""
    with tempfile.TemporaryDirectory() as folder:
        data, output = Path(folder, "in.csv"), Path(folder, "out.csv")
        data.write_bytes(ending.join(["symbol,price,day", *rows, ""]).encode())
        try:
            decide(BOOK, "echo", data, output)
        except RulecError as error:
            return error.diagnostics[0].code
        return parse(output.read_bytes().decode())


@settings(max_examples=60, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(st.lists(lines, min_size=1, max_size=4), st.sampled_from(FILLERS), st.sampled_from(["\n", "\r\n"]))
def test_duckdb_and_python_read_a_file_alike(rows, filler, ending):
    rows = [*[filler] * 5, *rows]
    by_python = answers(rows, ending)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(direct_scan, "LARGE_BYTES", 0)
        assert answers(rows, ending) == by_python


@settings(max_examples=25, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(
    st.lists(lines.filter(lambda line: "open" not in line), min_size=1, max_size=4), st.sampled_from(FILLERS)
)
def test_a_late_row_is_read_as_an_early_one_is(rows, filler):
    padding = [filler] * (SAMPLE_ROWS + 1)
    early, late = answers([*rows, *padding]), answers([*padding, *rows])
    if isinstance(early, str):
        assert late == early
    else:
        assert late[len(padding) :] == early[: -len(padding)]
