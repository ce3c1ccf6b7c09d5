"""A filing means what its drafter saw, whatever takes effect in between."""

import pytest

from helpers.desk import FEES, QUICK, RAISE, RELETTER, SLOW, effective

WEEKLY = "- {amend: Rule 7(c), text: Invoices are sent weekly by post.}"
BY_EMAIL = "- {amend: Rule 7(c), text: Invoices are sent monthly by email.}"
FINES = FEES + '- add: Rule 8\n  text: A Member that ignores {{ cite("Rule 7(b)") }} is fined.'


def test_changes_to_one_paragraph_are_merged_and_each_exhibit_is_as_drafted(desk):
    desk.book()
    desk.filing("SR-L-1", WEEKLY, SLOW)
    desk.filing("SR-L-2", BY_EMAIL, QUICK)
    assert "sent monthly by email." in desk.show("--at", "2025-04-01")
    assert "sent weekly by email." in desk.show("--at", "2025-07-01")
    assert "sent [monthly] __weekly__ by post." in desk.exhibit("SR-L-1")
    assert not desk.findings()
    assert "SR-L-1 is merged with SR-L-2" in desk.ok("check").said


def test_labels_are_those_that_the_drafter_saw(desk):
    desk.book(FINES)
    desk.filing("SR-L-1", """
    - repeal: Rule 7(d)
    - amend: Rule 8
      text: A Member that ignores {{ cite("Rule 7(b)") }} is suspended.
    - {add: Rule 7(b)(1), text: Ports are shared., notwithstanding: (a)}
    """, SLOW)  # fmt: skip
    desk.filing("SR-L-2", RELETTER, QUICK)
    after = desk.show("--at", "2025-07-01")
    assert "a port. (1) Ports are shared. (d) Invoices are sent" in after
    assert "dispute" not in after and "ignores Rule 7(c) is suspended" in after


@pytest.mark.parametrize(
    ("ours", "theirs", "texts"),
    [
        (
            WEEKLY,
            "- {amend: Rule 7(c), text: Invoices are sent daily by post.}",
            ("monthly", "weekly", "daily"),
        ),
        (RAISE, "- {amend: Rule 7(a), parameters: {rate: $0.70}}", ("$0.50", "$0.60", "$0.70")),
        (WEEKLY, "- repeal: Rule 7(c)", ("monthly", "weekly", "(nothing)")),
        ("- repeal: Rule 7(c)", BY_EMAIL, ("by post", "(nothing)", "by email")),
        ("- repeal: Rule 7(c)", "- {add: Rule 7(c)(1), text: Copies are free.}", ("Copies are free",)),
        ("- {add: Rule 7(e), text: Ours.}", "- {add: Rule 7(e), text: Theirs.}", ("Ours.", "Theirs.")),
        ("- {add: Rule 7(e), text: Ours.}", RELETTER, ("Ours.", "Rule 7(e) A dispute")),
    ],
)
def test_changes_that_touch_are_an_error_with_all_three_texts(desk, ours, theirs, texts):
    desk.book()
    desk.filing("SR-L-1", ours, SLOW)
    desk.filing("SR-L-2", theirs, QUICK)
    conflict = desk.finding("merge-conflict")
    assert conflict["severity"] == "error" and "prevails_over: [SR-L-2]" in conflict["help"]
    assert all(text in conflict["message"] for text in texts), conflict["message"]


@pytest.mark.parametrize(("winner", "fee"), [("SR-L-1", 60), ("SR-L-2", 70)])
def test_either_filing_may_be_stated_to_prevail(desk, winner, fee):
    desk.book()
    desk.filing("SR-L-1", RAISE + "\n" + WEEKLY, SLOW)
    desk.filing("SR-L-2", "- {amend: Rule 7(a), parameters: {rate: $0.70}}", QUICK)
    loser = "SR-L-2" if winner == "SR-L-1" else "SR-L-1"
    desk.edit(winner, "changes:", f"prevails_over: {loser}\nchanges:")
    assert desk.fee("2025-07-01") == fee and "weekly" in desk.show("--at", "2025-07-01")


def test_a_label_that_two_filings_take_is_relettered_once_that_is_accepted(desk):
    desk.book()
    desk.filing("SR-L-1", "- {add: Rule 7(e), text: Ours.}", SLOW + "; prevails_over: SR-L-2")
    desk.filing("SR-L-2", RELETTER, QUICK)
    assert "sixty days. (f) Ours." in desk.show("--at", "2025-07-01")


@pytest.mark.parametrize(
    ("ours", "theirs", "words"),
    [
        (WEEKLY, BY_EMAIL, "Rule 7(c) has a change in its text"),
        ("- repeal: Rule 7(d)", RELETTER, "Rule 7(d) is now Rule 7(e)"),
        (
            "- {amend: Rule 8, text: 'See {{ cite(\"Rule 7(b)\") }}.'}",
            RELETTER,
            "which it cites, is now Rule 7(c)",
        ),
    ],
)
def test_a_format_1_filing_keeps_its_meaning_and_is_warned_of(desk, ours, theirs, words):
    desk.book(FINES, format=1)
    desk.filing("SR-L-1", ours, SLOW, format=1)
    desk.filing("SR-L-2", theirs, QUICK, format=1)
    assert words in desk.finding("overtaken")["message"]
    as_always = {WEEKLY: "weekly by post", "- repeal: Rule 7(d)": "(e) A dispute"}.get(ours, "See Rule 7(b).")
    assert as_always in desk.show("--at", "2025-07-01")


def test_a_format_1_filing_that_was_overtaken_elsewhere_is_left_in_peace(desk):
    desk.book(format=1)
    desk.filing("SR-L-1", WEEKLY, SLOW, format=1)
    desk.filing("SR-L-2", RAISE, QUICK, format=1)
    assert not desk.findings()


def test_a_filing_may_take_effect_before_the_one_that_it_was_drafted_against(desk):
    desk.book()
    desk.filing("SR-L-1", WEEKLY, SLOW)
    desk.filing("SR-L-2", "- {amend: Rule 7(c), text: Invoices are sent weekly by email.}", QUICK + "; drafted_against: [2024-01-02, SR-L-1]")  # fmt: skip
    assert "monthly by email" in desk.show("--at", "2025-04-01")
    assert "weekly by email" in desk.show("--at", "2025-07-01")
    exhibit = desk.exhibit("SR-L-2")
    assert "weekly by [post]__email__" in exhibit
    assert "Rule 7(c) is marked against changes in SR-L-1 that are not yet operative" in exhibit


def test_filings_that_are_each_drafted_against_the_other_are_refused(desk):
    desk.book()
    desk.filing("SR-L-1", WEEKLY, SLOW + "; drafted_against: [2024-01-02, SR-L-2]")
    desk.filing("SR-L-2", RAISE, QUICK + "; drafted_against: [2024-01-02, SR-L-1]")
    assert "each drafted against the other" in desk.finding("filing-order")["message"]


def test_two_filings_of_one_day_that_say_what_they_saw_need_no_order(desk):
    desk.book()
    head = effective("2025-03-03") + "; drafted_against: 2024-01-02"
    desk.filing("SR-L-1", WEEKLY, head)
    desk.filing("SR-L-2", BY_EMAIL, head)
    assert "weekly by email" in desk.show("--at", "2025-03-03")


def test_an_amendment_is_compared_with_its_filing_on_the_same_rules(desk):
    desk.book()
    desk.ok("new", "SR-L-1", "--amend", "Rule 7(c)")
    desk.edit("SR-L-1", "monthly", "weekly")
    desk.ok("record", "SR-L-1", "--filed", "2025-01-06")
    desk.filing("SR-L-2", RELETTER + BY_EMAIL, QUICK)
    desk.ok("new", "SR-L-1", "--amendment", "1")
    desk.ok("update", "SR-L-1")
    desk.edit("SR-L-1-A1", "weekly", "daily")
    assert "(d) Invoices are sent [weekly] __daily__ by email." in desk.exhibit("SR-L-1", "--exhibit", "4")
    assert "(c) Invoices are sent [monthly] __weekly__ by post." in desk.exhibit("SR-L-1-original")
    assert not desk.findings()
