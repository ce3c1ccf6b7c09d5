"""Stages, dates to be announced, withdrawals and pilots."""

import json
from datetime import date, timedelta

import pytest

import rulec
from helpers.desk import FEES, QUICK, RAISE, RELETTER, effective

STAGED = RAISE + "\n- {amend: Rule 7(b), parameters: {port_rate: $600}, operative: 2025-06-02}"
WITHDRAWN = "status: withdrawn; filed: 2025-03-03; operative: 2025-03-03; withdrawn: 2025-04-15"
PILOT = """
- add: Rule 7(e)
  text: Until {{ last_day | long_date }}, no fee is charged under {{ cite("(a)") }}.
  notwithstanding: (a)
  parameters: {last_day: 2025-06-30}
  expires: last_day
  rules: {fee: $0}
"""


def test_each_change_may_have_its_own_date(desk):
    desk.book()
    desk.filing("SR-L-1", STAGED, QUICK)
    desk.filing("SR-L-2", "- {amend: Rule 7(c), text: By email.}", effective("2025-04-01"))
    assert [desk.fee(day, "port") for day in ("2025-06-01", "2025-06-02", "before:SR-L-1")] == [500, 600, 500]
    assert [desk.fee(day) for day in ("2025-03-02", "2025-03-03", "before:SR-L-1")] == [50, 60, 50]
    assert all(words in desk.exhibit("SR-L-1") for words in ("__$0.60__", "__$600__"))
    changed = json.loads(desk.ok("diff", "SR-L-1", "--json").stdout)["provisions"]
    assert [change["citation"] for change in changed] == ["Rule 7(a)", "Rule 7(b)"]
    assert "parameter port_rate (operative 2025-06-02)" in desk.ok("log", "--details").said


def test_the_rules_between_two_stages_must_be_sound(desk):
    desk.book()
    desk.filing("SR-L-1", """
    - {amend: Rule 7(a), rules: {fee: rate * contracts + extra}}
    - {add: Rule 7(e), text: "It is {{ extra }}.", parameters: {extra: $1}, operative: 2025-06-02}
    """, QUICK)  # fmt: skip
    assert "unknown-name" in desk.codes()


def test_a_date_may_be_left_to_be_announced(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE, "status: effective; filed: 2025-03-03; operative: to be announced")
    assert [desk.fee(at) for at in ("2026-01-05", "9999-12-31", "SR-L-1")] == [50, 50, 60]
    assert "SR-L-1 is adopted, and becomes operative on a date to be announced" in desk.show("Rule 7(a)")
    assert "waiting" not in desk.show("Rule 7(b)") + desk.show("--at", "2025-01-02")
    assert rulec.load(desk.folder).filings[0].operative is None
    assert "not in force" in desk.ok("eval", "bill", "contracts=1", "--at", "SR-L-1").said


def test_format_1_exports_print_as_before_and_say_aside_what_is_waiting(desk):
    desk.book(format=1)
    desk.filing("SR-L-1", RAISE, "status: effective; operative: 2099-03-02", format=1)
    exported = desk.ok("show", "Rule 7(a)", "--format", "text")
    assert "SR-L-1" not in exported.stdout and "SR-L-1 is adopted" in exported.stderr
    assert "SR-L-1 is adopted" in desk.ok("show", "Rule 7(a)").stdout


@pytest.mark.parametrize("status", ["withdrawn", "suspended", "disapproved"])
def test_a_filing_that_ends_keeps_its_time_in_force(desk, status):
    desk.book()
    desk.filing("SR-L-1", RAISE, WITHDRAWN.replace("withdrawn", status))
    assert [desk.fee(day) for day in ("2025-03-02", "2025-03-03", "2025-04-14", "2025-04-15")] == [
        50,
        60,
        60,
        50,
    ]
    assert "__$0.60__" in desk.exhibit("SR-L-1") and not desk.findings()
    assert json.loads(desk.ok("log", "--json").stdout)["filings"][1][status] == "2025-04-15"
    digests = {rulec.load(desk.folder).at(day).digest for day in ("2025-03-02", "2025-04-15")}
    assert len(digests) == 1


def test_later_filings_keep_their_own_changes(desk):
    desk.book()
    desk.filing(
        "SR-L-1", RELETTER + "- {amend: Rule 7(c), text: Invoices are sent weekly by post.}", WITHDRAWN
    )
    desk.filing(
        "SR-L-2", "- {amend: Rule 7(d), text: Invoices are sent weekly by email.}", effective("2025-04-01")
    )
    after = desk.show("--at", "2025-04-15")
    assert "(c) Invoices are sent monthly by email. (d) A dispute about a fee under (b)" in after
    assert "Test ports" not in after and not desk.findings()


def test_two_withdrawals_leave_neither_figure(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE, WITHDRAWN)
    head = "status: withdrawn; filed: 2025-04-01; operative: 2025-04-01; withdrawn: 2025-05-01"
    desk.filing("SR-L-2", "- {amend: Rule 7(a), parameters: {rate: $0.70}}", head)
    assert [desk.fee(day) for day in ("2025-03-31", "2025-04-15", "2025-05-01")] == [60, 70, 50]


def test_what_a_later_filing_keeps_alive_is_reported(desk):
    desk.book()
    desk.filing("SR-L-1", "- {add: Rule 7(e), text: Test ports are free.}", WITHDRAWN)
    desk.filing("SR-L-2", "- {amend: Rule 7(e), text: Test ports are cheap.}", effective("2025-04-01"))
    assert "Test ports are cheap." in desk.show("--at", "2025-04-15")
    assert "SR-L-2 was built on it in Rule 7(e)" in desk.finding("outlives-withdrawal")["message"]


def test_a_withdrawal_that_breaks_the_rules_still_opens_and_is_mended_by_filing_again(desk):
    desk.book()
    added = '- {add: Rule 7(e), text: "It is {{ extra }}.", parameters: {extra: $1}}'
    desk.filing("SR-L-1", added, WITHDRAWN)
    desk.filing("SR-L-2", "- {amend: Rule 7(a), text: 'Add the extra to {{ rate }}.', rules: {fee: rate * contracts + extra}}", effective("2025-04-01"))  # fmt: skip
    assert desk.fee("2025-04-14") == 51
    assert "after the withdrawal of SR-L-1" in desk.findings()[0]["message"]
    desk.ok("new", "SR-L-3", "--refile", "SR-L-1")
    desk.ok("record", "SR-L-3", "--filed", "2025-04-15", "--operative", "2025-04-15")
    assert desk.fee("2025-04-15") == 51 and desk("check").exit_code == 0


def test_rows_are_decided_by_the_rules_of_their_own_day(desk, tmp_path):
    desk.book()
    desk.filing("SR-L-1", RAISE, WITHDRAWN)
    desk.filing("SR-L-2", PILOT, effective("2025-06-02"))
    days = ["2025-03-02", "2025-03-03", "2025-04-15", "2025-06-30", "2025-07-01"]
    (tmp_path / "in.csv").write_text("day,contracts\n" + "".join(f"{day},100\n" for day in days))
    desk.ok("run", "bill", tmp_path / "in.csv", "--at-column", "day", "-o", tmp_path / "out.csv")
    fees = [line.split(",")[2] for line in (tmp_path / "out.csv").read_text().splitlines()[1:]]
    assert fees == ["50.00", "60.00", "50.00", "0.00", "50.00"]


@pytest.mark.parametrize(
    ("head", "format", "code"),
    [
        ("status: withdrawn; filed: 2025-03-03; operative: 2025-03-03", 1, "time-erased"),
        ("status: withdrawn; filed: 2025-03-03; operative: 2025-03-03", 2, "missing-key"),
        ("status: effective; filed: 2025-03-03; operative: 2025-03-01", 1, "retroactive"),
        ("status: effective; operative: 2025-03-03; withdrawn: 2025-04-01", 2, "bad-date"),
        ("status: withdrawn; filed: 2025-03-03; withdrawn: 2025-03-01", 2, "bad-date"),
        ("status: withdrawn; withdrawn: 2025-04-01", 1, "newer-key"),
        ("status: suspended", 1, "newer-key"),
        ("status: effective; operative: to be announced", 1, "newer-key"),
    ],
)
def test_dates_that_cannot_be_right_are_reported(desk, head, format, code):
    desk.book()
    desk.filing("SR-L-1", RAISE, head, format)
    assert desk.codes() == [code]


def test_an_amendment_that_erases_time_in_force_is_reported(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE, QUICK, format=1)
    desk.filing("SR-L-1", "- {amend: Rule 7(b), parameters: {port_rate: $600}}", "amendment: 1; status: effective; operative: 2025-06-02", 1, "second")  # fmt: skip
    assert "in force from 2025-03-03" in desk.finding("time-erased")["message"]
    desk.edit("second", "status", "filed: 2025-02-20\nstatus")
    assert not desk.findings()


def test_a_pilot_expires_and_is_extended(desk):
    desk.book()
    desk.filing("SR-L-1", PILOT, QUICK)
    assert [desk.fee(at) for at in ("2025-06-30", "2025-07-01", "SR-L-1")] == [0, 50, 0]
    assert "has lapsed. Its last day was 2025-06-30" in desk.show("--at", "2025-07-01")
    assert "lapsed" not in desk.show("--at", "2025-06-30")
    assert "now: 2025-06-30, and has lapsed" in desk.ok("diff", "2025-06-30", "2025-07-01").said
    book = rulec.load(desk.folder)
    lapsed = book.at("2025-07-01").digest
    assert lapsed != book.at("2025-06-30").digest and desk.fee(lapsed) == 50
    desk.filing("SR-L-2", "- {amend: Rule 7(e), parameters: {last_day: 2025-12-31}}", effective("2025-07-15"))
    assert [desk.fee(day) for day in ("2025-07-14", "2025-07-15", "2026-01-01")] == [50, 0, 50]


@pytest.mark.parametrize(("days_left", "codes"), [(61, []), (60, ["expiring"]), (-5, ["expiring"])])
def test_check_warns_from_sixty_days_before(desk, days_left, codes):
    desk.book()
    desk.filing("SR-L-1", PILOT.replace("2025-06-30", str(date.today() + timedelta(days_left))), QUICK)
    assert desk.codes() == codes
    for change in ("- repeal: Rule 7(e)", "- {amend: Rule 7(e), parameters: {last_day: 2099-01-01}}"):
        desk.filing("SR-L-2", change, "status: pending")
        assert not desk.findings()


def test_the_proofs_cover_the_rules_after_a_lapse(desk):
    desk.book(FEES.replace("rate * contracts", "rate * contracts when contracts > 10"))
    desk.edit("baseline", "    (c): Invoices are sent monthly by post.", "    (c): {text: Free for now., expires: 2099-06-30, notwithstanding: (a), rules: {fee: $0}}")  # fmt: skip
    (gap,) = desk.findings()
    assert "from 2099-07-01, when Rule 7(c) has lapsed" in gap["message"]


def test_a_rule_that_only_a_lapsed_provision_defines_says_so(desk):
    desk.book(
        "- {add: Rule 1, text: A pilot., expires: 2025-06-30, decisions: {ask: [free]}, rules: {free: yes}}"
    )
    assert "Rule 1 has lapsed by this date" in desk.refused("eval", "ask", "--at", "2025-07-01")
    assert desk.codes() == ["expiring"]


def test_expires_must_name_a_date(desk):
    desk.book(FEES + "- {add: Rule 8, text: A pilot., expires: last_day}")
    assert desk.codes() == ["unknown-name"]


def test_a_date_past_what_the_rulebook_has_gets_a_warning(desk):
    desk.book(settings="complete_through: 2025-03-03")
    assert (
        "complete only through 2025-03-03"
        in desk.ok("eval", "bill", "contracts=1", "--at", "2025-03-04").said
    )
    assert "complete" not in desk.ok("eval", "bill", "contracts=1", "--at", "2025-03-03").said


def test_an_extension_that_has_no_date_does_not_quiet_the_warning(desk):
    last = date.today() + timedelta(days=10)
    desk.book(
        f"- {{add: Rule 1, text: 'Through {{{{ last }}}}.', parameters: {{last: {last}}}, expires: last}}"
    )
    extension = "- {amend: Rule 1, parameters: {last: 2099-12-31}}"
    desk.filing("SR-L-1", extension, "status: effective; operative: to be announced")
    assert "to be announced" in desk.finding("expiring")["message"]
    desk.edit("SR-L-1", "to be announced", str(last))
    assert "expiring" not in desk.codes()
