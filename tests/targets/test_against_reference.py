"""The generated Python, in both its shapes, and the solver's encoding, against the reference interpreter."""

import decimal
from datetime import date
from functools import partial

from hypothesis import given, settings

from helpers.books import book_of, fault_of, inner
from helpers.programs import program_text, randoms, some_inputs
from helpers.reference import Stopped, exact, interpret
from rulec import RulecError
from rulec.book.evaluator import Evaluator
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.events import FAULTS
from rulec.targets.smt.inputs import Variables
from rulec.targets.smt.solver import solve
from rulec.targets.smt.values import Items, Opaque, Value

HOSTILE = decimal.Context(prec=2, rounding=decimal.ROUND_UP, traps=[decimal.Inexact, decimal.Rounded])


def outcome(action, *arguments):
    try:
        return exact(action(*arguments))
    except (RulecError, Stopped):
        return "stopped"


@settings(max_examples=200)
@given(randoms)
def test_generated_python_agrees_with_the_reference(random):
    version = book_of(program_text(random, lists=random.random() < 0.5)).at()
    program = inner(version).compiled.program("ask")
    for _ in range(8):
        inputs = some_inputs(random)
        wanted = outcome(interpret, program, inputs)
        with decimal.localcontext(HOSTILE):
            assert outcome(version.evaluate, "ask", inputs) == wanted
            assert outcome(lambda given: version.explain("ask", given).outputs, inputs) == wanted
        if wanted == "stopped":
            assert fault_of(partial(version.evaluate, "ask", inputs)) == fault_of(
                partial(version.explain, "ask", inputs)
            )


def as_value(values, data):
    if isinstance(data, list):
        return Value(Items(tuple((True, as_value(values, item)) for item in data)))
    if isinstance(data, dict):
        return Value({name: as_value(values, field) for name, field in data.items()})
    return values.constant(data)


def is_just(variables, value, data):
    """That a symbolic value is `data`. Of an opaque list, only the length can be said."""
    if isinstance(value.data, Opaque) and data is not None:
        terms = variables.terms
        return terms.and_(terms.not_(value.absent), terms.equal(value.data.length, exact(len(data))))
    return variables.values.equal(value, as_value(variables.values, data))


@settings(max_examples=150)
@given(randoms)
def test_the_encoding_allows_what_really_happens(random):
    """If it ruled out a real outcome, a proof could be false."""
    program = inner(book_of(program_text(random)).at()).compiled.program("ask")
    variables = Variables(program, unroll=random.random() < 0.4)
    encoding, terms = Encoding(program, variables), variables.terms
    for _ in range(3):
        inputs = {
            "price": 1,
            "size": 1,
            "side": "buy",
            "right": "put",
            "day": date(2022, 1, 3),
        } | some_inputs(random)
        facts = terms.and_(
            *(is_just(variables, value, inputs.get(name)) for name, value in variables.given.items())
        )
        wanted, outside = outcome(interpret, program, inputs), terms.not_(encoding.inside_lists)
        if wanted == "stopped":
            happens = terms.and_(outside, encoding.fails)
        else:
            outputs = (is_just(variables, encoding.outputs[name], value) for name, value in wanted.items())
            happens = terms.and_(outside, terms.not_(encoding.fails), *outputs)
        assert solve(facts, terms.or_(happens, encoding.any_of("beyond"))).status != "unsat"
        error = error_code(program, inputs)
        if error in (
            "conflict",
            "table-overlap",
            "no-value",
            "table-gap",
            "absent-value",
            "division-by-zero",
            "bad-step",
        ):
            assert solve(facts, encoding.inside_lists, encoding.any_of(*FAULTS, "beyond")).status != "unsat"


def error_code(program, inputs):
    error = Evaluator(program).trace(inputs).error
    return error and error.diagnostics[0].code
