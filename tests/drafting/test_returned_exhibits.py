"""`import --onto DRAFT` takes a colleague's edits to an exhibit back into the draft, and into nothing else."""

import shutil

import pytest

from helpers.colleague import Colleague
from helpers.desk import FEES, RELETTER, effective
from helpers.documents import converted

DRAFT = "SR-L-1"
CHANGES = """
# The board agreed this rate.
- {amend: Rule 7(a), parameters: {rate: $0.55}}
- {amend: Rule 7(c), text: Invoices are sent monthly by post or by courier or email.}
"""


class Errand:
    """Sends an exhibit out, and takes it back."""

    def __init__(self, desk, style, tracks):
        self.desk, self.style, self.tracks = desk, style, tracks
        self.path = desk.folder.parent / "sent.docx"
        self.draft = DRAFT

    def send(self, *options):
        self.desk.ok("exhibit", self.draft, *self.style, *options, "-o", self.path)
        return Colleague(self.path, self.tracks)

    def send_rulebook(self):
        self.desk.ok("show", "--at", self.draft, "-o", self.path)
        return Colleague(self.path, self.tracks)

    def take_back(self, *options):
        before = self.desk.files()
        said = self.desk.ok("import", self.path, "--onto", self.draft, "--force", *options).said
        changed = {path.stem for path, now in self.desk.files().items() if before.get(path, now) != now}
        assert changed <= {self.draft}
        return said

    def refusal(self):
        return self.desk.refused("import", self.path, "--onto", self.draft, "--force")

    def shown(self, *citation):
        return self.desk.show(*citation, "--at", self.draft)


@pytest.fixture(
    params=["marked tracked", "marked untracked", "track-changes tracked", "track-changes untracked"]
)
def errand(desk, request):
    style, how = request.param.split()
    desk.book().filing(DRAFT, CHANGES)
    return Errand(desk, ["--track-changes"] if style == "track-changes" else [], how == "tracked")


@pytest.fixture
def schedule(errand):
    shutil.rmtree(errand.desk.folder)
    errand.desk._cli("init", errand.desk.folder, "--from", "schedule")
    errand.draft = "SR-QO-2025-003"
    return errand


def test_an_unedited_exhibit_changes_nothing(errand):
    errand.send()
    before = errand.desk.files()
    assert "nothing was written" in errand.take_back()
    assert errand.desk.files() == before


def test_a_struck_proposal_leaves_the_draft_and_never_enters_the_rule(errand):
    with errand.send() as colleague:
        colleague.replace(" or email")
    assert "Rule 7(c) has a change in its text" in errand.take_back()
    assert errand.shown("Rule 7(c)").endswith("by post or by courier.")
    assert errand.desk.show("Rule 7(c)").endswith("by post.")
    assert "# The board agreed this rate." in errand.desk.read(DRAFT)


def test_an_edited_figure_changes_its_parameter(errand):
    with errand.send() as colleague:
        colleague.replace("$0.55", "$0.58")
    assert "`rate` in Rule 7(a) has changed from $0.55 to $0.58" in errand.take_back()
    assert (errand.desk.fee(f"before:{DRAFT}"), errand.desk.fee(DRAFT)) == (50, 58)


def test_a_figure_and_its_words_change_together(errand):
    with errand.send("--full") as colleague:
        colleague.replace("$500 a month", "$1,250 each month")
    errand.take_back()
    assert "$1,250 each month" in errand.shown("Rule 7(b)")
    assert errand.desk.fee(DRAFT, "port") == 1250


def test_a_figure_that_goes_from_the_words_is_not_left_quietly_in_the_logic(errand):
    with errand.send() as colleague:
        colleague.replace("$0.55", "nothing for")
    assert "rate" in errand.take_back()


def test_a_change_that_is_undone_leaves_the_draft(errand):
    with errand.send() as colleague:
        colleague.replace(" or by courier or email")
    errand.take_back()
    assert "7(c)" not in errand.desk.read(DRAFT)


def test_a_new_paragraph_is_added(errand):
    with errand.send() as colleague:
        colleague.add_paragraph("Invoices", "(1) A Member may ask for a second copy.")
    assert "Rule 7(c)(1) is added" in errand.take_back()
    assert "second copy" in errand.shown("Rule 7(c)(1)")
    assert "second copy" not in errand.desk.show()


def test_a_deleted_paragraph_is_repealed(errand):
    with errand.send("--full") as colleague:
        colleague.delete_paragraph("A dispute")
    assert "Rule 7(d) is taken out" in errand.take_back()
    assert "dispute" not in errand.shown()


def test_relettering_takes_the_logic_and_the_references_along(errand):
    with errand.send("--full") as colleague:
        colleague.replace("(d)", "(e)")
        colleague.replace("(c)", "(d)")
        colleague.replace("(b)", "(c)", within="dispute")
        colleague.replace("(b)", "(c)")
        colleague.add_paragraph("a contract", "(b) Test ports are free.")
    errand.take_back()
    assert "$500" in errand.shown("Rule 7(c)")
    assert "(c) must be raised" in errand.shown("Rule 7(e)")
    assert errand.desk.fee(DRAFT, "port") == 500


def test_a_proposed_paragraph_may_be_reworded_after_a_relettering(errand):
    errand.desk.filing(DRAFT, RELETTER)
    with errand.send() as colleague:
        colleague.replace("are free", "cost nothing")
    errand.take_back()
    assert errand.desk.read(DRAFT).count("move:") == 3
    assert errand.shown("Rule 7(b)").endswith("Test ports cost nothing.")


def test_edits_merge_with_a_draft_that_has_moved_on(errand):
    with errand.send() as colleague:
        colleague.replace(" or email")
    errand.desk.edit(DRAFT, "$0.55", "$0.57")
    errand.desk.edit(DRAFT, "sent monthly", "sent weekly")
    errand.take_back()
    assert errand.shown("Rule 7(c)").endswith("sent weekly by post or by courier.")
    assert errand.desk.fee(DRAFT) == 57


def test_edits_merge_after_another_filing_has_taken_effect(errand):
    with errand.send("--full") as colleague:
        colleague.replace(" or email")
    errand.desk.filing(
        "SR-L-0", "- {amend: Rule 7(b), parameters: {port_rate: $700}}", effective("2025-01-06")
    )
    errand.take_back()
    assert errand.desk.fee(DRAFT, "port") == 700
    assert "email" not in errand.shown()


@pytest.mark.parametrize(("side", "fee"), [("document", 58), ("draft", 57)])
def test_a_conflict_stops_until_a_side_is_preferred(errand, side, fee):
    with errand.send() as colleague:
        colleague.replace("$0.55", "$0.58")
    errand.desk.edit(DRAFT, "$0.55", "$0.57")
    said = errand.refusal()
    assert "as it was sent: $0.55 in the document: $0.58 in the draft now: $0.57" in said
    assert "both have changed" in errand.take_back("--prefer", side)
    assert errand.desk.fee(DRAFT) == fee


def test_comments_are_listed_with_their_citations(errand):
    with errand.send() as colleague:
        colleague.comment("Invoices", "Is a courier needed?")
    said = errand.take_back()
    assert "Is a courier needed?" in said and "Rule 7(c)" in said


def test_a_file_that_libreoffice_has_saved_still_merges(errand, tmp_path):
    with errand.send() as colleague:
        colleague.replace(" or email")
    errand.path.write_bytes(converted(errand.path.read_bytes(), tmp_path, "docx"))
    errand.desk.edit(DRAFT, "$0.55", "$0.57")
    errand.take_back()
    assert errand.desk.fee(DRAFT) == 57 and "email" not in errand.shown()


def test_a_file_with_no_record_of_what_was_sent_says_so(errand):
    with errand.send() as colleague:
        colleague.replace(" or email")
        colleague.parts = {name: part for name, part in colleague.parts.items() if "customXml" not in name}
    assert "does not record what was sent" in errand.take_back()
    assert "email" not in errand.shown()


def test_a_format_1_draft_takes_edits(errand):
    errand.desk.book(FEES, format=1, settings="").filing(DRAFT, CHANGES, format=1)
    with errand.send() as colleague:
        colleague.replace("$0.55", "$0.58")
        colleague.replace(" or email")
    errand.take_back()
    assert errand.desk.fee(DRAFT) == 58 and "email" not in errand.shown()


def test_a_cell_of_a_table_reaches_the_logic(schedule):
    with schedule.send() as colleague:
        colleague.replace("$3.50", "$3.75")
    assert "the table `amounts`" in schedule.take_back()
    assert "$3.75" in schedule.shown("Options 3, Section 20(a)")


def test_edits_to_a_whole_fee_schedule(schedule):
    with schedule.send_rulebook() as colleague:
        colleague.replace("$1.05", "$1.07")
        colleague.replace("1,000", "1,500")
        colleague.replace("21 ports or more", "21 to 50 ports")
        colleague.add_row("21 to 50", "51 ports or more", "$300 per port")
        colleague.replace("0.20%", "0.25%")
    schedule.take_back()
    at = ("--at", schedule.draft)
    taker = ("transaction_fee", "product=non_penny", "role=taker", *at)
    assert schedule.desk.outputs(*taker, "capacity=professional", "contracts=1")["rate"] == "1.07"
    assert schedule.desk.outputs(*taker, "capacity=customer", "contracts=1200")["rate"] == "0.85"
    fifty, more = (schedule.desk.outputs("port_charge", f"ports={n}", *at)["port_fee"] for n in (50, 51))
    assert float(more) - float(fifty) == 300
    assert "second_share: 0.25%" in schedule.desk.read(schedule.draft)


def test_a_row_may_be_deleted(schedule):
    with schedule.send_rulebook() as colleague:
        colleague.delete_row("Tier 4")
    schedule.take_back()
    assert "Tier 4" not in schedule.shown("Options 7, Section 4")


@pytest.mark.parametrize("bundled", ["example", "schedule", "bx"])
@pytest.mark.parametrize("ending", ["docx", "html", "md", "txt", "pdf"])
def test_an_unedited_rulebook_comes_back_as_no_change(desk, tmp_path, bundled, ending):
    desk._cli("init", desk.folder, "--from", bundled)
    desk.ok("show", "-o", tmp_path / f"all.{ending}")
    assert (
        "already has these words" in desk.ok("import", tmp_path / f"all.{ending}", "--filing", "SR-L-9").said
    )


def test_a_renumbered_rule_keeps_its_words_and_its_logic(errand):
    with errand.send() as colleague:
        colleague.replace("Rule 7", "Rule 8")
    assert "Rule 7 becomes Rule 8" in errand.take_back()
    assert "sixty days" in errand.shown("Rule 8(d)") and errand.desk.fee(DRAFT) == 55


def test_a_paragraph_that_each_side_adds_is_a_conflict(errand):
    with errand.send("--full") as colleague:
        colleague.add_paragraph("A dispute", "(e) Refunds take a week.")
    errand.desk.filing(DRAFT, CHANGES + "- {add: Rule 7(e), text: Drills are free.}")
    assert "Drills are free" in errand.refusal()


def test_an_old_figure_that_is_typed_again_stays(errand):
    with errand.send() as colleague:
        colleague.replace("$0.55", "$0.58")
        colleague.replace(" a contract", " a contract (until June, $0.55)")
    errand.take_back()
    assert errand.shown("Rule 7(a)").endswith("$0.58 a contract (until June, $0.55).")


@pytest.mark.parametrize(("typed", "fee"), [("-$0.55", -55), ("($0.55)", -55), ("$1.5 million", 150_000_000)])
def test_a_sign_or_a_scale_is_part_of_the_figure(errand, typed, fee):
    with errand.send() as colleague:
        colleague.replace("$0.55", typed)
    errand.take_back()
    assert errand.desk.fee(DRAFT) == fee


def test_deleting_what_a_reference_names_draws_a_warning(errand):
    with errand.send("--full") as colleague:
        colleague.delete_paragraph("for a port")
    said = errand.desk("import", errand.path, "--onto", DRAFT).said
    assert "Rule 7(d) referred to Rule 7(b)" in said and "the logic of Rule 7(b) is taken out" in said


def test_new_words_in_brackets_are_not_dropped_quietly(errand):
    with errand.send() as colleague:
        colleague.replace(" a contract", " a contract [or a share]")
    said = errand.take_back()
    assert "or a share" in said or "or a share" in errand.shown()


def test_a_cell_is_not_tied_to_a_parameter_that_happens_to_equal_it(schedule):
    with schedule.send_rulebook() as colleague:
        colleague.replace("$0.14 per", "$0.38 per")
    schedule.take_back()
    assert "complex_rate" not in schedule.desk.read(schedule.draft)


def test_a_reworded_qualification_warns_that_its_meaning_stays(schedule):
    with schedule.send_rulebook() as colleague:
        colleague.replace(", or ", ", and ", within="contracts a day")
    assert "what they mean to the logic has not" in schedule.take_back()


def test_a_figure_in_words_and_in_digits_changes_once(errand):
    errand.desk.book(
        '- {add: Rule 7, text: "The cap is {{ cap | words }} ({{ cap }}) a day.", parameters: {cap: 750}}'
    )
    errand.desk.filing(DRAFT, "- {amend: Rule 7, parameters: {cap: 800}}")
    with errand.send() as colleague:
        colleague.replace("eight hundred", "one thousand")
        colleague.replace("800", "1,000")
    assert "`cap` in Rule 7 has changed from 800 to 1,000" in errand.take_back()
    assert errand.shown().endswith("The cap is one thousand (1,000) a day.")
