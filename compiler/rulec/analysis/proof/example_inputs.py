"""Gives the inputs of a decision's examples, as realistic starting points for a search."""

from contextlib import suppress
from typing import Any

from rulec.book.compiled import Compiled
from rulec.ir.nodes import Program
from rulec.source.model import Example
from rulec_runtime.errors import RulecError


def seeds(compiled: Compiled, program: Program) -> list[dict[str, Any]]:
    """The inputs of the program's own examples or, if it has none, of the related ones."""
    own = [example for example in _in_scope(compiled, program) if example.decision.text == program.name]
    return _inputs_of(compiled, own) if own else related(compiled, program)


def related(compiled: Compiled, program: Program) -> list[dict[str, Any]]:
    """The inputs of all examples in the program's scope that share an input with it."""
    examples = _in_scope(compiled, program)
    return _inputs_of(
        compiled, [example for example in examples if example.given.keys() & program.input_types]
    )


def _in_scope(compiled: Compiled, program: Program) -> list[Example]:
    scope = compiled.lowering.scope_of(program.origin.provision)
    return [example for provision in scope.members for example in provision.content.examples]


def _inputs_of(compiled: Compiled, examples: list[Example]) -> list[dict[str, Any]]:
    inputs = []
    for example in examples:
        # A faulty example is reported when the examples are checked.
        with suppress(RulecError):
            inputs.append(compiled.read(example.decision.text, example.given))
    return inputs
