"""The inputs of a decision's examples, as realistic starting points for a search."""

from contextlib import suppress
from typing import Any

from rulec.book.compiled import Compiled
from rulec.ir.nodes import Program
from rulec_runtime.errors import RulecError


def seeds(compiled: Compiled, program: Program) -> list[dict[str, Any]]:
    """Those of the decision itself or, if it has none, others in its scope that share an input with it."""
    scope = compiled.lowering.scope_of(program.origin.provision)
    examples = [example for provision in scope.members for example in provision.content.examples]
    own = [example for example in examples if example.decision.text == program.name]
    found = []
    for example in own or [one for one in examples if one.given.keys() & program.input_types]:
        with suppress(RulecError):
            found.append(compiled.read(example.decision.text, example.given))
    return found
