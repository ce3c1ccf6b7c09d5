import itertools
from dataclasses import fields, is_dataclass

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rulec
from helpers.books import inner
from rulec.ir.functions import FUNCTIONS
from rulec.prose import sentences
from rulec.prose.english import English
from rulec.prose.phrases import plain
from rulec.source import syntax
from rulec.source.folder import bundled
from rulec.source.parser import parse
from rulec.source.positions import Scalar, SourceFile


def tree(text, start="expression"):
    return parse(Scalar(text, SourceFile("test", (text,)), 0, 0).span, start)


def read(text):
    return plain(sentences.definition(English(), tree("r", "signature"), tree(text, "definition")))


READINGS = {
    "a + b * c": "‘r’ is ‘a’ plus (‘b’ times ‘c’)",
    "(a + b) * c": "‘r’ is (‘a’ plus ‘b’) times ‘c’",
    "a - b - c": "‘r’ is ‘a’ minus ‘b’ minus ‘c’",
    "a - (b - c)": "‘r’ is ‘a’ minus (‘b’ minus ‘c’)",
    "-a / 2": "‘r’ is (the negative of ‘a’) divided by 2",
    "$0 when a and not b": "‘r’ is $0 when ‘a’ holds and ‘b’ does not hold",
    "a and (b or c)": "‘r’ holds exactly when all of these are true: [‘a’ holds; ‘b’ holds or ‘c’ holds]",
    "a and b or c": "‘r’ holds exactly when any of these is true: [‘a’ holds and ‘b’ holds; ‘c’ holds]",
    "not (a or b)": "‘r’ holds exactly when it is not true that (‘a’ holds or ‘b’ holds)",
    "a * 2 when b or c and d": "Where ‘b’ holds or (‘c’ holds and ‘d’ holds), ‘r’ is ‘a’ times 2",
    "limit_price is not between $1.00 and $2": "‘r’ holds exactly when ‘limit price’ is not between $1.00 and $2 inclusive",
    "a is missing or a is in [b, c]": "‘r’ holds exactly when ‘a’ is missing or ‘a’ is one of (‘b’, ‘c’)",
    "if a then 1 else 2": "‘r’ is 1 if ‘a’ holds, and otherwise 2",
    "if a then 1 else if b then 2 else none": "‘r’ is the first of these that applies: "
    "[1 if ‘a’ holds; 2 if ‘b’ holds; otherwise none]",
    'a otherwise refuse "why"': "‘r’ is ‘a’ or, if that is missing, (refused, with the reason “why”)",
    "each x in 1 to 9 by 2 where x > a": "‘r’ is the list of each ‘x’ in (the range from 1 through 9 in steps of 2) "
    "for which ‘x’ is more than ‘a’",
    "sum(x.size for each x in book)": "‘r’ is the sum of (the list of the ‘size’ of ‘x’, taken for each ‘x’ in ‘book’)",
    "every x in s satisfies f(x)": "‘r’ holds exactly when every ‘x’ in ‘s’ is such that ‘f’ for ‘x’ holds",
    "repeat x from 1 then x + 1 until x >= 3 within 5 rounds": "‘r’ is the list of values that ‘x’ takes, starting "
    "as 1 and becoming (‘x’ plus 1) in each round, until ‘x’ is at least 3, within 5 rounds",
    "record(a = 2 weeks, b = [])": "‘r’ is a record whose ‘a’ is 2 weeks and whose ‘b’ is the empty list",
    "provisions where forbids": "‘r’ is the list of provisions under which ‘forbids’ holds",
    'cite("(a)")': "‘r’ is the citation of “(a)”",
    "min(a, b) + 1": "‘r’ is (the lower of ‘a’ and ‘b’) plus 1",
    "min(a, b + 1)": "‘r’ is the lower of ‘a’ and (‘b’ plus 1)",
}


@pytest.mark.parametrize("text", READINGS)
def test_reads(text):
    assert read(text) == READINGS[text]


def kinds(value):
    if is_dataclass(value) and isinstance(value, syntax.Node):
        return {type(value)} | kinds(tuple(getattr(value, one.name) for one in fields(value)))
    return set().union(*map(kinds, value)) if isinstance(value, tuple) else set()


def test_the_readings_cover_every_kind_of_expression():
    every = {one for one in vars(syntax).values() if isinstance(one, type) and issubclass(one, syntax.Node)}
    others = {syntax.Node, syntax.Invalid, syntax.Declaration, syntax.Signature, syntax.Band}
    assert kinds(tuple(tree(text, "definition") for text in READINGS)) == every - others


CALLS = [
    f"{name}({', '.join(['{}'] * count)})"
    for name, function in FUNCTIONS.items()
    for count in (range(function.arguments, 4) if function.takes_more else [function.arguments])
]


@pytest.mark.parametrize("call", CALLS)
def test_every_built_in_function_has_words_of_its_own(call):
    words = read(call.replace("{}", "a"))
    assert words.count("‘") == 1 + call.count("{}")


def test_a_rule_hides_the_function_of_its_name():
    assert plain(English(frozenset({"count"})).value(tree("count(a)"))) == "‘count’ for ‘a’"


def test_a_variable_is_not_looked_up():
    pieces = English().value(tree("x + y for each x in s"))
    assert {piece.target for piece in pieces if piece.kind == "name"} == {"", "y", "s"}


INFIXES = [
    "+",
    "-",
    "*",
    "/",
    "and",
    "or",
    "otherwise",
    "to",
    "<",
    "<=",
    ">",
    ">=",
    "=",
    "!=",
    "is not",
    "is in",
]
SHAPES = [
    *(f"{{}} {operator} {{}}" for operator in INFIXES),
    "{} is a multiple of {}", "{} is between {} and {}", "{} to {} by {}", "not {}", "-{}", "{} is given",
    "{} is missing", "{} is empty", "{}.a", "f({})", "f({}, {})", "s.f({})", "[{}]", "[{}, {}]", "[{}, {}, {}]",
    "record(a = {})", "record(a = {}, b = {})", "if {} then {} else {}", "each a in {}", "each a in {} where {}",
    "{} for each a in {}", "{} for each a in {} where {}", "some a in {} satisfies {}", "every a in {} satisfies {}",
    "repeat a from {} then {} until {} within 2 rounds",
]  # fmt: skip
# Names and text that spell the connecting words are the likeliest to be confused with them.
LEAVES = ["a", "b", "a_plus_b", "a__b", "holds", '"a"', '"a and b"', "1", "-1", "yes", "none", "[]", 'cite("a")',
          'refuse "a"', "provisions where a"]  # fmt: skip


def assert_all_differ(texts):
    seen = {}
    for text in texts:
        node = tree(text)
        for place in (English.value, English.condition, English.closing_value, English.closing_condition):
            first_text, first = seen.setdefault((place, plain(place(English(), node))), (text, node))
            assert first == node, f"{first_text} reads like {text}"


def nested(outer, inner):
    """Each way to put one shape into another."""
    for slot in range(outer.count("{}")):
        yield outer.format(*("(" + inner + ")" if at == slot else "{}" for at in range(outer.count("{}"))))


def test_no_two_ways_to_nest_a_pair_of_constructs_read_the_same():
    shapes = [*SHAPES, "min({})", "min({}, {})", "min({}, {}, {})", "sorted({})", "is_business_day({})"]
    pairs = (one for outer, inner in itertools.product(shapes, repeat=2) for one in nested(outer, inner))
    assert_all_differ(shape.replace("{}", "a") for shape in (*shapes, *CALLS, *LEAVES, *pairs))


@settings(max_examples=60)
@given(st.lists(st.sampled_from(SHAPES * 3 + CALLS), min_size=3, max_size=3), st.sampled_from(LEAVES))
def test_different_trees_never_read_the_same(shapes, leaf):
    """Trees drawn apart would never collide, so these are every arrangement of the same few parts."""
    arrangements = {
        whole.replace("{}", f"({leaf})")
        for first, second, third in itertools.permutations(shapes)
        for part in nested(first, second)
        for whole in nested(part, third)
    }
    assert_all_differ(sorted(arrangements))


def test_a_condition_on_a_definition_is_not_confused_with_one_inside_it():
    values = ["a", "a and a", "if a then a else a", 'refuse "a"', "each a in a where a", "a is a"]
    texts = [*values, *(f"{value} when {condition}" for value in values for condition in values)]
    assert len(set(map(read, texts))) == len(texts)


@pytest.mark.parametrize(
    ("start", "text", "words"),
    [
        ("declaration", "money, whole cents, at most $5", "an amount of money, in whole cents, at most $5"),
        ("declaration", "one of buy, sell, default buy", "one of ‘buy’ or ‘sell’, by default ‘buy’"),
        ("declaration", "list of price, optional", "a list (each item of the type ‘price’), optional"),
        ("band", "$25 to less than $75", "‘x’ is at least $25 and less than $75"),
        ("band", "5,000 or less", "‘x’ is at most 5,000"),
        ("band", "firm or market maker", "‘x’ is “firm” or “market maker”"),
        ("band", "all others", "‘x’ is anything that the table does not otherwise cover"),
        ("band", "any", "‘x’ is anything"),
    ],
)
def test_types_and_bands(start, text, words):
    node = tree(text, start)
    phrase = (
        sentences.band(English(), tree("x"), node)
        if start == "band"
        else sentences.declaration(English(), node)
    )
    assert plain(phrase) == words


def test_a_two_way_table_reads_row_by_row():
    snapshot = inner(rulec.load(bundled("bx")).at("SR-BX-2020-032")).snapshot
    content = next(one.content for one in snapshot.walk() if "intervals" in one.content.tables)
    rows = list(map(plain, sentences.statements(English(), content)["table intervals"]))
    assert len(rows) == 3
    assert rows[2].startswith(
        "Where ‘volume’ is at least 0 and at most 1,000, ‘tier at’ is 3 and ‘interval at’ is: "
        "[$2.50 if ‘applicable share price’ is less than $25; "
        "$5.00 if ‘applicable share price’ is at least $25 and less than $75;"
    )
