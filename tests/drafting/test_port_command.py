"""`rulec port`."""

import pytest

from helpers.desk import FEES, RAISE, RELETTER, Desk

SISTER = """
- add: Chapter IV
  heading: Money
  provisions:
    Rule 411: Each Participant posts a deposit with the clearing house.
    Rule 412:
      heading: Fees
      inputs: {contracts: integer}
      decisions: {bill: [fee, port]}
      provisions:
        (1): This Rule applies to options only.
        (2):
          text: A Participant pays {{ unit_fee }} a contract.
          parameters: {unit_fee: $0.45}
          rules: {fee: unit_fee * contracts}
        (3):
          text: A Participant pays {{ port_rate }} a month for a port.
          parameters: {port_rate: $500}
          rules: {port: port_rate}
        (4): Invoices are sent quarterly by post.
        (5): A dispute about a fee under {{ cite("(3)") }} must be raised within sixty days.
        (6): Late payers are posted.
"""


@pytest.fixture
def sister(desk, cli, tmp_path):
    desk.book()
    return Desk(tmp_path / "sister", cli).book(SISTER)


def port(desk, sister, changes):
    desk.filing("SR-L-1", changes)
    said = desk.ok("port", "SR-L-1", "--to", sister.folder, "--as", "SR-S-9").said
    return said, sister.show("--at", "SR-S-9")


def test_the_sister_keeps_its_own_terms_names_labels_and_figures(desk, sister):
    said, after = port(desk, sister, """
    - amend: Rule 7(a)
      text: A Member pays {{ rate }} a contract, unless other Members are exempt under {{ cite("(c)") }}.
      rules: {fee: "rate * max(contracts, 1)"}
    - {amend: Rule 7(c), text: Invoices are sent monthly by email.}
    """)  # fmt: skip
    assert "(2) A Participant pays $0.45 a contract, unless other Participants are exempt under (4)." in after
    assert "quarterly by email" in after and "needs-a-person" not in said
    assert "Rule 7(a) is taken to be the sister's Chapter IV, Rule 412(2)" in said
    assert sister.outputs("bill", "contracts=0", "--at", "SR-S-9")["fee"] == "0.45" and not sister.findings()


def test_a_figure_is_changed_only_where_the_sister_had_the_same_one(desk, sister):
    said, after = port(desk, sister, RAISE + "\n- {amend: Rule 7(b), parameters: {port_rate: $600}}")
    assert "$0.45 a contract" in after and "$600 a month" in after
    assert "parameter unit_fee" in said and "$0.60" in said and "To settle" in sister.read("SR-S-9")


def test_a_new_paragraph_reletters_the_sisters_list(desk, sister):
    _, after = port(desk, sister, RELETTER)
    assert "contract. (3) Test ports are free. (4) A Participant" in after
    assert "under (4) must be raised within sixty days. (7) Late payers" in after


def test_a_repeal_and_a_new_rule_are_carried(desk, sister):
    said, after = port(desk, sister, """
    - repeal: Rule 7(c)
    - {add: Rule 8, text: "A Member pays {{ fine }} under Rule 7(a).", parameters: {fine: $9}}
    """)  # fmt: skip
    assert "Invoices" not in after and "Rule 413 A Participant pays $9" in after
    assert all(doubt in said for doubt in ("confirm its number", "`fine` is new", '"Rule 7(a)" is typed'))


def test_what_the_sister_lacks_is_listed(desk, sister):
    desk.book(FEES + "- {add: Rule 9, text: Floor brokers wear badges at all times.}")
    said, after = port(
        desk, sister, "- {amend: Rule 9, text: Floor brokers wear ties at all times.}\n- repeal: Rule 7(c)"
    )
    assert "amends Rule 9, and that is not carried over: the sister has nothing like it" in said
    assert "brokers" not in after


def test_two_places_that_are_as_alike_are_left_to_a_person(desk, sister):
    desk.book("- {add: Rule 9, text: Floor brokers wear badges at all times.}")
    sister.book("- {add: Rule 1, text: Floor brokers wear badges at all times.}\n- {add: Rule 2, text: Floor brokers wear badges at all times.}")  # fmt: skip
    desk.filing("SR-L-1", "- {amend: Rule 9, text: Floor brokers wear ties at all times.}")
    assert "it could be in Rule 1 or Rule 2" in desk.refused(
        "port", "SR-L-1", "--to", sister.folder, "--as", "SR-S-9"
    )
    assert not (sister.folder / "filings/SR-S-9.yaml").exists()


def test_a_paragraph_that_differs_at_the_sister_is_not_repealed_unseen(desk, sister):
    said, _ = port(desk, sister, "- repeal: Rule 7(c)\n- {add: Rule 7(e), text: A late payer owes $25.}")
    assert "sent quarterly by post" in said and "the sister differs in Chapter IV, Rule 412(4)" in said
    assert "have the source's $25" in said
