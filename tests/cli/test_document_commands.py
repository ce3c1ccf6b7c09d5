"""`rulec exhibit`, `show` and `redline`, on the example rulebook."""

import io

import docx
import pytest

import rulec


def add_filing(book, changes, head="filing: SR-EX-2024-009\nstatus: draft", name="new"):
    title = "" if head.startswith("baseline") else "title: A change\n"
    (book / f"filings/{name}.yaml").write_text(
        f"format: 1\n{head}\n{title}changes:\n{changes}", encoding="utf-8"
    )


@pytest.fixture
def exhibit(cli, example):
    return lambda *args: cli("exhibit", *args, "--format", "markdown", "--rules", example)


def test_an_inserted_paragraph_relabels_later_ones_and_their_references(exhibit):
    text = exhibit("SR-EX-2024-002").stdout
    assert "(a) No Change.\n\n<u>(b) A Market Maker pays 12.5% less than the rate in (a).</u>" in text
    assert "[(c)] <u>(d)</u> No fee" in text
    assert "an order that [(b)] <u>(c)</u> does not exempt." in text


def test_a_reference_is_updated_in_another_section(example, exhibit):
    citer = "  - add: Options 9, Section 1\n    text: See {{ cite('Options 7, Section 2(b)') }}.\n"
    add_filing(example, citer, "baseline: 2024-01-03")
    assert "See Options 7, Section [2(b)]<u>2(c)</u>." in exhibit("SR-EX-2024-002").stdout


def test_exhibit_4_shows_the_earlier_filing_as_adopted(exhibit):
    text = exhibit("SR-EX-2024-002", "--exhibit", 4).stdout
    assert "(b) A Market Maker pays [10%] <u>12.5%</u> less" in text
    assert "No Change" not in text.partition("(b) A Market")[2], "the filing relettered (c) and changed (d)"
    assert "(d) No fee" in text


def test_exhibit_4_follows_a_new_paragraph_that_the_amendment_reletters(example, exhibit):
    def added(*texts):
        return "".join(f"  - add: Options 7, Section 2({label})\n    text: {text}\n" for label, text in texts)

    add_filing(example, added(("d", "Fees are final.")))
    head = "filing: SR-EX-2024-009\namendment: 1\nstatus: draft"
    add_filing(example, added(("d", "Disputes go to staff."), ("e", "Fees are final.")), head, "amended")
    text = exhibit("SR-EX-2024-009", "--exhibit", 4).stdout
    assert "<u>(d) Disputes go to staff.</u>\n\n[(d)] <u>(e)</u> Fees are final." in text


def test_exhibit_4_needs_the_filing_before(example, exhibit):
    assert "is not an amendment" in exhibit("SR-EX-2024-001", "--exhibit", 4).stderr
    (example / "filings/SR-EX-2024-002.yaml").unlink()
    result = exhibit("SR-EX-2024-002", "--exhibit", 4)
    assert result.exit_code == 1 and "the original filing, which is not in this rulebook" in result.stderr


def test_full_prints_the_section_and_no_other(exhibit):
    text = exhibit("SR-EX-2024-001", "--full").stdout
    assert "| 50,000 or greater | 3 | $0.4025 |" in text
    assert "No Change" not in text and "Billing" not in text


def test_rewrapping_marks_nothing(example, exhibit):
    text = "    text: |\n      The Exchange sends   each\n      Participant one invoice a month.\n"
    add_filing(example, "  - amend: Options 7, Section 1\n" + text)
    result = exhibit("SR-EX-2024-009")
    assert result.stdout.endswith("No Change.\n") and "changes no words" in result.stderr


def test_a_reference_left_to_a_repealed_provision_is_reported(example, exhibit):
    add_filing(example, "  - repeal: Options 7, Section 2(b)\n")
    result = exhibit("SR-EX-2024-009")
    assert "[(b) Notwithstanding (a)," in result.stdout
    assert "still refers to Options 7, Section 2(b)" in result.stderr


def test_a_section_that_moves_is_printed_whole_in_both_places(example, exhibit):
    changes = "  - add: Options 8\n    heading: Fees\n  - move: Options 7, Section 2\n    to: Options 8, Section 1\n"
    add_filing(example, changes)
    text = exhibit("SR-EX-2024-009").stdout
    assert "| [50,000 or greater] |" in text and "| <u>50,000 or greater</u> |" in text


def test_unchanged_numbered_rules_are_omitted_matter(example, exhibit):
    rules = "".join(f"  - add: '{n}'\n    heading: Halts\n    text: Old text.\n" for n in (4110, 4120))
    add_filing(example, rules, "baseline: 2024-01-03", "rules")
    add_filing(example, "  - amend: '4120'\n    text: New text.\n")
    text = exhibit("SR-EX-2024-009").stdout
    assert "## 4120 Halts" in text and "4110" not in text


def test_insertions_show_in_a_pipe(cli, example):
    assert (
        "[five hundred (500)] __seven hundred fifty (750)__"
        in cli("exhibit", "SR-EX-2024-001", "--rules", example).stdout
    )


@pytest.mark.parametrize("command", [("exhibit", "SR-EX-2024-001"), ("show",)])
@pytest.mark.parametrize(("name", "start"), [("a.DOCX", b"PK"), ("a.pdf", b"%PDF"), ("a.html", b"<!doctype")])
def test_the_extension_picks_the_format(cli, example, tmp_path, command, name, start):
    assert cli(*command, "-o", tmp_path / name, "--rules", example).exit_code == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    "args", [("-o", "a.rtf"), ("-o", "a.docx", "--format", "pdf"), ("--track-changes",), ("--first-page", 0)]
)
def test_a_wrong_command_line(cli, example, tmp_path, monkeypatch, args):
    monkeypatch.chdir(tmp_path)
    assert cli("exhibit", "SR-EX-2024-001", *args, "--rules", example).exit_code == 2


def test_a_rule_file_is_never_overwritten(example, exhibit, tmp_path):
    rule_file = example / "rulebook.yaml"
    before = rule_file.read_bytes()
    (tmp_path / "link.md").symlink_to(rule_file)
    for output in (rule_file, tmp_path / "link.md"):
        assert exhibit("SR-EX-2024-001", "-o", output).exit_code == 1
    assert rule_file.read_bytes() == before


def test_show_prints_one_provision_under_its_headings(cli, example):
    text = cli("show", "Section", "2(c)", "--at", "2024-02-01", "--rules", example).stdout
    assert "Options 7 Pricing Schedule\n\nSection 2 Execution Fees\n\n(c) No fee" in text
    assert "five hundred (500)" in text and "Customer" not in text


def test_an_export_of_proposed_text_says_so(example):
    word = docx.Document(io.BytesIO(rulec.load(example).at("SR-EX-2024-002").show(format="docx")))
    assert "not in force" in word.paragraphs[0].text


def test_readings_are_on_the_screen_but_not_in_an_export(cli, example):
    reading = "    readings:\n      - reading: A month is a calendar month.\n        reason: It is usual.\n"
    add_filing(example, "  - amend: Options 7, Section 1\n" + reading)
    show = ("show", "--at", "SR-EX-2024-009", "--rules", example)
    assert "Reading: A month is a calendar month." in cli(*show).stdout
    assert "calendar month" not in cli(*show, "--format", "text").stdout


def test_redline_compares_documents_of_different_kinds(cli, tmp_path):
    old, new = tmp_path / "old.txt", tmp_path / "new.html"
    old.write_text("(a) Orders rest on the book.\n\n(b) Fees are due monthly.\n")
    new.write_text("<p>(a) Orders rest on the book.<p>(b) Quotes expire daily.<p>(c) Fees are due monthly.")
    ending = "__(b) Quotes expire daily.__\n\n[(b)] __(c)__ Fees are due monthly.\n"
    assert cli("redline", old, new).stdout.endswith("(a) Orders rest on the book.\n\n" + ending)
    assert "(a) No Change." in cli("redline", old, new, "--changes-only").stdout
    assert "same words" in cli("redline", old, old).stderr
    assert cli("redline", old, new, "-o", old).exit_code == 1
    assert cli("redline", old, tmp_path / "absent.txt").exit_code == 1
