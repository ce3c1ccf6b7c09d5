"""Renders the Jinja in rule text, in a sandbox with exact arithmetic and a limit on its work."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from jinja2 import StrictUndefined, Template, TemplateError, nodes, pass_context
from jinja2.runtime import Context, LoopContext
from jinja2.sandbox import SandboxedEnvironment

from rulec.prose.figures import FILTERS, Figure, Unprintable, as_figure, as_text
from rulec.source import limits
from rulec_runtime import arithmetic
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import Type, result_kind

_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": arithmetic.add_any,
    "-": arithmetic.subtract_any,
    "*": arithmetic.multiply_any,
    "/": lambda left, right: arithmetic.simplest(Fraction(left) / Fraction(right)),
}


class Budget:
    def __init__(self) -> None:
        self.left = limits.TEMPLATE_STEPS

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise Unprintable(
                f"this text takes more than {limits.TEMPLATE_STEPS:,} steps, which is the limit", code="limit"
            )


class _Sandbox(SandboxedEnvironment):
    intercepted_binops = frozenset(_OPERATIONS)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Figure:
        first, second = as_figure(left), as_figure(right)
        kind = result_kind(operator, first.type.kind, second.type.kind)
        if kind is None:
            raise Unprintable(
                f"cannot use `{operator}` on {first.type} and {second.type}",
                "make the units agree",
                code="mixed-units",
            )
        return Figure(_OPERATIONS[operator](first.value, second.value), Type(kind))

    def getattr(self, obj: Any, attribute: str) -> Any:
        if isinstance(obj, LoopContext) and attribute in ("index", "first", "last"):
            return getattr(obj, attribute)
        if not isinstance(obj, dict):
            message = f"rule text may not use `.{attribute}` here: it reaches outside the sandbox"
            raise Unprintable(message, "use a filter, as in `cap | words`", attribute, "sandbox")
        if attribute not in obj:
            advice = did_you_mean(attribute, obj, f"it has {listed(obj)}")
            raise Unprintable(f"there is no `{attribute}` here", advice, attribute, "unknown-name")
        return obj[attribute]


@pass_context
def _metered(context: Context, values: Any, size: int) -> list[Any]:
    if not isinstance(values, list):
        raise Unprintable("`for` needs a list", "use a parameter that is one", "for")
    context["_budget"].spend(len(values) * size)
    return values


@cache
def _environment() -> _Sandbox:
    environment = _Sandbox(undefined=StrictUndefined, finalize=lambda value: as_text(value), optimized=False)
    environment.globals.clear()
    environment.filters = {**FILTERS, "_metered": _metered, "_exact": Decimal}
    return environment


@lru_cache(maxsize=512)
def _compiled(source: str) -> Template:
    from jinja2.visitor import NodeTransformer

    class Prepare(NodeTransformer):
        def visit_Const(self, node: nodes.Const) -> nodes.Expr:
            if isinstance(node.value, float):
                return nodes.Filter(nodes.Const(repr(node.value)), "_exact", [], [], None, None)
            return node

        def visit_For(self, node: nodes.For) -> nodes.Node:
            size = nodes.Const(1 + sum(1 for _ in node.find_all(nodes.Node)))
            self.generic_visit(node)
            node.iter = nodes.Filter(node.iter, "_metered", [size], [], None, None)
            return node

    tree = _environment().parse(source)
    for used in tree.find_all(nodes.Filter):
        if used.name not in FILTERS:
            advice = did_you_mean(used.name, FILTERS, f"the filters are {listed(FILTERS)}")
            raise Unprintable(f"there is no filter `{used.name}`", advice, used.name, "unknown-name")
    return _environment().from_string(Prepare().visit(tree).set_lineno(1).set_environment(_environment()))


def render(source: str, names: Mapping[str, Any], budget: Budget) -> str:
    """Raises Unprintable."""
    parts, length = [], 0
    try:
        for part in _compiled(source).generate({**names, "_budget": budget}):
            parts.append(part)
            length += len(part)
            if length > len(source) + limits.TEMPLATE_OUTPUT:
                raise Unprintable(
                    f"this text prints more than {limits.TEMPLATE_OUTPUT:,} characters, which is the limit",
                    code="limit",
                )
    except TemplateError as error:
        raise Unprintable(
            f"this text cannot be printed: {error.message}", "check the names in its tags"
        ) from None
    except ZeroDivisionError:
        raise Unprintable("this text divides by zero", "check its figures") from None
    except (TypeError, ValueError, ArithmeticError):
        raise Unprintable(
            "a tag here gives a filter or a comparison something that it cannot use", "check its figures"
        ) from None
    return "".join(parts)
