"""Gives the inputs of a decision's examples, as realistic starting points for a search."""

from contextlib import suppress
from typing import Any

from rulec.book.compiled import Compiled
from rulec.ir.nodes import Program
from rulec_runtime.errors import RulecError


def seeds(compiled: Compiled, program: Program) -> list[dict[str, Any]]:
    """The inputs of the program's own examples or, if it has none, of others in its scope that share an input."""
    scope = compiled.lowering.scope_of(program.origin.provision)
    in_scope = [example for provision in scope.members for example in provision.content.examples]
    examples = [example for example in in_scope if example.decision.text == program.name]
    if not examples:
        examples = [example for example in in_scope if example.given.keys() & program.input_types]
    inputs = []
    for example in examples:
        # A faulty example is reported when the examples are checked.
        with suppress(RulecError):
            inputs.append(compiled.read(example.decision.text, example.given))
    return inputs
