"""Times of day, market hours and assumptions."""

import json
from datetime import UTC, time

import openpyxl
import pytest

import rulec
from helpers.books import fault_of
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type
from rulec_runtime.values import on_screen, show, to_json

HALTS = """
- add: Rule 11
  inputs: {day: date, at: time}
  decisions: {halt: [halts, resumes, left]}
  text: Trading halts for {{ pause }} until {{ cutoff }}, or for {{ twice }}.
  parameters: {cutoff: 3:25 p.m., pause: 15 minutes}
  rules:
    twice: pause * 2
    halts: at <= min(cutoff, closing_time(day) - 35 minutes)
    resumes: if halts then at + pause else none
    left: closing_time(day) - max(at, opening_time(day))
  assumes:
    The market is open that day: is_business_day(day)
"""
EASTERN = Type("time", zone="Eastern")


@pytest.mark.parametrize(
    ("typed", "figures", "words"),
    [
        ("3:25 p.m.", "15:25:00", "3:25 p.m."), ("3:25PM ET", "15:25:00", "3:25 p.m."), ("4 pm", "16:00:00", "4:00 p.m."),
        ("15:25:01.250", "15:25:01.25", "3:25:01.25 p.m."), ("9:30", "09:30:00", "9:30 a.m."), ("noon", "12:00:00", "12:00 p.m."),
        ("12:00 a.m.", "00:00:00", "12:00 a.m."), ("2024-11-27 15:25:10", "15:25:10", "3:25:10 p.m."),
    ],
)  # fmt: skip
def test_a_time_is_read_and_printed_as_people_write_it(typed, figures, words):
    value = read_value(typed, EASTERN)
    assert (to_json(value, EASTERN), show(value, EASTERN)) == (figures, words)
    assert read_value(figures, EASTERN) == read_value(words, EASTERN) == value


@pytest.mark.parametrize(
    "typed",
    ["1530", "3:25", "24:00", "13:00 pm", "2:25 p.m. CT", "20:25Z", "15:25-05:00", "15:25:00.0000001", 0.64, time(15, tzinfo=UTC)],
)  # fmt: skip
def test_a_doubtful_time_or_one_in_another_zone_is_refused(typed):
    with pytest.raises(Misread):
        read_value(typed, EASTERN)


@pytest.mark.parametrize(
    ("seconds", "words"),
    [("900", "15 minutes"), ("5400", "1 hour 30 minutes"), ("61.5", "1 minute 1.5 seconds"), ("0.25", "250 milliseconds"), ("0", "0 seconds")],
)  # fmt: skip
def test_a_duration_prints_in_natural_units_and_reads_back(seconds, words):
    value = read_value(f"{seconds} seconds", Type("duration"))
    assert show(value, Type("duration")) == words and read_value(words, Type("duration")) == value


def test_a_long_fraction_also_shows_its_rounded_value(desk):
    desk.book("- {add: Rule 1, decisions: {ask: [share]}, rules: {share: $1000 / 3}}")
    assert "$1000/3 (about $333.3333)" in desk.ok("eval", "ask").stdout
    assert on_screen(read_value("$0.0025", Type("money")), Type("money")) == "$0.0025"


def test_times_move_by_durations_and_follow_early_closes(desk):
    desk.book(HALTS)
    assert desk.outputs("halt", "day=2024-11-27", "at=3:25 pm") == {
        "halts": True,
        "resumes": "15:40:00",
        "left": "2100",
    }
    assert not desk.outputs("halt", "day=2024-11-29", "at=12:26 p.m.")["halts"]
    assert "15 minutes until 3:25 p.m., or for 30 minutes." in desk.show() and not desk.findings()
    version = rulec.load(desk.folder).at()
    assert version.evaluate("halt", {"day": "2024-11-27", "at": time(10)})["resumes"] == time(10, 15)


def test_a_time_never_wraps_past_midnight(desk):
    desk.book("- {add: Rule 1, inputs: {at: time}, decisions: {ask: [later]}, rules: {later: at + 1 hour}}")
    assert fault_of(lambda: rulec.load(desk.folder).at().evaluate("ask", {"at": "23:30"})).code == "bad-time"


def test_a_rulebook_sets_its_own_hours_and_zone(desk):
    desk.book(HALTS.replace("3:25 p.m.", "2:25 p.m. CT"), settings="calendar: XCBO\nhours: {zone: Central, close: 3:15 p.m., early_days: [2024-11-26]}")  # fmt: skip
    left = {day: desk.outputs("halt", f"day={day}", "at=8:00 am CT")["left"] for day in ("2024-11-26", "2024-11-27", "2024-11-28")}  # fmt: skip
    assert left == {"2024-11-26": "12600", "2024-11-27": "24300", "2024-11-28": "24300"}
    desk.book(HALTS.replace("3:25 p.m.", "2:25 p.m. CT"))
    assert "not in Eastern Time" in desk.finding("bad-time")["message"]


def test_format_1_keeps_its_own_names_and_its_words(desk):
    desk.book("""
    - add: Rule 1
      text: At {{ cutoff }}, for {{ twice }}.
      types: {time: integer}
      inputs: {at: time}
      parameters: {cutoff: 3:25 p.m., pause: 15 minutes}
      decisions: {ask: [next, cutoff]}
      rules: {twice: pause * 2, closing_time(day as integer): day + 1, next: closing_time(at)}
    """, format=1)  # fmt: skip
    assert desk.outputs("ask", "at=1530") == {"next": 1531, "cutoff": "3:25 p.m."}
    assert "for 1,800 seconds" in desk.show()


def test_the_proofs_find_a_second_between_two_bands(desk):
    desk.book("""
    - add: Rule 1
      text: "{{ hours }}"
      inputs: {at: time}
      decisions: {ask: [fee]}
      tables: {hours: {when: {Time: at}, then: {Fee: fee}, rows: "Before 4:00 p.m. | $1\\nAfter 4:00 p.m. | $2"}}
    """)
    assert desk.findings()[0]["witness"] == {"at": "16:00:00"}


def test_facts_that_break_an_assumption_are_decided_with_a_warning(desk):
    desk.book(HALTS)
    assert "The market is open that day" in desk.ok("eval", "halt", "day=2024-11-28", "at=10:00").stderr
    assert not desk.ok("eval", "halt", "day=2024-11-27", "at=10:00").stderr


def test_witnesses_obey_assumptions_and_proofs_ignore_them(desk):
    desk.book("""
    - add: Rule 1
      text: Words.
      inputs: {size: integer, day: date}
      decisions: {ask: [fee]}
      rules: {fee: $1 when size > 5000 and year_of(day) > 2000}
      assumes: {Orders are large: size > 4000, It is a Saturday: weekday(day) is saturday}
    """)
    facts = desk.findings()[0]["witness"]
    assert not desk(
        "eval", "ask", *(f"{name}={value}" for name, value in facts.items()), "--json"
    ).said.count("assume")
    assert facts["size"] > 4000
    desk.edit(
        "baseline",
        "size > 4000, It is a Saturday: weekday(day) is saturday",
        "size > 5000 and year_of(day) > 2000",
    )
    assert desk.findings()


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet", "jsonl"])
def test_a_file_of_times_gives_what_each_row_gives_alone(desk, tmp_path, suffix):
    desk.book(HALTS)
    cases = [("2024-11-27", "15:25:00"), ("2024-11-27", "3:25:01 PM"), ("2024-11-29", "12:25"), ("2024-11-29", "9:30:00.25"), ("2024-12-02", "10 am"), ("2024-12-02", "2024-12-02T00:10:00")]  # fmt: skip
    (tmp_path / "in.csv").write_text("day,at\n" + "".join(f"{day},{at}\n" for day, at in cases))
    desk.ok("run", "halt", tmp_path / "in.csv", "-o", tmp_path / f"out.{suffix}")
    alone = [desk.outputs("halt", f"day={day}", f"at={at}")["resumes"] for day, at in cases]
    assert resumes_in(tmp_path / f"out.{suffix}") == [
        time.fromisoformat(text) if text else None for text in alone
    ]


def resumes_in(path):
    if path.suffix == ".xlsx":
        return [row[3] for row in openpyxl.load_workbook(path).active.iter_rows(min_row=2, values_only=True)]
    if path.suffix == ".parquet":
        import pyarrow.parquet

        return pyarrow.parquet.read_table(path)["resumes"].to_pylist()
    lines = path.read_text().splitlines()
    texts = [json.loads(line)["resumes"] for line in lines] if path.suffix == ".jsonl" else [line.split(",")[3] for line in lines[1:]]  # fmt: skip
    return [time.fromisoformat(text) if text else None for text in texts]


def test_excel_cells_are_read_as_times(desk, tmp_path):
    desk.book(HALTS)
    workbook = openpyxl.Workbook()
    for row in (["day", "at"], ["2024-11-27", time(15, 25)], ["2024-11-27", time(4)]):
        workbook.active.append(row)
    workbook.save(tmp_path / "in.xlsx")
    desk.ok("run", "halt", tmp_path / "in.xlsx", "-o", tmp_path / "out.csv")
    assert resumes_in(tmp_path / "out.csv") == [time(15, 40), time(4, 15)]
