import pytest
from lsprotocol import types
from markdown_it import MarkdownIt

from helpers.editor import CAP, HEAD, pointing
from rulec.source.folder import bundled


@pytest.fixture
def baseline(example):
    return example / "filings/baseline.yaml"


@pytest.fixture
def pending(example):
    return example / "filings/SR-EX-2024-002-A1.yaml"


def read(markdown):
    """The words that a hover shows, after its title."""
    inline = [
        token
        for block in MarkdownIt().enable("strikethrough").parse(markdown)
        for token in block.children or ()
    ]
    assert {token.type for token in inline} <= {"text", "strong_open", "strong_close"}
    return " ".join(token.content for token in inline if token.content)


def test_a_value_is_that_of_the_filing_being_edited(editor, baseline, draft):
    assert "cap = 500 (parameter, a whole number)" in read(
        editor.hover(baseline, pointing(baseline, "contracts, ¦cap"))
    )
    text = (
        CAP.replace("changes:", "purpose: From {{ before.cap }} to {{ after.cap }}.\nchanges:")
        + "    parameters: {cap: 600}\n"
    )
    assert "cap = 600" in editor.hover(draft, text.replace("{cap", "{¦cap"))
    assert "cap = 750" in editor.hover(draft, text.replace("before.", "before.¦"))
    assert "cap = 600" in editor.hover(draft, text.replace("after.", "after.¦"))


def test_a_rule_is_told_in_english_with_its_exceptions(editor, baseline):
    words = read(editor.hover(baseline, pointing(baseline, "(¦rate *")))
    assert "rate (rule, an amount of money)" in words
    assert "gives way to “Options 7, Section 2(b)”" in words
    assert "is $0 when" in words


def test_a_citation_shows_the_text_that_its_labels_meant(editor, pending):
    assert "a Customer pays no fee" in editor.hover(
        pending, pointing(pending, "move: Options 7, Section 2(¦b)")
    )
    assert "pays 12.5% less" in editor.hover(pending, pointing(pending, "add: ¦Options"))
    assert "50,000 or greater | 3 | $0.4025" in read(editor.hover(pending, pointing(pending, 'cite("(¦a)')))


def test_a_change_in_brackets_is_read_like_any_other(editor, draft):
    text = HEAD + '  - {amend: "Options 7, Section 2(c)",\n    parameters: {¦cap: 600}}\n'
    assert "cap = 600" in editor.hover(draft, text)


def test_a_key_and_a_file_number(editor, draft):
    assert "Figures that the text prints" in editor.hover(draft, CAP + "    para¦meters: [")
    assert "Raise the per-order fee cap" in editor.hover(draft, "after: SR-EX-¦2024-001\n")
    assert editor.definitions(draft, "after: SR-EX-¦2024-001\n") == [("SR-EX-2024-001", 3, "SR-EX-2024-001")]


def test_a_users_words_stay_words(editor, draft):
    words = "1. *a* _b_ [c](http://d) ![e](f) <img src=x> `g` ~~h~~ &amp; $(zap) # i"
    text = f"{HEAD}  - add: ¦Options 7, Section 3\n    text: '{words}'\n"
    assert read(editor.hover(draft, text)).endswith(words)


def test_broken_text_is_answered_from_the_last_good_state_and_says_so(editor, draft):
    sound = CAP + "    parameters: {¦cap: 600}\n"
    assert "out of date" not in editor.hover(draft, sound)
    broken = "# One.\n# Two.\n" + sound.replace("600}", "[7")
    assert "cap = 600" in editor.hover(draft, broken) and "out of date" in editor.hover(draft, broken)
    assert editor.definitions(draft, broken) == [("SR-EX-2025-001", 8, "cap")]


@pytest.mark.parametrize(
    "lines",
    [
        "rules: {charged: sum(¦cap for each cap in 1 to 3)}",
        "rules:\n      f(cap as integer): ¦cap",
        "rules:\n      f: order.¦cap",
        'rules:\n      f: refuse "the ¦cap"',
        "rules:\n      f: record(¦cap = 1)",
        "text: The ¦cap is {{ cap }}.",
        "text: A {% raw %}{{ ¦cap }}{% endraw %}",
    ],
)
def test_a_word_that_only_looks_like_a_name_is_left_alone(editor, draft, lines):
    assert editor.hover(draft, f"{CAP}    {lines}\n") is None


def test_a_definition_is_the_one_in_force_at_the_filing(editor, baseline, draft):
    assert editor.definitions(draft, CAP + "    text: At most {{ ¦cap }}.\n") == [
        ("SR-EX-2024-001", 12, "cap")
    ]
    assert editor.definitions(baseline, pointing(baseline, "contracts, ¦cap")) == [("baseline", 62, "cap")]


def test_definitions_of_each_kind(editor, pending, baseline):
    def found(path, words):
        return editor.definitions(path, pointing(path, words))

    assert found(pending, "¦standard_rate") == [("baseline", 34, "standard_rate")]
    assert found(pending, "is ¦market_maker") == [("baseline", 17, "market_maker")]
    assert found(pending, "notwithstanding: ¦(a)") == [("baseline", 25, "(a)")]
    assert found(baseline, "decision: ¦execution_fee") == [("baseline", 22, "execution_fee")]
    assert found(baseline, "tier: 3, ¦fee") == [("baseline", 42, "fee")]
    assert [place[:2] for place in found(pending, " ¦rate: ")] == [
        ("baseline", 40),
        ("SR-EX-2024-002-A1", 20),
        ("baseline", 54),
    ]


def test_references_cross_filings_and_keep_to_their_scope(editor, baseline, draft):
    editor.put(
        draft,
        HEAD
        + "  - add: Options 7, Section 3\n    scope: other\n    parameters: {cap: 1}\n    text: A {{ cap }}\n      and {{ fees.cap }}.\n",
    )
    text = pointing(baseline, "contracts, ¦cap")
    uses = [("SR-EX-2025-001", 9), ("baseline", 58), ("baseline", 58), ("baseline", 64)]
    assert [place[:2] for place in editor.references(baseline, text, declarations=False)] == uses
    assert ("SR-EX-2024-001", 12, "cap") in editor.references(baseline, text)


def test_references_to_a_provision_follow_its_labels(editor, baseline):
    found = editor.references(baseline, pointing(baseline, "  ¦(c):"))
    assert [words for file, _, words in found if file == "SR-EX-2024-002-A1"] == [
        "Options 7, Section 2(c)",
        "Options 7, Section 2(d)",
    ]
    assert ("SR-EX-2024-001", 10, "Options 7, Section 2(c)") in found


def test_the_outline_and_its_search(editor, baseline):
    editor.put(baseline, baseline.read_text() + "  - amend: [")
    params = types.DocumentSymbolParams(editor.document(baseline))
    added, _ = editor.request(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, params)
    assert (added.name, added.detail) == ("add Options 7", "Pricing Schedule")
    assert [symbol.name for symbol in added.children[1].children[-1].children] == ["cap", "charged"]
    found = editor.request(types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams("DISC"))
    own = [symbol.location for symbol in found if symbol.location.uri.startswith(baseline.parent.as_uri())]
    assert editor.places(own) == [("SR-EX-2024-002-A1", 18, "discount"), ("SR-EX-2024-002", 17, "discount")]


@pytest.mark.parametrize(
    ("file", "page"),
    [
        ("filings/SR-EX-2024-002.yaml", "/filings/SR-EX-2024-002-original"),
        ("filings/baseline.yaml", "/rules?at=2024-01-02"),
        ("rulebook.yaml", "/"),
    ],
)
def test_the_workbenchs_page(editor, example, file, page):
    editor.put(example / file)
    params = types.ExecuteCommandParams("rulec.workbenchPage", [(example / file).as_uri()])
    assert editor.request(types.WORKSPACE_EXECUTE_COMMAND, params) == {"folder": str(example), "page": page}


def test_a_repealed_name_is_shown_as_it_was(editor, draft):
    text = CAP + "    text: None.\n    parameters: {¦cap: repealed}\n    rules: {charged: contracts}\n"
    assert "cap = 750" in editor.hover(draft, text) and "Before SR-EX-2025-001" in editor.hover(draft, text)


def test_a_definition_is_found_among_the_baselines_of_one_day(editor):
    filing = bundled("bx") / "filings/SR-BX-2015-034.yaml"
    ((file, _, words),) = editor.definitions(filing, pointing(filing, "amend: ¦"))
    assert (file, words) == ("baseline-order-price-protection", "(a)")
