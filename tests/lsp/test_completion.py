import pytest

from helpers.editor import CAP, HEAD, pointing

RULE = CAP + "    rules:\n      charged: "
EXAMPLE = CAP + "    examples:\n      - decision: execution_fee\n"


@pytest.mark.parametrize(
    ("text", "offered", "withheld"),
    [
        ("¦", "format filing baseline", "amend"),
        ("format: 2\nfiling: X\nst¦", "status purpose", "format baseline"),
        ("format: 1\nfiling: X\n¦", "status", "purpose"),
        ("format: 1\nstatus: ¦", "draft withdrawn", "suspended"),
        (HEAD + "  - ¦", "add amend repeal move", "text"),
        (CAP + "    ¦\n    text: [unclosed", "parameters rules", "amend provisions text"),
        (HEAD + "- add: Rule 1\n  provisions:\n    (a):\n      he¦", "heading provisions", "add"),
        (CAP + "    tables:\n      rates: {ed¦", "edits when", "text"),
        (CAP + "    acknowledge:\n      text-w¦", "text-without-logic", "text"),
        (CAP + "    parameters: {¦", "cap", "rate"),
        (RULE + "min(con¦", "contracts cap rate customer round_up", "discount rates text"),
        (RULE + ">\n        sum(lot for each lot in\n        ¦", "lot contracts", "text"),
        (RULE + "fees.¦", "cap", "min"),
        (CAP + "    parameters: {floor: 5}\n    rules:\n      charged: (fl¦", "floor", "text"),
        (CAP + "    text: At most {{ ¦", "cap rates cite", "contracts min"),
        (CAP + "    text: At most {{ cap | ¦ }}", "words", "cap"),
        (CAP + '    text: So {{ decide("¦', "execution_fee", "cap"),
        (CAP + "    inputs:\n      size: ¦", "money integer", "cap"),
        (EXAMPLE + "        given: {contracts: 1, ¦", "capacity", "contracts fee"),
        (EXAMPLE + "        given: {capacity: ¦}", "firm", "yes"),
        (EXAMPLE + "        expect:\n          ¦", "fee tier", "capacity"),
        ("format: 2\nprevails_over: [SR-¦", "SR-EX-2024-001 SR-EX-2024-002", "cap"),
    ],
)
def test_what_is_offered(editor, draft, text, offered, withheld):
    labels = set(editor.completions(draft, text))
    assert labels >= set(offered.split())
    assert labels.isdisjoint(withheld.split())


@pytest.mark.parametrize(
    "text", [CAP + "    text: A {{ cap }} ca¦", CAP + "    # ca¦", RULE + "$0.¦", RULE + 'refuse "the ca¦']
)
def test_nothing_is_offered_in_plain_words_or_figures(editor, draft, text):
    assert editor.completions(draft, text) == {}


@pytest.mark.parametrize(
    ("text", "label", "result"),
    [
        ("    para¦", "parameters", "    parameters: "),
        ("    pa¦ra: {}", "parameters", "    parameters: {}"),
        ("    text: 😀 {{ c¦ }}", "cap", "    text: 😀 {{ cap }}"),
        ('    text: See {{ cite("(¦)") }}.', "(a)", '    text: See {{ cite("(a)") }}.'),
        ("    text: See {{ cite(“Sec¦”) }}.", "Section 1", "    text: See {{ cite(“Section 1”) }}."),
        (
            "    notwithstanding: [Opt¦]",
            "Options 7, Section 2(a)",
            '    notwithstanding: ["Options 7, Section 2(a)"]',
        ),
        ("  - repeal: Options 7, Sec¦", "Options 7, Section 1", "  - repeal: Options 7, Section 1"),
        (
            "  - add: Options 7, Section 2(x)\n    after: ¦",
            "(b)",
            "  - add: Options 7, Section 2(x)\n    after: (b)",
        ),
    ],
)
def test_an_offer_replaces_what_was_typed(editor, draft, text, label, result):
    assert editor.completions(draft, CAP + text)[label] == CAP + result


def test_the_choices_of_the_compared_input_come_first(editor, draft):
    assert list(editor.completions(draft, RULE + "0 when capacity is ¦"))[:3] == [
        "customer",
        "firm",
        "market_maker",
    ]


def test_old_labels_are_for_targets_and_new_ones_for_text(editor, example):
    pending = example / "filings/SR-EX-2024-002-A1.yaml"
    editor.faults(pending)
    assert "Options 7, Section 2(d)" not in editor.completions(pending, pointing(pending, "move: ¦"))
    assert "(d)" in editor.completions(pending, pointing(pending, 'cite("¦'))


def test_the_settings_have_their_own_keys(editor, example):
    assert "calendar" in editor.completions(example / "rulebook.yaml", "format: 2\n¦")
