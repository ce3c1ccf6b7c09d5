"""Describes a decision's inputs and outputs, for listings and forms."""

from typing import Any

from rulec.book.compiled import Compiled
from rulec.ir.nodes import Input
from rulec_runtime.inputs import DOMAIN_TESTS
from rulec_runtime.types import Type
from rulec_runtime.values import show


def describe_type(type: Type) -> str:
    if type.item:
        return f"a list, each item {describe_type(type.item)}"
    limits = [f"{DOMAIN_TESTS[test][0]} {show(bound, type)}" for test, bound in type.domain]
    return ", ".join([str(type), *limits])


def describe_decision(compiled: Compiled, name: str) -> dict[str, Any]:
    program = compiled.program(name)
    used = {given.name: given for given in program.inputs.values()}
    types = compiled.input_types(name)
    declared = compiled.lowering.scope_of(program.origin.provision).inputs
    in_order = dict.fromkeys([*(given for given in declared if given in types), *types])
    return {
        "name": name,
        "citation": program.origin.citation,
        "inputs": [_describe_input(given, types[given], used.get(given)) for given in in_order],
        "outputs": [{"name": output, "type": expr.type.kind} for output, expr in program.outputs.items()],
    }


def _describe_input(name: str, type: Type, used: Input | None) -> dict[str, Any]:
    default = used.default.span.words if used and used.default else None
    remarks = [describe_type(type)]
    if used is None:
        remarks.append("not used by this version")
    elif default:
        remarks.append(f"default {default}")
    elif type.optional:
        remarks.append("optional")
    if used and used.about:
        remarks.append(used.about)
    return {
        "name": name,
        "type": type.kind,
        "required": used is not None and used.required,
        "default": default,
        "description": "; ".join(remarks),
    }
