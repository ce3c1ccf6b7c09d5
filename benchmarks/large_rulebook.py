"""Writes a made-up rulebook: ten provisions to a section, and one filing for each section.

usage: large_rulebook.py FOLDER [FILINGS]
"""

import sys
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

SECTIONS_IN_CHAPTER = 25

SECTION = """\
  - add: {citation}
    heading: Fees of Program {n}
    scope: program_{n}
    inputs:
      capacity: one of customer, firm
      contracts: integer, not negative
      volume: integer, not negative
    decisions:
      fee_{n}: [fee]
    provisions:
      (a):
        text: |
          A Participant in Program {name} pays for each contract at the rate for its volume.

          {{{{ rates }}}}
        tables:
          rates:
            when: {{Volume: volume}}
            then: {{Rate: standard_rate}}
            rows: |
              less than {n},000   | $0.50
              {n},000 or greater  | $0.40
        rules:
          rate: standard_rate
          fee: rate * min(contracts, cap)
        examples:
          - {{decision: fee_{n}, given: {{capacity: firm, contracts: 2, volume: 0}}, expect: {{fee: $1}}}}
      (b):
        text: Notwithstanding {{{{ cite("(a)") }}}}, a Customer in Program {name} pays {{{{ discount }}}} less.
        notwithstanding: (a)
        parameters: {{discount: 10%}}
        rules:
          rate: standard_rate * (100% - discount) when capacity is customer
      (c):
        text: No fee is charged in Program {name} on more than {{{{ cap | words }}}} ({{{{ cap }}}}) contracts.
        parameters: {{cap: 500}}
      (d):
        text: A Participant keeps these records of Program {name}, as {{{{ cite("{neighbour}") }}}} also requires.
        provisions:
          (1): Each order that it entered under Program {name}, with its time and its capacity.
          (2): Each fee that it was charged under Program {name}, and each that it disputed.
          (3): Each notice that the Exchange sent to it about Program {name}.
      (e): The Exchange may inspect the records of Program {name} on reasonable notice.
      (f): A dispute about Program {name} is raised in writing, with the records that support it.
"""

CHANGES = (
    """\
  - amend: {citation}(c)
    parameters: {{cap: {cap}}}
""",
    """\
  - {{move: "{citation}(f)", to: "{citation}(g)"}}
  - add: {citation}(f)
    text: The Exchange pays the cost of an inspection under {{{{ cite("(e)") }}}}.
""",
    """\
  - amend: {citation}(e)
    text: The Exchange or its agent may inspect and copy the records of Program {name} at any time.
""",
)


def facts(n):
    def citation(number):
        return f"Chapter {(number - 1) // SECTIONS_IN_CHAPTER + 1}, Section {number}"

    name = "".join(chr(ord("A") + int(digit)) for digit in str(n))
    return {
        "n": n,
        "name": name,
        "citation": citation(n),
        "neighbour": citation(max(n - 1, 1)) + "(e)",
        "cap": 500 + n,
    }


def number(n):
    return f"SR-GEN-{2000 + n // 100}-{n % 100:03}"


def write(folder, filings):
    (folder / "filings").mkdir(parents=True)
    (folder / "rulebook.yaml").write_text("format: 1\nexchange: Generated Exchange\ntitle: Generated Rules\n")
    for first in range(1, filings + 1, SECTIONS_IN_CHAPTER):
        sections = range(first, min(first + SECTIONS_IN_CHAPTER, filings + 1))
        text = "".join(SECTION.format(**facts(n)).replace(f" {n},000", f" {n * 1000:,}") for n in sections)
        (folder / "filings" / f"baseline-{first}.yaml").write_text(
            f"format: 1\nbaseline: 2000-01-03\nchanges:\n{text}"
        )
    for n in range(1, filings + 1):
        head = f"format: 1\nfiling: {number(n)}\nstatus: effective\noperative: {date(2000, 1, 3) + timedelta(n)}\n"
        (folder / "filings" / f"{number(n)}.yaml").write_text(
            f"{head}changes:\n{CHANGES[n % 3].format(**facts(n))}"
        )
    return folder


def _start(folder, baseline):
    (folder / "filings").mkdir(parents=True)
    (folder / "rulebook.yaml").write_text("format: 2\nexchange: Generated Exchange\ntitle: Generated Rules\n")
    (folder / "filings" / "baseline.yaml").write_text(
        f"format: 2\nbaseline: 2000-01-03\nchanges:\n{baseline}"
    )
    return folder


TABLE = """\
  - add: Rule 1
    text: "{{{{ rates }}}}"
    inputs: {{volume: "integer, not negative", price: "money, not negative", contracts: "integer, positive"}}
    decisions: {{bill: [fee]}}
    rules: {{fee: rate * contracts}}
    tables:
      rates:
        when: {{Volume: volume}}
        across: {{Price: price}}
        columns: {columns}
        cells: rate
        rows: |
          {rows}
"""


def write_table(folder, rows=300, columns=6):
    """One two-way table, with bands down its side and across its top."""

    def bands(count, step, sign=""):
        edges = [f"{sign}{step * n:,}" for n in range(1, count)]
        inner = (f"{low} to less than {high}" for low, high in pairwise(edges))
        return [f"less than {edges[0]}", *inner, f"{edges[-1]} or more"]

    lines = (
        " | ".join([band, *(f"$0.{900 - row + column:03}" for column in range(columns))])
        for row, band in enumerate(bands(rows, 1000))
    )
    return _start(
        folder, TABLE.format(columns=" | ".join(bands(columns, 5, "$")), rows="\n          ".join(lines))
    )


SERVICE = """\
      Section {n}:
        text: The service numbered {name} costs {{{{ rate_{n} }}}} for each unit.
        parameters: {{rate_{n}: $1.{n}}}
        rules: {{charge_{n}: rate_{n} * units}}
        decisions: {{service_{n}: [charge_{n}]}}
        provisions:
          (a): A Participant orders the service numbered {name} in writing.
"""


def write_scope(folder, provisions):
    """One scope, half of whose provisions have logic, and a draft that changes one figure."""
    sections = "".join(SERVICE.format(**facts(n)) for n in range(1, provisions // 2 + 1))
    _start(
        folder,
        f"  - add: Chapter 1\n    scope: fees\n    inputs: {{units: integer}}\n    provisions:\n{sections}",
    )
    draft = "  - amend: Chapter 1, Section 7\n    parameters: {rate_7: $500}\n"
    (folder / "filings" / "draft.yaml").write_text(
        f"format: 2\nfiling: SR-GEN-1\nstatus: draft\nchanges:\n{draft}"
    )
    return folder


if __name__ == "__main__":
    write(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 500)
