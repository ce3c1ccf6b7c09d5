"""`rulec rename`."""

import pytest

from helpers.desk import FEES
from rulec.drafting.terms import Renaming


@pytest.mark.parametrize(
    ("old", "new", "text", "renamed"),
    [
        (
            "Member",
            "Associate",
            "A Member tells a Member's clerk.",
            "An Associate tells an Associate's clerk.",
        ),
        ("Associate", "Unit", "An Associate, an <b>“Associate”</b>", "A Unit, a <b>“Unit”</b>"),
        ("Member", "Party", "Members and Members’ clerks; MEMBERS", "Parties and Parties’ clerks; PARTIES"),
        ("Member", "ETP Holder", "a Member, or a non-Member", "an ETP Holder, or a non-ETP Holder"),
        ("Market Maker", "Specialist", "two Market\nMakers", "two Specialists"),
        ("Broker", "Agent", "Broker-Dealers, Brokerage, a broker", "Broker-Dealers, Brokerage, a broker"),
        (
            "Member",
            "Associate",
            "{{ Member }} [^Member] Class A Member",
            "{{ Member }} [^Member] Class A Associate",
        ),
        ("Member", "Member Firm", "A Member Firm is a Member.", "A Member Firm is a Member Firm."),
        ("Member", "Firm", "<b>Member</b>ship of a <b>Member</b>", "<b>Member</b>ship of a <b>Firm</b>"),
        ("Member", "Salesman", "the Members' desks", "the Salesmen's desks"),
    ],
)
def test_each_form_of_a_term(old, new, text, renamed):
    assert Renaming(old, new).applied_to(text) == renamed


def test_a_term_is_renamed_throughout_and_what_is_left_is_listed(desk):
    desk.book(FEES + """
- add: Rule 8
  heading: Duties of Members
  text: Members keep records. A Membership lapses. A "Clearing Member" clears. A Clearing Member pays.
  parameters: {who: Member}
  closing: '{{ who }} means you, a family member.'
""", format=1)  # fmt: skip
    said = desk.ok("rename", "Member", "Associate", "--filing", "SR-L-1").said
    after = desk.show("--at", "SR-L-1")
    assert all(words in after for words in ("An Associate pays $0.50", "Duties of Associates", "A Membership", "A Clearing Member pays"))  # fmt: skip
    assert all(f"{left} is left alone in Rule 8" in said for left in ('"Membership"', '"member"', '"Clearing Member"', 'prints "Member",'))  # fmt: skip
    assert not desk.findings()


def test_tables_and_definitions_are_renamed_and_still_decide_alike(desk):
    desk.book("""
    - add: Rule 1
      inputs: {who: "one of customer, market_maker"}
      decisions: {ask: [fee, payer]}
      provisions:
        Market Maker: {labelled: no, text: '<b>"Market Maker"</b> means one who quotes.'}
        Taker: {labelled: no, text: 'See {{ cite("Market Maker") }}.'}
        (a):
          text: "{{ fees }}"
          tables:
            fees:
              when: {Market Maker or Not: who}
              then: {Fee: fee, Payer: payer}
              rows: |
                Customer     | $1                  | Customer
                Market Maker | $2 per Market Maker | Market Maker
    """)
    before = desk.outputs("ask", "who=market_maker")
    desk.ok("rename", "Market Maker", "Specialist", "--filing", "SR-L-1")
    after = desk.show("--at", "SR-L-1")
    assert "Market Maker" not in after and '"Specialist" means one who quotes. See Specialist.' in after
    assert desk.outputs("ask", "who=market_maker", "--at", "SR-L-1") == before
    assert not desk.findings()


def test_a_term_that_the_rules_lack_writes_nothing(desk):
    assert 'do not use the term "member"' in desk.book().refused(
        "rename", "member", "firm", "--filing", "SR-L-1"
    )


def test_a_hyphenated_term_and_a_pending_filing_are_listed(desk):
    desk.book(FEES + """- {add: Rule 8, text: 'A "Non-Member" is a visitor.'}""")
    desk.filing("SR-L-1", "- {add: Rule 9, text: A Member is billed.}", "status: pending; filed: 2025-01-06")
    said = desk.ok("rename", "Member", "Firm", "--filing", "SR-L-2").said
    assert '"Non-Member" is left alone' in said and 'SR-L-1 adds "Member" to Rule 9' in said
