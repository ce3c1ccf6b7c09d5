"""`rulec update`, and what is said of a stale draft before it."""

import pytest

from helpers.desk import FEES, QUICK, RAISE, RELETTER
from rulec.source.model import TO_BE_WRITTEN

BY_EMAIL = "- {amend: Rule 7(c), text: Invoices are sent monthly by email.}"


@pytest.fixture
def drafted(desk):
    """A draft that copies all of Rule 7, and changes one word."""
    desk.book()
    desk.ok("new", "SR-L-1", "--amend", "Rule 7")
    desk.edit("SR-L-1", "monthly", "weekly")
    desk.edit(
        "SR-L-1", "  - amend: Rule 7(c)", "  # Agreed with billing.\n  - amend: Rule 7(c)  # Check this."
    )
    return desk


def test_a_stale_draft_says_what_changed_and_gives_no_exhibit(drafted):
    drafted.filing("SR-L-2", RELETTER + BY_EMAIL, QUICK)
    stale = drafted.finding("stale-draft")
    assert "Rule 7(c) is now Rule 7(d); Rule 7(c) has a change in its text" in stale["message"]
    assert stale["help"] == "run `rulec update SR-L-1`" and "SR-L-2.yaml" in stale["related"][0]
    assert "stale-draft" in drafted.refused("exhibit", "SR-L-1")


def test_update_follows_a_move_and_merges_the_words(drafted):
    drafted.filing("SR-L-2", RELETTER + BY_EMAIL, QUICK)
    drafted.ok("update", "SR-L-1")
    assert "(d) Invoices are sent [monthly] __weekly__ by email." in drafted.exhibit("SR-L-1")
    text = drafted.read("SR-L-1")
    assert "  # Agreed with billing.\n  - amend: Rule 7(d)  # Check this." in text and 'cite("(c)")' in text
    assert not drafted.findings()
    assert "already up to date" in drafted.ok("update", "SR-L-1").said


def test_what_is_copied_and_left_unchanged_has_no_effect(drafted):
    drafted.filing("SR-L-2", RAISE, QUICK)
    assert not drafted.findings() and drafted.fee("SR-L-1") == 60
    assert "$0.60" in drafted.exhibit("SR-L-1", "--full")
    drafted.ok("update", "SR-L-1")
    assert "rate: $0.60" in drafted.read("SR-L-1")


def test_pruning_leaves_only_what_changes(drafted):
    before = drafted.exhibit("SR-L-1")
    drafted.edit("SR-L-1", "  - amend: Rule 7(a)", "  - amend: Rule 7(a)  # Kept for later.")
    drafted.ok("update", "SR-L-1", "--prune")
    text = drafted.read("SR-L-1")
    assert text.count("amend:") == 1 and "# Kept for later." in text and "# Agreed with billing." in text
    assert drafted.exhibit("SR-L-1") == before


@pytest.mark.parametrize(
    ("side", "words"), [("draft", "[daily] __weekly__ by email"), ("current", "No Change.")]
)
def test_a_true_conflict_stops_until_a_side_is_chosen(drafted, side, words):
    drafted.filing("SR-L-2", "- {amend: Rule 7(c), text: Invoices are sent daily by email.}", QUICK)
    said = drafted.refused("update", "SR-L-1")
    assert all(text in said for text in ("monthly by post", "weekly by post", "daily by email"))
    assert drafted.fee("2025-04-01") == 50
    drafted.ok("update", "SR-L-1", "--prefer", side)
    assert words in drafted.exhibit("SR-L-1")


@pytest.mark.parametrize(
    ("options", "theirs", "words"),
    [
        (["--add", "Rule 7(e)"], RELETTER, "sixty days. (f) Write the new"),
        (["--add", "Rule 7(e)"], "- {add: Rule 7(e), text: Theirs.}", "(e) Theirs. (f) Write the new"),
        (["--add", "Rule 7(b)"], "- {add: Rule 7(e), text: Theirs.}", "under (c) must be raised within sixty days. (f) Theirs."),
        (["--add", "Rule 7(c)"], RELETTER, "a port. (d) Write the new text here. (e) Invoices"),
        (["--add", "Rule 7(e)"], "- repeal: Rule 7(c)\n- {move: Rule 7(d), to: Rule 7(c)}", "sixty days. (d) Write the new"),
        (["--add", "Rule 8"], "- {add: Rule 8, text: Theirs.}", "Rule 8 Theirs. Rule 9 Write the new"),
        (["--add", "Rule 7(c)(1)"], "- {move: Rule 7, to: Rule 70}", "by post. (1) Write the new"),
        (["--repeal", "Rule 7(c)"], RELETTER, "a port. (e) A dispute"),
    ],
)  # fmt: skip
def test_new_labels_are_found_for_what_the_draft_adds(desk, options, theirs, words):
    desk.book()
    desk.ok("new", "SR-L-1", *options)
    desk.filing("SR-L-2", theirs, QUICK)
    assert "stale-draft" in desk.codes()
    desk.ok("update", "SR-L-1")
    assert words in desk.show("--at", "SR-L-1") and "stale-draft" not in desk.codes()


def test_a_reference_to_what_has_been_repealed_stops_it(desk):
    desk.book()
    desk.ok("new", "SR-L-1", "--add", "Rule 8")
    desk.edit("SR-L-1", "Write the new text here.", 'See {{ cite("Rule 7(c)") }}.')
    desk.filing("SR-L-2", "- repeal: Rule 7(c)", QUICK)
    assert "cites `Rule 7(c)`, which has since been repealed" in desk.refused("update", "SR-L-1")


def test_a_format_1_draft_is_found_again_by_its_fingerprints(desk):
    desk.book(FEES.replace("by post.", "by post <b>."), format=1)
    desk.ok("new", "SR-L-1", "--amend", "Rule 7(c)", "--amend", "Rule 7(d)")
    for old, new in (("format: 2", "format: 1"), ("drafted_against: [2024-01-02]\n", ""), ("\\<b>", "<b>"), ("monthly", "weekly"), ("sixty", "ninety")):  # fmt: skip
        desk.edit("SR-L-1", old, new)
    desk.filing("SR-L-2", "- repeal: Rule 7(b)\n- {move: Rule 7(c), to: Rule 7(b)}\n- {move: Rule 7(d), to: Rule 7(c)}\n- {amend: Rule 7, decisions: {bill: [fee]}}", QUICK, 1)  # fmt: skip
    assert "run `rulec update SR-L-1`" in desk.refused("show")
    desk.ok("update", "SR-L-1", "--prefer", "draft")
    after = desk.show("--at", "SR-L-1")
    assert "(b) Invoices are sent weekly by post <b>." in after and "ninety" in after


def test_a_correction_to_the_file_under_a_draft_is_taken_in(desk):
    desk.book()
    desk.ok("new", "SR-L-1", "--amend", "Rule 7(a)")
    desk.edit("SR-L-1", "$0.50", "$0.60")
    desk.edit("baseline", "}} a contract", "}} per contract")
    assert "edited in its own file" in desk.finding("stale-draft")["message"]
    desk.ok("update", "SR-L-1")
    assert "[$0.50] __$0.60__ per contract" in desk.exhibit("SR-L-1")


def test_a_correction_to_the_very_words_of_a_draft_needs_a_person(drafted):
    drafted.edit("baseline", "by post", "by mail")
    said = drafted.refused("update", "SR-L-1")
    assert "weekly by post" in said and "monthly by mail" in said
    drafted.edit("SR-L-1", "by post", "by mail")
    drafted.ok("update", "SR-L-1", "--prefer", "draft")
    assert "[monthly] __weekly__ by mail" in drafted.exhibit("SR-L-1") and not drafted.findings()


def test_a_file_keeps_its_encoding_its_line_endings_and_its_brackets(desk):
    desk.book()
    text = "format: 2\r\nfiling: SR-L-1\r\nstatus: draft\r\ntitle: Counsel’s\xa0draft\r\ndrafted_against: 2024-01-02\r\nchanges:\r\n- {amend: Rule 7(c), text: Invoices are sent weekly by post.}  # One word.\r\n"
    (desk.folder / "filings/SR-L-1.yaml").write_bytes(text.encode("utf-16"))
    desk.filing("SR-L-2", RELETTER + BY_EMAIL, QUICK)
    desk.ok("update", "SR-L-1")
    wanted = (
        text.replace("7(c)", "7(d)").replace("post", "email").replace("2024-01-02", "[2024-01-02, SR-L-2]")
    )
    assert (desk.folder / "filings/SR-L-1.yaml").read_bytes() == wanted.encode("utf-16")


def test_new_says_when_it_copies_text_that_is_not_yet_operative(desk):
    desk.book()
    desk.filing("SR-L-1", RAISE, "status: effective; operative: 2099-03-02")
    assert "SR-L-1 is adopted, and becomes operative on 2099-03-02" in desk.ok("new", "SR-L-2", "--amend", "Rule 7(a)").said  # fmt: skip
    desk.edit("SR-L-2", "A Member", "Each Member")
    assert "not yet operative" in desk.exhibit("SR-L-2")
    desk.ok("record", "SR-L-2", "--filed", "2025-03-03", "--operative", "2025-03-03")
    assert [desk.fee(day) for day in ("2025-03-03", "2099-03-02")] == [50, 60]
    desk.ok("new", "SR-L-3", "--amend", "Rule 7(a)", "--at", "today")
    assert "$0.50" in desk.read("SR-L-3")


def test_a_draft_outlives_the_pending_filing_that_it_was_built_on(desk):
    desk.book()
    desk.filing("SR-L-1", RELETTER, "status: pending; filed: 2025-01-06")
    desk.ok("new", "SR-L-2", "--after", "SR-L-1", "--amend", "Rule 7(d)")
    desk.edit("SR-L-2", "monthly", "weekly")
    desk.ok("record", "SR-L-1", "--disapproved", "2025-05-01")
    assert "stale-draft" in desk.codes()
    desk.ok("update", "SR-L-2")
    assert "(c) Invoices are sent [monthly] __weekly__" in desk.exhibit("SR-L-2") and not desk.findings()


def test_a_typed_reference_that_has_moved_stops_the_update(desk):
    desk.book()
    desk.ok("new", "SR-L-1", "--add", "Rule 8")
    desk.edit("SR-L-1", TO_BE_WRITTEN, "See Rule 7(c).")
    desk.filing("SR-L-2", RELETTER, "status: effective; operative: 2025-03-03")
    assert "is now Rule 7(d)" in desk.refused("update", "SR-L-1")
    desk.edit("SR-L-1", "Rule 7(c)", '{{ cite("Rule 7(c)") }}')
    desk.ok("update", "SR-L-1")
    assert "See Rule 7(d)." in desk.show("--at", "SR-L-1")


def test_a_sealed_filing_is_amended_and_not_updated(desk):
    desk.book()
    desk.filing("SR-L-1", "- {amend: Rule 7(c), text: Invoices are sent weekly by post.}")
    desk.ok("record", "SR-L-1", "--filed", "2025-01-06")
    assert "--amendment 1" in desk.refused("update", "SR-L-1")
