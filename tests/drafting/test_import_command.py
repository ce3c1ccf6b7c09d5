"""`rulec import`, from a document to rules that print its words."""

import shutil
from pathlib import Path

import pytest
from hypothesis import given, settings

import rulec
from helpers.books import inner
from helpers.documents import LEGEND, paragraph, plain, printed, printed_blocks, word
from helpers.random_documents import TEXT_PIECES, documents, shape, versions
from rulec.document.marked import Document, Front
from rulec.formats.export import export
from rulec.formats.writing.front_matter import ExportOptions
from rulec.redlining.passages import mark

DRAFT = "SR-EX-2025-001"
ORDER = {"capacity": "customer", "contracts": 900, "monthly_volume": 1}
CAP = "An order pays for at most {} contracts, whether or not paragraph (b) applies."


def test_outside_a_rulebook_it_makes_one(outside, ok, cli, document):
    source = document("Acme Exchange LLC\n\nAcme Rules\n\nSection 1. Fees\n\n(a) Pay.", "Fee Rules.txt")
    assert "Acme Exchange LLC" in ok("import", source).stderr
    book = rulec.load("Fee-Rules-rules")
    assert (book.exchange, book.title) == ("Acme Exchange LLC", "Acme Rules")
    assert printed_blocks("Section 1(a)", folder=book.path) == ("Pay.",)
    assert cli("import", source).exit_code == 1


def test_it_can_print_or_write_one_file(outside, ok, document, contents):
    source = document("Section 1. Fees\n\n(a) Pay.")
    text = ok("import", source, "-o", "-").stdout
    assert "- add: Section 1" in text and not contents()
    ok("import", source, "-o", "one.yaml")
    assert list(contents()) == [Path("one.yaml")]
    assert Path("one.yaml").read_text().split("\n")[1:] == text.split("\n")[1:]


def test_text_that_looks_like_jinja_or_yaml_stays_text(outside, ok):
    texts = ["Pay {{ fee }} {% if x %} {# y #} {{{ z: 1 #2 {", "| not | a table |", "> 5 & 'so' \\n"]
    Path("a.docx").write_bytes(
        word("".join(paragraph(text.replace("&", "&amp;")) for text in ["(a) A", *texts]))
    )
    ok("import", "a.docx", "-o", "book")
    assert [text.strip("\u2060") for text in printed_blocks("(a)", folder="book")] == ["A", *texts]


def test_a_marked_exhibit_gives_a_baseline_and_a_filing(outside, ok):
    old, new = versions(3, own_brackets=True)
    front = Front("exhibit", "Acme", "Rules", file_number=DRAFT)
    Path("a.docx").write_bytes(export(Document(front, mark(old, new, "all")), ExportOptions("docx")))
    ok("import", "a.docx", "-o", "book", "--date", "2020-01-02")
    assert shape(printed("Options 7", "2020-01-02", "book")) == shape(old.children[0])
    assert shape(printed("Options 7", DRAFT, "book")) == shape(new.children[0])
    assert [edit.verb for edit in inner(rulec.load("book")).applied(DRAFT).edits].count("move") == 3


def test_an_exhibit_of_extracts_leaves_the_rest_of_the_rulebook_alone(inside, ok, document):
    text = "Section 2 Execution Fees\n\n(a) – (b) No Change.\n\n<u>(c) A late fee is $5.</u>\n\n[(c)] <u>(d)</u> "
    old_cap = printed_blocks("Section 2(c)")[0]
    ok("import", document(LEGEND + text + old_cap), "--filing", DRAFT)
    assert not list(Path("filings").glob("baseline?*.yaml"))
    assert printed_blocks("Section 2(d)", DRAFT) == (old_cap,)
    assert rulec.load().at(DRAFT).evaluate("execution_fee", ORDER | {"routed": True})["fee"] == 375


def test_clean_new_text_is_matched_by_its_words_so_logic_follows_its_paragraph(inside, ok, document):
    _, exempt, cap = (child.blocks[0].plain for child in printed("Section 2").children)
    first = printed_blocks("Section 2(a)")[0]
    text = f"(a) {first}\n\n* * *\n\n(b) Late bills bear interest.\n\n(c) {exempt}\n\n(d) {cap.replace('(b)', '(c)')}"
    ok("import", document(text), "--under", "Section 2", "--filing", DRAFT)
    assert sorted(
        (edit.verb, edit.change.target.text[-3:]) for edit in inner(rulec.load()).applied(DRAFT).edits
    ) == [
        ("add", "(b)"),
        ("move", "(b)"),
        ("move", "(c)"),
    ]


def test_a_paragraph_missing_from_clean_new_text_is_repealed_aloud(outside, ok, document):
    ok("import", document("Section 1 Fees\n\n(a) Members pay monthly.\n\n(b) Bills go by post."), "-o", ".")
    result = ok("import", document("Section 1 Fees\n\n(a) Bills go by post.", "new.md"), "--filing", DRAFT)
    assert "lacks Section 1(a)" in result.stderr
    assert "[(b)] <u>(a)</u> Bills go by post." in rulec.load().exhibit(DRAFT, format="markdown")


def test_a_paragraph_after_a_no_change_is_kept(outside, ok, document):
    ok("import", document("(a) No Change.\n\nBut pay soon.\n\n(b) Pay."), "-o", ".")
    assert printed_blocks("(a)") == ("But pay soon.",)


def test_a_baseline_can_be_imported_again_under_a_draft(outside, ok, cli, document):
    ok("import", document("Section 1 Fees\n\n(a) Pey.\n\n(b) Soon."), "-o", ".")
    ok("new", DRAFT, "--amend", "Section 1(b)")
    corrected = document("Section 1 Fees\n\n(a) Pay.\n\n(b) Soon.")
    assert "--force" in cli("import", corrected).stderr
    ok("import", corrected, "--force")
    assert printed_blocks("Section 1(a)", DRAFT) == ("Pay.",)


def test_later_imports_may_build_on_earlier_ones_of_the_same_day(outside, ok, document):
    ok("init", "--exchange", "Acme")
    for name, number in (("z", 1), ("m", 3), ("a", 2)):
        ok("import", document(f"Chapter I Fees\n\nSection {number} Dues\n\nPay {name}.", f"{name}.txt"))
    assert [tuple(plain(child.blocks)) for child in printed("Chapter I").children] == [
        ("Pay z.",),
        ("Pay a.",),
        ("Pay m.",),
    ]


def test_labels_out_of_their_natural_order_keep_the_documents(outside, ok, document):
    ok(
        "import",
        document(f"{LEGEND}Rule 1 A\n\nOne.\n\n<u>Rule 9 B</u>\n\n<u>Two.</u>\n\nRule 2 C\n\nThree."),
        "-o",
        ".",
    )
    snapshot = inner(rulec.load().at("SR-DRAFT")).snapshot
    assert [rule.label for rule in snapshot.children(snapshot[""])] == ["Rule 1", "Rule 9", "Rule 2"]


def test_references_follow_a_later_relettering_unless_they_are_to_another_rule(outside, ok, document):
    text = "Section 1 Fees\n\n(a) See paragraph (b), and paragraph (b) of Rule 9.\n\n(b) Pay."
    ok("import", document(text), "-o", ".")
    ok("new", DRAFT, "--add", "Section 1(b)")
    assert printed_blocks("Section 1(a)", DRAFT) == ("See paragraph (c), and paragraph (b) of Rule 9.",)


def test_official_words_keep_the_logic_and_print_its_figures(inside, ok, document):
    ok("import", document("(c) " + CAP.format("seven hundred fifty (750)")), "--under", "Section 2")
    ok("new", DRAFT, "--amend", "Section 2(c)")
    path = Path("filings", f"{DRAFT}.yaml")
    path.write_text(path.read_text().replace("cap: 750", "cap: 60"))
    assert printed_blocks("Section 2(c)", DRAFT) == (CAP.format("sixty (60)"),)


def test_figures_with_no_partner_are_listed_on_both_sides(inside, ok, document):
    result = ok("import", document("(c) " + CAP.format("700")), "--under", "Section 2")
    assert "in the document but not in the logic: 700 " in result.stderr
    assert "in the logic but not in the document: “seven hundred fifty” (`cap`)" in result.stderr
    assert rulec.load().at().evaluate("execution_fee", ORDER | {"routed": True})["fee"] == 375


@pytest.mark.parametrize(
    ("typed", "official", "tag"),
    [
        ("$1", "$1.00", "{{ x | round(2) }}"),
        ("$1.00", "$1", "{{ x | short }}"),
        ("50%", "fifty percent (50%)", "{{ x | words }} ({{ x }})"),
        ("50%", "50 percent", "{{ x | number }} percent"),
        ("$0.4025", "$0.40", "$0.40"),
        ("5", "Section 5", "Section 5"),
        ("$1", "$1.50 or $10", "$1.50 or $10"),
        ("1", "one of them", "one of them"),
    ],
)
def test_a_figure_is_bound_only_to_what_it_equals(inside, ok, document, typed, official, tag):
    Path("filings/x.yaml").write_text(
        f"format: 1\nbaseline: 2024-02-01\nchanges:\n- add: Options 7, Section 3\n  parameters:\n    x: {typed}\n"
    )
    assert f"Pay {tag} now." in ok("import", document(f"Section 3\n\nPay {official} now."), "-o", "-").stdout


@pytest.mark.parametrize(("rate", "is_bound"), [("$0.45", True), ("$0.46", False)])
def test_a_table_is_bound_only_if_every_cell_agrees(inside, ok, document, rate, is_bound):
    rows = f"less than 10,000\t1\t$0.50\n10,000 to less than 50,000\t2\t{rate}\n50,000 or greater\t3\t$0.4025"
    source = document(f"(a) The rates are:\n\nMonthly Volume\tTier\tRate\n{rows}", "a.txt")
    result = ok("import", source, "--under", "Section 2", "-o", "-")
    assert ("{{ rates }}" in result.stdout, "lacks “$0.46”" in result.stderr) == (is_bound, not is_bound)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_onto_rewrites_only_the_words_and_only_when_told(inside, ok, cli, document, contents, encoding):
    baseline = Path("filings/baseline.yaml")
    original = baseline.read_text().replace("      Section 2:", "      # Mine.\n      Section 2:")
    baseline.write_text(original, encoding=encoding, newline="\r\n")
    before = contents()
    args = [
        "import",
        document("Section 1. Invoices\n\nBills go monthly.\n\n(a) By post."),
        "--onto",
        "2024-01-02",
    ]
    assert "--force" in cli(*args).stderr
    assert contents() == before
    ok(*args, "--force")
    expected = original.replace("Billing", "Invoices").replace(
        "text: The Exchange sends each Participant one invoice a month.",
        "text: >\n          Bills go monthly.",
    )
    assert baseline.read_text(encoding=encoding).startswith(expected)
    assert printed_blocks("Section 1(a)", "2024-01-02") == ("By post.",)


def test_onto_a_pending_filing_cites_by_each_files_own_labels(inside, ok, document):
    text = "(b) Market Makers get 12.5% off.\n\n(d) " + CAP.format("750").replace("(b)", "(c)")
    ok("import", document(text), "--under", "Section 2", "--onto", "SR-EX-2024-002", "--force")
    assert printed_blocks("Section 2(b)", "SR-EX-2024-002") == ("Market Makers get 12.5% off.",)
    assert printed_blocks("Section 2(d)", "SR-EX-2024-002") == (CAP.format("750").replace("(b)", "(c)"),)
    assert printed_blocks("Section 2(c)")[0].startswith("No fee is charged")


def test_nothing_is_written_that_would_break_the_rulebook(inside, cli, document, contents):
    before = contents()
    text = f"{LEGEND}Section 2 Execution Fees\n\n[(a) Each pays.]\n\n(b) – (c) No Change."
    result = cli("import", document(text))
    assert (result.exit_code, contents()) == (1, before)
    assert "nothing was written" in result.stderr
    assert "--under" in cli("import", document("(a) Of which rule?")).stderr


@settings(max_examples=60)
@given(text=documents(TEXT_PIECES))
def test_any_document_becomes_a_rulebook_that_loads(outside, cli, document, text):
    shutil.rmtree("book", ignore_errors=True)
    result = cli("import", document(text), "-o", "book")
    if result.exit_code:
        assert "[empty]" in result.stderr, result.stderr
    elif "Wrote" in result.stdout:
        assert rulec.load("book").title
