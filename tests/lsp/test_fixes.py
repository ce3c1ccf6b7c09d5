import pickle
import re

import pytest

from helpers.editor import CAP, HEAD
from rulec_runtime.phrasing import did_you_mean

EXAMPLE = CAP + "    examples:\n      - decision: execution_fee\n"
OTHER_SCOPE = HEAD + "  - add: Options 7, Section 3\n    scope: other\n"


@pytest.mark.parametrize(
    ("text", "slip", "meant"),
    [
        (CAP + "    paramters: {cap: 600}\n", "paramters", "parameters"),
        (CAP.replace("amend", "ammend"), "ammend", "amend"),
        (CAP.replace("draft", "drfat"), "drfat", "draft"),
        (
            CAP + "    rules:\n      charged: >\n        1 +\n        min(contarcts, cap)\n",
            "contarcts",
            "contracts",
        ),
        (CAP + "    rules:\n      charged: cap when capacity is frim\n", "frim", "firm"),
        (CAP + "    text: At most {{ cap | wrods }}.\n", "wrods", "words"),
        (CAP + "    parameters: {caps: 600}\n", "caps", "cap"),
        (EXAMPLE + "        given: {capacity: frim}\n        expect: {tier: 1}\n", "frim", "firm"),
        (CAP.replace("Section", "Secton"), "Options 7, Secton 2(c)", "Options 7, Section 2(c)"),
        (CAP.replace("Options 7, ", ""), "Section 2(c)", "Options 7, Section 2(c)"),
        (CAP + '    text: See {{ cite("Secion 1") }}.\n', "Secion 1", "Section 1"),
        (OTHER_SCOPE + "    text: Up to {{ cap }}.\n", "cap", "fees.cap"),
    ],
)
def test_a_slip_is_corrected(editor, draft, text, slip, meant):
    editor.faults(draft, CAP + "    parameters: {cap: 600}\n")
    assert editor.fixes(draft, text)[f"Change to {meant}"] == text.replace(slip, meant)


@pytest.mark.parametrize(
    "citation", ["Options 7, Section 2(z)", "Options 7, Section 9(c)", "Options 8, Section 2(c)"]
)
def test_no_number_or_letter_is_guessed(editor, draft, citation):
    assert editor.fixes(draft, f"{HEAD}  - repeal: {citation}\n") == {}
    assert "unknown-citation" in editor.codes(draft)


def test_a_newer_key_offers_format_2(editor, draft):
    text = CAP + "    expires: 2099-01-01\n"
    assert editor.fixes(draft, text.replace("format: 2", "format: 1")) == {
        "Change this file to format 2": text
    }


NEW = HEAD + "  - add: Options 7, Section 2(d)\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("logic-without-text", CAP + "    rules:\n      charged: contracts + cap  # Why.\n"),
        ("logic-without-text", CAP + "    acknowledge:\n      unused-name: So.\n    rules: {charged: cap}"),
        ("logic-without-text", CAP + "    acknowledge: {unused-name: So.}\n    rules: {charged: cap}\n"),
        ("logic-without-text", HEAD + '  - {amend: "Options 7, Section 2(c)", rules: {charged: cap}}\n'),
        ("missing-reference", NEW + "    provisions:\n      (1): See\n        paragraph (z) of this Section.\n"),
        ("missing-reference", NEW + "    provisions:\n      (1):\n        text: >\n          See paragraph (z) of this Section.\n      (2): More.\n"),
        ("retroactive", CAP.replace("status: draft", "status: pending\nfiled: 2025-02-03\noperative: 2025-01-02") + "    parameters: {cap: 9}\n"),
    ],
)  # fmt: skip
def test_a_warning_is_acknowledged_only_once_a_reason_is_given(editor, draft, code, text, line_end):
    fixed = editor.fixes(draft, text.replace("\n", line_end))[f"Acknowledge {code}, and give a reason"]
    assert set(re.findall("\r?\n", fixed)) == {line_end}
    assert "needs a reason" in " ".join(found.message for found in editor.faults(draft, fixed))
    left = editor.faults(draft, fixed.replace(f"{code}: ", f"{code}: It is meant."))
    assert not [found for found in left if found.code == code or found.severity == 1]


def test_a_suggestion_survives_the_cache():
    suggestion = pickle.loads(pickle.dumps(did_you_mean("Capp", ["cap"])))
    assert (suggestion, suggestion.typed, suggestion.meant) == ("did you mean `cap`?", "Capp", "cap")
