"""Private. Describes a decision's inputs and outputs, for listings and forms."""

from typing import Any

from rulec.book.compiled import Compiled
from rulec_runtime.inputs import DOMAIN_TESTS
from rulec_runtime.types import Type
from rulec_runtime.values import show


def describe_type(type: Type) -> str:
    if type.item:
        return f"a list, each item {describe_type(type.item)}"
    return ", ".join(
        [str(type), *(f"{DOMAIN_TESTS[test][0]} {show(bound, type)}" for test, bound in type.domain)]
    )


def describe_decision(compiled: Compiled, name: str) -> dict[str, Any]:
    program = compiled.program(name)
    declared = {given.name: given for given in program.inputs.values()}
    in_order = list(compiled.lowering.scope_of(program.origin.provision).inputs)
    inputs = []
    for input_name, type in compiled.input_types(name).items():
        given = declared.get(input_name)
        default = given.default.span.words if given and given.default else None
        need = (
            "not used by this version"
            if not given
            else f"default {default}"
            if default
            else "optional" * type.optional
        )
        description = "; ".join(filter(None, (describe_type(type), need, given.about if given else "")))
        facts = {"required": bool(given and given.required), "default": default, "description": description}
        inputs.append({"name": input_name, "type": type.kind, **facts})
    inputs.sort(key=lambda one: in_order.index(one["name"]) if one["name"] in in_order else len(in_order))
    outputs = [{"name": output, "type": expr.type.kind} for output, expr in program.outputs.items()]
    return {"name": name, "citation": program.origin.citation, "inputs": inputs, "outputs": outputs}
