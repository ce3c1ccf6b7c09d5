"""An answer does not depend on how it is asked for, or on what was asked before."""

import pytest

import rulec
from helpers.books import baseline, book_of, fault_of, filing, section, write_book

FEE = baseline("""
- add: Rule 1
  inputs: {size: integer, remark: text}
  decisions: {bill: [fee]}
  rules: {fee: $2 * size}
""")


def test_looking_at_a_withdrawn_filing_changes_no_later_answer():
    waiver = (
        "- {amend: Rule 1, inputs: {size: integer, free: boolean}, rules: {fee: if free then $0 else $2}}"
    )
    book = book_of(FEE, filing(waiver, head="status: withdrawn"))
    assert book.at("SR-T-2021-001").evaluate("bill", {"size": 3, "free": True}) == {"fee": 0}
    assert fault_of(lambda: book.at().evaluate("bill", {"size": 3, "free": True})).code == "unknown-input"


def test_function_takes_the_inputs_that_evaluate_takes():
    version = book_of(FEE).at()
    given = {"size": 3, "remark": "unused"}
    assert version.function("bill")(**given) == version.evaluate("bill", given) == {"fee": 6}


def test_a_compiled_module_is_the_same_wherever_the_rulebook_is(tmp_path):
    first, second = (rulec.load(write_book(tmp_path / place, FEE)).at().compile() for place in ("a", "b/c"))
    assert first == second
    assert tmp_path.name not in first


@pytest.mark.parametrize("terms", [1, 50])
def test_the_longest_chain_of_rules_works_in_every_command(ok, tmp_path, document, terms):
    rules = {f"r{n}": f"r{n + 1}" + " + 1" * terms for n in range(98)} | {"r98": "size"}
    chain = section(inputs={"size": "integer"}, rules=rules, decisions={"ask": ["r0"]})
    folder = write_book(tmp_path / "book", chain, filing("- {amend: Rule 1, rules: {r98: size + 1}}"))
    total = 98 * terms + 2
    assert f"r0: {total:,}" in ok("eval", "ask", "size=1", "--explain", "--rules", folder).stdout
    assert "ask: changed" in ok("diff", "SR-T-2021-001", "--rules", folder).stdout
    assert "0 errors" in ok("check", "--rules", folder).stdout
    ok("run", "ask", document("size\n1\n", "in.csv"), "-o", tmp_path / "out.csv", "--rules", folder)
    assert (tmp_path / "out.csv").read_text().split()[1] == f"1,{total},"
