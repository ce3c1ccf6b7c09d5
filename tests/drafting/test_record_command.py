"""`rulec record`: dates, status and the seal."""

import pytest

import rulec
from helpers.desk import FEES, QUICK, RAISE, RELETTER, SLOW

ON_FILING = ("--filed", "2025-03-03", "--operative", "2025-03-03")


def status(desk):
    return rulec.load(desk.folder).filings[0].status


def test_a_filing_goes_through_its_life(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE + "  # Approved by the board.")
    desk.ok("record", "SR-L-1", "--filed", "2025-01-06")
    assert status(desk) == "pending"
    assert "to be announced" in desk.ok("record", "SR-L-1", "--approved", "2/20/2025").said
    assert (status(desk), desk.fee("2026-01-02")) == ("effective", 50)
    desk.ok("record", "SR-L-1", "--operative", "2025-03-03")
    desk.ok("record", "SR-L-1", "--suspended", "2025-04-15")
    desk.ok("record", "SR-L-1", "--withdrawn", "2025-05-01")
    assert [desk.fee(day) for day in ("2025-03-03", "2025-04-15")] == [60, 50]
    assert status(desk) == "withdrawn" and not desk.findings()
    assert "  # Approved by the board." in desk.read("SR-L-1")


def test_a_pending_filing_that_ends_was_never_in_force(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE, "status: pending; filed: 2025-01-06; operative: 2025-03-03")
    assert "never took effect" in desk.ok("record", "SR-L-1", "--disapproved", "2025-05-01").said
    assert desk.fee("2025-04-01") == 50


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("filings/baseline.yaml", " a contract", " a side"),
        ("filings/baseline.yaml", "$0.50", "$0.55"),
        ("filings/baseline.yaml", "Fees", "Charges"),
        ("filings/baseline.yaml", "Rule 7", "Rule 7."),
        ("filings/SR-L-1.yaml", "$0.60", "$0.65"),
        ("rulebook.yaml", "Lantern", "Beacon"),
        ("templates/title.j2", "Exhibit", "Annex"),
    ],
)
def test_any_edit_that_changes_a_filed_exhibit_is_reported_and_can_be_accepted(desk, file, old, new):
    desk.book()
    desk.write("templates/title.j2", "Exhibit")
    desk.filing("SR-L-1", RAISE)
    desk.ok("record", "SR-L-1", *ON_FILING)
    assert not desk.findings()
    desk.write(file, (desk.folder / file).read_text("utf-8").replace(old, new))
    broken = desk.finding("seal-broken")
    assert "SR-L-1" in broken["message"] and new in broken["message"]
    assert "seal-broken" in desk.ok("exhibit", "SR-L-1").said
    assert "seal-broken" in desk.ok("record", "SR-L-1", "--approved", "2025-03-04").said
    desk.ok("record", "SR-L-1", "--reseal")
    assert not desk.findings()


def test_what_leaves_the_exhibit_as_it_was_breaks_no_seal(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE)
    desk.ok("record", "SR-L-1", "--filed", "2025-01-06")
    filed = desk.exhibit("SR-L-1")
    desk.edit("baseline", "monthly by post", "weekly")
    desk.filing(
        "SR-L-2", RELETTER + "- {amend: Rule 7(a), text: 'Each Member pays {{ rate }} a contract.'}", QUICK
    )
    desk.ok("record", "SR-L-1", "--approved", "2025-05-01", "--operative", "2025-06-02")
    assert desk.exhibit("SR-L-1") == filed and "seal-broken" not in desk.codes()
    assert "Each Member pays $0.60" in desk.show("--at", "2025-06-02")


def test_an_exhibit_that_was_filed_in_full_is_sealed_in_full(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE)
    desk.ok("record", "SR-L-1", *ON_FILING, "--full")
    desk.edit("baseline", "monthly by post", "weekly")
    assert desk.codes() == ["seal-broken"]


def test_a_date_that_would_bring_a_conflict_is_not_recorded(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE)
    desk.ok("record", "SR-L-1", "--filed", "2025-01-06")
    desk.filing("SR-L-2", "- {amend: Rule 7(a), parameters: {rate: $0.70}}", QUICK)
    assert "prevails_over" in desk.refused("record", "SR-L-1", "--operative", "2025-06-02")


def test_a_format_1_filing_is_upgraded_with_the_same_words_and_answers(desk):
    desk.book(FEES.replace("{contracts: integer}", "{contracts: integer, spare: integer}"), format=1)
    desk.filing("SR-L-1", """
    - {amend: Rule 7, inputs: {contracts: integer}}
    - add: Rule 8
      parameters: {cutoff: 3:25 p.m.}
      inputs: {kind: "one of a, b"}
      decisions: {ask: [word]}
      tables:
        words: {when: {Kind: kind}, then: {Word: word}, rows: "a | N/A\\nb | 5 contracts"}
      text: |
        Not <b>bold</b> and no note[^a] by {{ cutoff }}.

        - No bullet.

        {{ words }}
      provisions:
        (a): Plain <i> too.
    """, QUICK, format=1)  # fmt: skip
    before = desk.exhibit("SR-L-1"), desk.show("--at", "2025-04-01"), desk.outputs("ask", "kind=a")
    desk.ok("record", "SR-L-1")
    assert desk.read("SR-L-1").startswith("format: 2") and "spare: repealed" in desk.read("SR-L-1")
    assert (desk.exhibit("SR-L-1"), desk.show("--at", "2025-04-01"), desk.outputs("ask", "kind=a")) == before


def test_a_draft_needs_its_day_of_filing(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE)
    assert "--filed" in desk.refused("record", "SR-L-1")
    assert desk("record", "SR-L-1", "--filed", "31/1/2025").exit_code == 2


def test_a_filing_that_was_overtaken_in_format_1_is_not_pinned_unseen(desk):
    desk.book(format=1)
    desk.filing("SR-L-1", "- {amend: Rule 7(c), text: Invoices are sent weekly by post.}", SLOW, format=1)
    desk.filing("SR-L-2", "- {amend: Rule 7(c), text: Invoices are sent monthly by email.}", QUICK, format=1)
    assert "overtaken by SR-L-2" in desk.refused("record", "SR-L-1")


def test_words_in_force_do_not_change_with_the_format(desk):
    desk.book(format=1)
    wait = "- {add: Rule 8, text: 'Wait {{ decide(\"wait\").span }}.', rules: {span: 450 seconds * 2}, decisions: {wait: [span]}}"
    desk.filing("SR-L-1", wait, QUICK, format=1)
    said = desk.refused("record", "SR-L-1")
    assert "Wait 900 seconds." in said and "Wait 15 minutes." in said


def test_a_seal_outlasts_the_late_record_of_another_filings_date(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE, "status: effective; filed: 2025-01-06; operative: to be announced")
    desk.ok("new", "SR-L-2", "--amend", "Rule 7(a)")
    desk.edit("SR-L-2", "A Member", "Each Member")
    desk.ok("record", "SR-L-2", "--filed", "2025-03-03")
    desk.ok("record", "SR-L-1", "--operative", "2025-02-03")
    assert "seal-broken" not in desk.codes() and "not yet operative" in desk.exhibit("SR-L-2")


def test_a_seal_covers_which_cells_are_joined(desk):
    desk.book()
    desk.filing("SR-L-1", '- {add: Rule 8, text: "| A | < | B |\\n| C | D | E |"}')
    desk.ok("record", "SR-L-1", "--filed", "2025-03-03")
    desk.edit("SR-L-1", "A | < | B", "A | B | <")
    assert desk.codes() == ["seal-broken"]


def test_a_date_goes_to_the_changes_that_wait_for_one(desk):
    desk.book()
    waiting = "- {amend: Rule 7(b), parameters: {port_rate: $600}, operative: to be announced}"
    desk.filing("SR-L-1", f"{RAISE}\n{waiting}", QUICK)
    desk.ok("record", "SR-L-1", "--operative", "2025-09-02")
    assert (desk.fee("2025-03-03"), desk.fee("2025-09-01", "port"), desk.fee("2025-09-02", "port")) == (
        60,
        500,
        600,
    )


def test_time_in_force_is_not_recorded_away(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE, QUICK)
    assert "would change past answers" in desk.refused("record", "SR-L-1", "--operative", "2025-06-16")
    desk.ok("record", "SR-L-1", "--suspended", "2025-04-01")
    assert "--refile SR-L-1" in desk.refused("record", "SR-L-1", "--approved", "2025-08-01")
