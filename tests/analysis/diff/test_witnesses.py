"""The witnesses, causes and sentences that a comparison gives."""

from helpers.books import baseline, book_of, filing


def test_the_terminal_shows_text_figures_and_outcomes(cli, example):
    output = " ".join(cli("diff", "2024-01-02", "SR-EX-2024-002", "--rules", example).stdout.split())
    assert "Options 7, Section 2(d): moved from Options 7, Section 2(c)" in output
    assert "[five hundred (500)] __seven hundred fifty (750)__" in output
    assert "figure cap: 500 → 750" in output
    assert "rate was $0.4025 and is now $0.3521875" in output


def test_each_changed_figure_gets_its_own_witness_and_only_its_own_blame():
    base = baseline("""
  - add: Rule 1
    inputs: {size: "integer, positive"}
    decisions: {ask: [rebate]}
    rules: {rebate: "min(rate * size, cap)"}
    provisions: {(a): {parameters: {rate: $0.003}}, (b): {parameters: {cap: $150000}}}
""")
    later = filing(
        "  - {amend: Rule 1(a), parameters: {rate: $0.004}}\n  - {amend: Rule 1(b), parameters: {cap: $200000}}"
    )
    (decision,) = book_of(base, later).diff("SR-T-2021-001").to_json()["decisions"]
    small, large = decision["witnesses"]
    assert small["provisions"] == ["Rule 1(a)"]
    assert "Rule 1(b)" in large["provisions"]
