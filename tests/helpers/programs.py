"""Generates well-typed rulebooks, and inputs for them. Each has one decision, `ask`."""

from datetime import date, timedelta
from decimal import Decimal

from hypothesis import strategies as st

from helpers.books import section

INPUTS = {
    "price": "money",
    "quote": "money, optional",
    "size": "integer",
    "lots": "integer, default 2",
    "share": "percent, default 10%",
    "urgent": "boolean, default no",
    "side": "one of buy, sell, cross",
    "right": "one of call, put",
    "day": "date",
    "later": "date, default day + 1 week",
    "prices": "list of money, default []",
    "levels": "list of level, default []",
}
TYPES = {"level": {"price": "money", "size": "integer"}}

# For each type, expressions with {slots} for operands of other types. Those after the bar use lists.
SHAPES = {
    "money": """
        {money} + {money}; {money} - {money}; {money} * {percent}; {integer} * {money}; {money} / {integer}; -{money}
        abs({money}); min({money}, {money}); max({money}, {money}, {money}); {maybe} otherwise {money}
        round_half_up({money}, $0.05); round_half_even({money}, $0.50); round_up({money}, $1); round_down({money}, {money})
        if {boolean} then {money} else {money}; {maybe} + $1; scaled({money}, {integer}); {money} * {number}
        | sum({list}); average({list}); sum(one.price * one.size for each one in levels where {boolean})
        last(repeat step from {money} then step + {money} until step > $6 within 5 rounds) otherwise $0
        last(repeat step from {money} then step + $1 until step > {money} within 12 rounds) otherwise $0
        record(low = {money}, count = {integer}).low""",
    "maybe": """
        if {boolean} then {money} else none; lowest_given({maybe}, {maybe}); highest_given({maybe}, {money})
        | min({list}); max({list}); first({list}); last({list}); item({list}, {integer})""",
    "integer": """
        {integer} + {integer}; {integer} - {integer}; {integer} * {integer}; round_half_up({number}, 1)
        month_of({date}); day_of({date}); if {boolean} then {integer} else {integer}
        | count({list}); sum(1 to {integer}); count({date} to {date} by 1 week); count({date} to {date} by 1 month)""",
    "number": "{integer} / 3; {money} / {money}; {number} + {integer}; {number} * {number}; {integer} * {percent}",
    "percent": "{percent} + {percent}; 100% - {percent}; {percent} * {percent}; as_percent({number})",
    "date": """
        {date} + {integer} * 1 day; {date} - 1 month; {date} + 2 business days; {date} - 1 business day; max({date}, {date})
        start_of_week({date}); start_of_month({date}); end_of_quarter({date}); weekday_on_or_after(friday, {date})
        business_day_on_or_before({date}); business_day_on_or_after({date}); end_of_month({date}); start_of_quarter({date})""",
    "boolean": """
        {money} < {money}; {money} >= {money}; {money} is {money}; {integer} is not {integer}; {number} <= {number}
        {boolean} and {boolean}; {boolean} or {boolean}; not {boolean}; {maybe} is given; {maybe} is {maybe}
        side is buy; right is call; right is put; right is not put; side is in [sell, cross]; {money} is a multiple of $0.25; {money} is between {money} and {money} + $1
        {date} < {date}; {date} - {date} > 3 days; is_business_day({date}); weekday({date}) is monday
        {money} is a multiple of {money}
        | {money} is in {list}; {list} is empty; some one in {list} satisfies one > {money}
        every one in {list} satisfies one / {integer} < $2; {list} is {list}""",
    "list": """
        | [{money}, {money}]; {list} + {list}; each one in {list} where one > {money}; one * {percent} for each one in {list}
        sorted({list}); distinct({list}); take({list}, {integer}); take_last({list}, {integer}); $1 to {money} by $0.75
        if {boolean} then {list} else {list}""",
}
LEAVES = {
    "money": ["price", "price", "$0", "$1.50", "$0.125", "$3", "fee", "banded"],
    "maybe": ["quote"],
    "integer": ["size", "lots", "0", "1", "3"],
    "number": ["0.5", "2.0"],
    "percent": ["share", "50%", "12.5%"],
    "date": ["day", "later", "2021-12-24"],
    "boolean": ["urgent", "(1 < 2)", "(size > 1)"],
    "list": ["prices", "[$1, $2.50]"],
}


class _Writer:
    def __init__(self, random, lists):
        self.random, self.lists = random, lists
        self.leaves = {kind: list(leaves) for kind, leaves in LEAVES.items()}

    def __getitem__(self, kind):
        return self.expression(kind, self.depth)

    def expression(self, kind, depth):
        text = SHAPES[kind].replace("|", ";") if self.lists else SHAPES[kind].partition("|")[0]
        shapes = [shape.strip() for shape in text.replace("\n", ";").split(";") if shape.strip()]
        if depth == 0 or self.random.random() < 0.2:
            return self.random.choice(self.leaves[kind])
        self.depth = depth - 1
        written = self.random.choice(shapes).format_map(self)
        self.depth = depth
        return f"({written})"


def program_text(random, lists=True):
    """Three provisions define some rules each, and outrank each other at random."""
    writer = _Writer(random, lists)
    provisions = {label: {"rules": {}} for label in ("(a)", "(b)", "(c)")}
    provisions["(b)"]["notwithstanding"] = random.choice([[], ["(a)"], ["(a)"]])
    provisions["(c)"]["notwithstanding"] = random.choice([["(a)"], ["(b)"], ["(a)", "(b)"]])
    outputs = []
    for number in range(random.randint(1, 4)):
        kind, name = random.choice([kind for kind in SHAPES if lists or kind != "list"]), f"rule_{number}"
        for label in ("(a)", *random.sample(["(b)", "(c)"], random.choice([0, 0, 1, 2]))):
            value = 'refuse "no"' if label == "(c)" and random.random() < 0.2 else writer.expression(kind, 3)
            condition = (
                f" when {writer.expression('boolean', 2)}" if label != "(a)" or random.random() < 0.1 else ""
            )
            if label != "(a)" and "(a)" in provisions[label]["notwithstanding"] and random.random() < 0.3:
                value = f"if urgent then ordinary({name}) else {value}"
            provisions[label]["rules"][name] = value + condition
        writer.leaves[kind] += [name, name]
        outputs.append(name)
    middle = random.choice(["0 to less than 3", "0 to less than 3", "0 to 3", "1 to 2", "all other"])
    return section(
        types=TYPES,
        inputs=INPUTS,
        parameters={"fee": "$0.45"},
        tables={
            "bands": {
                "when": {"Size": "size"},
                "then": {"Rate": "banded"},
                "rows": f"less than 0 | $0\n{middle} | $1\n3 or more | $2.25",
            }
        },
        rules={"scaled(amount as money, times as integer)": "amount * times + fee"},
        decisions={"ask": random.sample(outputs, random.randint(1, len(outputs)))},
        provisions=provisions,
    )


def some_inputs(random):
    def money():
        return Decimal(random.choice(["0", "0.25", "1", "1.50", "1.525", "2.75", "-1.25", "3", "7.10"]))

    def day():
        return date(2021, 12, 20) + timedelta(days=random.choice([0, 3, 4, 5, 11, 12, 14, 42, 70]))

    given = {
        "price": money(),
        "quote": money(),
        "size": random.randint(-1, 4),
        "lots": random.randint(0, 3),
        "share": Decimal(random.choice(["0", "0.25", "1"])),
        "urgent": random.random() < 0.5,
        "side": random.choice(["buy", "sell", "cross"]),
        "right": random.choice(["call", "put"]),
        "day": day(),
        "later": day(),
        "prices": [money() for _ in range(random.randint(0, 3))],
        "levels": [{"price": money(), "size": random.randint(0, 3)} for _ in range(random.randint(0, 2))],
    }
    needed = ("price", "size", "side", "right", "day")
    return {
        name: value for name, value in given.items() if random.random() < (0.97 if name in needed else 0.6)
    }


randoms = st.randoms(use_true_random=True)
