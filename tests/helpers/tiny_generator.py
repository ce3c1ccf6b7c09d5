"""Makes up the rulebooks of `tiny_rules`, and small changes to them. Each compiles, and many are unsound."""

from copy import deepcopy
from dataclasses import replace

from helpers.tiny_meaning import Meaning, Stop, holds, parts_of
from helpers.tiny_rules import (
    SIDES,
    Band,
    Definition,
    Provision,
    Row,
    Rulebook,
    Table,
    every_call,
    every_case,
)

CITATIONS = ["Rule 1", "Rule 1(a)", "Rule 1(a)(1)", "Rule 1(a)(2)", "Rule 1(b)", "Rule 1(b)(1)", "Rule 1(c)"]
# A rule uses only those before it.
RULES = ["base", "rate", "fee", "total"]
ARGUMENTS = [[], [], ["size"], ["size"], ["small"], ["side", "size"]]
COMPARISONS = ["<", "<=", ">", ">=", "is", "is not"]
OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "is": "is not", "is not": "is"}
REFUSALS = [("refuse", "It is closed."), ("refuse", "It is too late.")]


def rulebook(random):
    book = Rulebook([Provision(citation) for citation in CITATIONS], urgent_by_default=random.random() < 0.5)
    for provision in book.provisions[1:]:
        _rank(random, provision)
    # Through this rule, one whose argument is named `size` can still reach the input.
    book.provisions[0].rules["ordered"] = [Definition("size")]
    book.arguments["ordered"], book.kinds["ordered"] = [], "number"
    for name in RULES[-random.randint(2, len(RULES)) :]:
        book = _with_rule(random, book, name)
    plain = [name for name in book.kinds if name in RULES and not book.arguments[name]]
    book.outputs = [name for name in plain if random.random() < 0.7] or plain
    writer = _Writer(random, book)
    for number in range(random.randint(0, 2)):
        when = random.choice([None, writer.boolean(1)])
        book.claims[f"Claim {number}"] = Definition(writer.boolean(1), when)
    return book


def _with_rule(random, book, name):
    """Most rules that chance writes are unsound, and one fault hides others. So half are written until sound."""
    must_be_sound = random.random() < 0.5
    while True:
        longer = deepcopy(book)
        longer.arguments[name] = random.choice(ARGUMENTS) if name != RULES[-1] else []
        longer.kinds[name] = random.choice(["number", "number", "boolean"])
        _define(random, longer, name)
        if _compiles(longer) and (not must_be_sound or _is_sound(longer, name)):
            return longer


def _is_sound(book, name):
    meaning = Meaning(book)
    outcomes = (meaning.outcome(call, inputs) for call in every_call(book, name) for inputs in every_case())
    return not any(isinstance(one, Stop) and one.is_fault and one.rule == name for one in outcomes)


def mutant(random, book):
    """The rulebook with one small change."""
    while True:
        changed = deepcopy(book)
        _mutate(random, changed)
        if changed != book and _compiles(changed):
            return changed


def _compiles(book):
    """Whether it is free of the faults that need no proof, and so keep a rulebook from opening."""
    meaning = Meaning(book)
    # A reading does not mend a circle in the text.
    by_text = Meaning(
        replace(book, provisions=[replace(one, read_as_outranking=[]) for one in book.provisions])
    )
    for name in book.kinds:
        ranked = meaning.ranked(name)
        has_circle = any(case in above for case, above in (*ranked, *by_text.ranked(name)))
        always = {case for case, _ in ranked if case.when is True}
        standing = [case for case, above in ranked if case in always and always.isdisjoint(above)]
        if has_circle or len(standing) > 1 or not _gives_a_value(ranked):
            return False
        for case, _ in ranked:
            if "ordinary" in _operators(case.value) and not _gives_a_value(
                meaning.ranked(name, case.provision)
            ):
                return False
    return True


def _gives_a_value(ranked):
    return any(case.value not in REFUSALS for case, _ in ranked)


def _operators(expression):
    return [part[0] for part in parts_of(expression) if isinstance(part, tuple)]


def _rank(random, provision):
    """Mostly over provisions that come earlier, so that circles are rare."""
    position = CITATIONS.index(provision.citation)
    others = [one for one in CITATIONS if not holds(provision.citation, one)]
    named = random.sample(CITATIONS[:position] if random.random() < 0.8 else others, 1)
    named += [one for one in random.sample(others, 1) if one not in named and random.random() < 0.2]
    provision.notwithstanding, provision.read_as_outranking = random.choices(
        [(named, []), ([], named), ([], [])], weights=[6, 1, 3]
    )[0]


def _define(random, book, name):
    writer = _Writer(random, book, name)
    if random.random() < 0.1:
        random.choice(book.provisions).rules[name] = writer.table()
        return
    definers = sorted(random.sample(range(len(CITATIONS)), random.choice([1, 2, 2, 3, 4])))
    for position in definers:
        is_first = position == definers[0]
        if random.random() < (0.35 if is_first else 0.1):
            source = writer.table()
        elif is_first and random.random() < 0.6:
            source = [Definition(writer.value())]
        else:
            source = writer.conditional_definitions()
        book.provisions[position].rules[name] = source
    for provision in (book.provisions[position] for position in definers):
        source = provision.rules[name]
        if isinstance(source, list) and Meaning(book).ranked(name, under=provision) and random.random() < 0.4:
            source[0] = writer.with_ordinary(source[0])


def _mutate(random, book):
    name = random.choice(book.outputs)
    used = [other for other in Meaning(book).rules_used_by(name) if other in RULES]
    name = random.choice([name, *used, *used])
    provision = random.choice([one for one in book.provisions if name in one.rules])
    source, writer = provision.rules[name], _Writer(random, book, name)
    chance = random.random()
    if chance < 0.05:
        book.urgent_by_default = not book.urgent_by_default
    elif chance < 0.2:
        _rank(random, random.choice(book.provisions[1:]))
    elif isinstance(source, Table):
        row = random.choice(source.rows)
        if random.random() < 0.3:
            row.cells[0] = writer.cell()
        elif not row.bands[0].is_rest:
            row.bands[0] = writer.band(source.subjects[0])
    else:
        definition = random.choice(source)
        if "size" in book.arguments[name] and random.random() < 0.6:
            definition.value, definition.when = map(_with_input_size, (definition.value, definition.when))
        elif definition.when is not None and random.random() < 0.5:
            definition.when = _varied(random, definition.when)
        else:
            definition.value = _varied(random, definition.value)


def _with_input_size(expression):
    if isinstance(expression, tuple):
        return tuple(map(_with_input_size, expression))
    return "ordered" if expression == "size" else expression


def _varied(random, expression):
    """An expression with one figure, comparison or reason changed, or two operands swapped."""
    match expression:
        case bool():
            return not expression
        case int():
            return expression + 1
        case "buy" | "sell" | "cross":
            return random.choice(SIDES)
        case "size":
            return ("min", "size", random.randint(2, 3))
        case ("refuse", _):
            return random.choice(REFUSALS)
        case ("+" | "*" | "and" | "or" | "min" | "max" as operator, left, right) if random.random() < 0.5:
            return (operator, right, left)
        case ("<" | "<=" | ">" | ">=", left, right) if random.random() < 0.5:
            return (random.choice(COMPARISONS), left, right)
        case (_, _, *_):
            position = random.randrange(1, len(expression))
            return (
                *expression[:position],
                _varied(random, expression[position]),
                *expression[position + 1 :],
            )
    return expression


class _Writer:
    """Writes the parts of one rule or, with no name, of a claim."""

    def __init__(self, random, book, name=None):
        self.random, self.book, self.name = random, book, name
        names = list(book.kinds)
        self.usable = names[: names.index(name)] if name else names
        self.arguments = book.arguments.get(name, [])
        self.is_number = book.kinds.get(name) == "number"

    def one_of(self, *options):
        """Calls one of some functions, each of which comes after its weight."""
        return self.random.choices(options[1::2], weights=options[::2])[0]()

    def value(self):
        return self.number(2) if self.is_number else self.boolean(2)

    def conditional_definitions(self):
        when = self.boolean(self.random.randint(0, 1))
        first = Definition(
            self.random.choice(REFUSALS) if self.random.random() < 0.15 else self.value(), when
        )
        is_comparison = isinstance(when, tuple) and when[0] in OPPOSITES
        opposite = (OPPOSITES[when[0]], *when[1:]) if is_comparison else ("not", when)
        second = Definition(self.value(), self.random.choice([opposite, opposite, self.boolean(0)]))
        return [first, second] if self.random.random() < 0.3 else [first]

    def with_ordinary(self, definition):
        operator = self.random.choice(["min", "+"] if self.is_number else ["and", "or"])
        value = (operator, ("ordinary", self.name, *self.arguments), self.value())
        return Definition(value, self.random.choice([definition.when, definition.when, None]))

    def integer(self):
        return self.random.choice(["size", "size", *self.own_integers(), self.random.randint(0, 3)])

    def own_integers(self):
        return [name for name in self.arguments if name != "side"]

    def use(self, kind, fallback):
        names = [name for name in self.usable if self.book.kinds[name] == kind]
        if not names:
            return fallback
        name = self.random.choice(names[-2:])
        return ("rule", name, *map(self.argument, self.book.arguments[name]))

    def argument(self, name):
        if name == "side":
            return self.random.choice(["side", *SIDES])
        return self.random.choice([self.integer(), (self.random.choice("+-"), self.integer(), 1)])

    def number(self, depth):
        if depth == 0 or self.random.random() < 0.25:
            return self.one_of(
                8, self.integer,
                8, lambda: self.use("number", self.integer()),
                2, lambda: ("otherwise", "quote", self.integer()),
                1, lambda: ("+", "quote", 1),
            )  # fmt: skip
        left, right = self.number(depth - 1), self.number(depth - 1)
        return self.one_of(
            5, lambda: (self.random.choice(["+", "-", "min", "max"]), left, right),
            1, lambda: ("*", left, self.integer()),
            3, lambda: ("/", left, right or "size"),
            2, lambda: ("if", self.boolean(depth - 1), left, right),
            1, lambda: ("if", self.boolean(0), self.random.choice(REFUSALS), right),
        )  # fmt: skip

    def boolean(self, depth):
        comparison = self.random.choice(COMPARISONS)
        if depth == 0 or self.random.random() < 0.25:
            return self.one_of(
                2, lambda: "urgent",
                3, lambda: (self.random.choice(["is", "is not"]), "side", self.random.choice(SIDES)),
                5, lambda: (comparison, self.number(0), self.random.randint(0, 3)),
                1, lambda: (self.random.choice(["is given", "is missing"]), "quote"),
                1, lambda: ("and", ("is given", "quote"), (comparison, "quote", self.integer())),
                4, lambda: self.use("boolean", (comparison, "size", 2)),
            )  # fmt: skip
        left, right = self.boolean(depth - 1), self.boolean(depth - 1)
        return self.one_of(
            4, lambda: (self.random.choice(["and", "or"]), left, right),
            1, lambda: ("not", left),
            3, lambda: (comparison, self.number(depth), self.number(depth - 1)),
        )  # fmt: skip

    def table(self):
        plain = [name for name in self.usable if not self.book.arguments[name]]
        names = list(dict.fromkeys(["size", "side", "urgent", "quote", *self.arguments, *plain]))
        first, second = self.random.sample(names, 2)
        table = Table([first], [])
        bands = [[band] for band in self.bands(first)]
        shape = self.random.choice(["one column", "one column", "two columns", "two-way"])
        if shape == "two-way":
            table.across, table.columns = second, self.bands(second)
        elif shape == "two columns":
            table.subjects.append(second)
            bands = [[*row, self.random.choice([Band("any"), self.band(second)])] for row in bands]
        table.rows = [Row(row, [self.cell() for _ in table.columns or [None]]) for row in bands]
        if self.random.random() < 0.2:
            table.preferred_row = self.random.randint(1, len(table.rows))
        return table

    def cell(self):
        return self.random.randint(0, 3) if self.is_number else self.random.random() < 0.5

    def bands(self, subject):
        bands = [self.band(subject) for _ in range(self.random.randint(1, 3))]
        if self.random.random() < 0.4:
            bands.insert(self.random.randint(0, len(bands)), Band("all other"))
        return bands

    def band(self, subject):
        if subject == "side":
            one, other = self.random.sample(SIDES, 2)
            either = Band(f"{one.title()} or {other.title()}", (("in", (one, other)),))
            return self.random.choice([Band(one.title(), (("is", one),)), either])
        if subject == "urgent" or self.book.kinds.get(subject) == "boolean":
            return self.random.choice([Band("yes", (("is", True),)), Band("no", (("is", False),))])
        low, high = sorted(self.random.sample(range(4), 2))
        return self.random.choice(
            [
                Band(f"{low}", (("is", low),)),
                Band(f"less than {high}", (("<", high),)),
                Band(f"up to {low}", (("<=", low),)),
                Band(f"{low} or less", (("<=", low),)),
                Band(f"over {low}", ((">", low),)),
                Band(f"at least {high}", ((">=", high),)),
                Band(f"{high} or greater", ((">=", high),)),
                Band(f"{low} to {high}", ((">=", low), ("<=", high))),
                Band(f"{low} to less than {high}", ((">=", low), ("<", high))),
                Band(f"more than {low} but not more than {high}", ((">", low), ("<=", high))),
            ]
        )
