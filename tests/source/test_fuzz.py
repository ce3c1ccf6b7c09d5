"""Damaged rule files give a located error or a rulebook that works, and never a crash."""

import re
from contextlib import suppress
from pathlib import Path

from hypothesis import given, settings

from helpers.books import book_of
from helpers.programs import program_text, randoms, some_inputs
from rulec import RulecError

EXAMPLE = Path(__file__).parents[2] / "rulesets" / "example" / "filings"
PIECES = [
    *"\n\t:-[]{}(),|>#&*!\"'%$.0 \\“…",
    *[
        "{{",
        "}}",
        "{%",
        "\n  ",
        ": ",
        "- ",
        "~",
        "",
        "none",
        "repealed",
        "(a)",
        "Options 7",
        "1,000",
        "when",
        "is",
        "[]",
        "{}",
    ],
    *[
        "text",
        "rules",
        "tables",
        "scope",
        "move",
        "to",
        "add",
        "amend",
        "repeal",
        "provisions",
        "inputs",
        "rate",
        "cap",
        "rates",
    ],
    *[
        "cite",
        "list of",
        "optional",
        "default",
        'refuse "x"',
        "provisions where",
        "1 day",
        "2021-01-01",
        "yes",
        "sum",
        "each",
    ],
]


def damaged(random, text):
    tokens = re.findall(r"\w+|\s+|.", text)
    for _ in range(random.choice([1, 1, 2, 4])):
        at = random.randrange(len(tokens))
        tokens[at : at + random.choice([0, 1, 1, 1, 3, 9])] = [random.choice(random.choice([PIECES, tokens]))]
    return "".join(tokens)


def survives(files, use):
    try:
        book = book_of(*files)
    except RulecError as error:
        assert all(
            found.line and found.column and found.source_line is not None for found in error.diagnostics
        )
        return
    book.check(quick=True)
    with suppress(RulecError):
        use(book)


@settings(max_examples=250)
@given(randoms)
def test_damaged_yaml(random):
    files = [path.read_text(encoding="utf-8") for path in sorted(EXAMPLE.iterdir())]
    at = random.choice([0, 1, 2, 3, 3, 3])
    files[at] = damaged(random, files[at])

    def use(book):
        for filing in book.filings:
            book.exhibit(filing.number)
            book.diff(filing.number, quick=True).to_json()
            book.at(filing.number).explain(
                "execution_fee", {"capacity": "firm", "contracts": 1, "monthly_volume": 1}
            )

    survives(files, use)


@settings(max_examples=150)
@given(randoms)
def test_damaged_expressions(random):
    lines = program_text(random).split("\n")
    at = random.choice([index for index, line in enumerate(lines) if re.search(r'": "[^"]*",?$', line)][2:])
    key, value = re.fullmatch(r'(.*": ")([^"]*)",?', lines[at]).groups()
    value = damaged(random, value).translate(str.maketrans('"\\\n\t', "'   "))
    lines[at] = f'{key}{value}"' + "," * lines[at].endswith(",")
    survives(["\n".join(lines)], lambda book: book.at().evaluate("ask", some_inputs(random)))
