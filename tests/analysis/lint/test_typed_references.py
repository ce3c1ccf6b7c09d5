"""A reference in plain words is reported, from anywhere, once what it meant has moved or gone."""

import pytest

from helpers.desk import FEES, QUICK, RELETTER, effective

SECTIONS = """
- {add: Options 3, provisions: {Section 20: {provisions: {(a): Errors are reviewed., (b): Rulings are final.}}}}
- {add: Options 8, heading: Review}
"""
MOVE = '- {move: "Options 3, Section 20", to: "Options 8, Section 1"}'


@pytest.mark.parametrize("head", ["status: draft", QUICK])
@pytest.mark.parametrize(
    ("keys", "change", "fate"),
    [
        (
            'text: "Keep each ruling made under Options 3, Section 20(a)."',
            MOVE,
            "is now Options 8, Section 1(a)",
        ),
        ('text: "See Options 3, Section 20."', MOVE, "is now Options 8, Section 1"),
        ("text: See paragraph (b) of Section 20 of Options 3.", MOVE, "is now Options 8, Section 1(b)"),
        ("heading: Fees under Rule 7(c)", RELETTER, "is now Rule 7(d)"),
        ("text: See Rule 7(a) and (b).", RELETTER, "is now Rule 7(c)"),
        ("text: See Rules 6 and 7(c).", RELETTER, "is now Rule 7(d)"),
        ("text: See Rules 7(c) and 8(a).", RELETTER, "is now Rule 7(d)"),
        ('text: "See Rule 7, paragraph (c)."', RELETTER, "is now Rule 7(d)"),
        ("text: See Rule 7 (c) under Exchange policy.", RELETTER, "is now Rule 7(d)"),
        ("text: See Rule 7(c) of the Exchange's Rules.", RELETTER, "is now Rule 7(d)"),
        ("text: See Rule 7 for the fees.", "- repeal: Rule 7", "has been repealed"),
        ('text: "| Fee | Rule 7(d) |"', "- repeal: Rule 7(d)", "has been repealed"),
    ],
)
def test_a_reference_that_has_lost_its_target(desk, head, keys, change, fate):
    desk.book(FEES + SECTIONS + f"- {{add: Options 9, {keys}}}", format=1)
    assert not desk.findings()
    desk.filing("SR-L-1", change, head, format=1)
    (finding,) = desk.findings()
    assert finding["code"] in ("stale-reference", "missing-reference") and finding["message"].endswith(fate)


def test_it_stays_reported_until_the_reference_itself_is_retyped(desk):
    desk.book(FEES + "- {add: Rule 8, text: See Rule 7(c) today.}")
    desk.filing("SR-L-1", RELETTER, QUICK)
    desk.filing("SR-L-2", "- {amend: Rule 8, text: See Rule 7(c) tomorrow.}", effective("2025-04-01"))
    assert desk.codes() == ["stale-reference"]
    desk.edit("SR-L-2", "7(c)", "7(d)")
    assert not desk.findings()


@pytest.mark.parametrize("words", ["FINRA Rule 7(c)", "Rule 7(c) under the Act", "paragraph (c) of the Plan"])
def test_another_bodys_rule_is_left_alone(desk, words):
    desk.book(FEES + f"- {{add: Rule 8, text: See {words}.}}")
    desk.filing("SR-L-1", RELETTER)
    assert not desk.findings()
