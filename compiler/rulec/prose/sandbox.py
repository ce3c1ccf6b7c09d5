"""Renders the Jinja in rule text, with exact arithmetic on figures."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from jinja2 import Template, TemplateError, nodes
from jinja2.runtime import Context, LoopContext
from jinja2.visitor import NodeTransformer

from rulec.prose.figures import FILTERS, Figure, Unprintable, Whole, as_figure, as_natural_text, as_text
from rulec.source import limits
from rulec.templating import sandbox
from rulec.templating.dialects import RULE_TEXT, word_of
from rulec_runtime import arithmetic
from rulec_runtime.errors import RulecError
from rulec_runtime.phrasing import did_you_mean, listed
from rulec_runtime.types import Type, result_kind

_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": arithmetic.add_any,
    "-": arithmetic.subtract_any,
    "*": arithmetic.multiply_any,
    "/": lambda left, right: arithmetic.simplest(Fraction(left) / Fraction(right)),
}
# A rule file cannot hold this character.
_FIGURE_MARK = "\uffff"
_COST_OF_DECIDING = 1000


@dataclass(frozen=True)
class Names(Whole):
    """Something whose parts are worked out only when a tag names them."""

    look_up: Callable[[str], Any]


class Budget(sandbox.Allowance):
    """The work that one text may take."""

    def __init__(self) -> None:
        super().__init__(limits.TEMPLATE_STEPS)

    def spend(self, work: int) -> None:
        try:
            super().spend(work)
        except sandbox.TooMuchWork:
            message = f"this text takes more than {limits.TEMPLATE_STEPS:,} steps, which is the limit"
            raise Unprintable(message, code="limit") from None


def deciding(
    decide: Callable[[str, Mapping[str, Any]], dict[str, Any]], budget: Budget
) -> Callable[..., dict[str, Any]]:
    """The function by which a tag works out an example."""

    def worked_example(decision: str, /, **given: Any) -> dict[str, Any]:
        budget.spend(_COST_OF_DECIDING)
        try:
            return decide(decision, given)
        except RulecError as error:
            found = error.diagnostics[0]
            message = f"this worked example cannot be decided: {found.message}"
            raise Unprintable(message, found.help, found.input or decision, found.code) from None

    return worked_example


class _ExactLiterals(NodeTransformer):
    def visit_Const(self, node: nodes.Const) -> nodes.Expr:
        if isinstance(node.value, str) and node.value.startswith(_FIGURE_MARK):
            return sandbox.filtered(nodes.Const(node.value.removeprefix(_FIGURE_MARK)), "_exact")
        return node


class _TextSandbox(sandbox.Sandbox):
    dialect = RULE_TEXT
    intercepted_binops = frozenset(_OPERATIONS)

    def __init__(self, format: int) -> None:
        as_printed = as_text if format == 1 else as_natural_text
        super().__init__(finalize=lambda value: as_printed(value))
        self.offer({**FILTERS, "_exact": Decimal})

    def admit(self, source: str, name: str | None = None, filename: str | None = None) -> Template:
        """Jinja would read a decimal figure as a float, so each is hidden in a string until it has been parsed."""
        tokens = (
            repr(_FIGURE_MARK + text) if kind == "float" else text for _, kind, text in self.lex(source)
        )
        return super().admit("".join(tokens), name, filename)

    def instrument(self, tree: nodes.Template, written: list[nodes.Node]) -> None:
        _ExactLiterals().visit(tree)

    def loop_over(self, values: Any) -> list[Any]:
        if not isinstance(values, list):
            raise Unprintable("`for` needs a list", "use a parameter that is one", "for")
        return values

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Figure:
        first, second = as_figure(left), as_figure(right)
        kind = result_kind(operator, first.type.kind, second.type.kind)
        if kind is None:
            message = f"cannot use `{operator}` on {first.type} and {second.type}"
            raise Unprintable(message, "make the units agree", code="mixed-units")
        return Figure(_OPERATIONS[operator](first.value, second.value), Type(kind))

    def getattr(self, obj: Any, attribute: str) -> Any:
        if isinstance(obj, LoopContext) and attribute in ("index", "first", "last"):
            return getattr(obj, attribute)
        if isinstance(obj, Names):
            return obj.look_up(attribute)
        if not isinstance(obj, dict):
            message = f"rule text may not use `.{attribute}` here: it reaches outside the sandbox"
            raise Unprintable(message, "use a filter, as in `cap | words`", attribute, "sandbox")
        if attribute not in obj:
            advice = did_you_mean(attribute, obj, f"it has {listed(obj)}")
            raise Unprintable(f"there is no `{attribute}` here", advice, attribute, "unknown-name")
        return obj[attribute]


_sandbox = cache(_TextSandbox)


@lru_cache(maxsize=512)
def _compiled(source: str, format: int) -> Template:
    try:
        return _sandbox(format).admit(source)
    except sandbox.NotAdmitted as error:
        # The dialect was checked when the file was read, so only a filter can be at fault.
        name = word_of(error.node)
        advice = did_you_mean(name, FILTERS, f"the filters are {listed(FILTERS)}")
        raise Unprintable(f"there is no filter `{name}`", advice, name, "unknown-name") from None


def render(source: str, format: int, names: Mapping[str, Any], budget: Budget) -> str:
    """The words that a text prints. Raises Unprintable."""
    try:
        return sandbox.render(_compiled(source, format), names, budget, len(source) + limits.TEMPLATE_OUTPUT)
    except sandbox.TooMuchOutput:
        message = f"this text prints more than {limits.TEMPLATE_OUTPUT:,} characters, which is the limit"
        raise Unprintable(message, code="limit") from None
    except TemplateError as error:
        raise Unprintable(
            f"this text cannot be printed: {error.message}", "check the names in its tags"
        ) from None
    except ZeroDivisionError:
        raise Unprintable("this text divides by zero", "check its figures") from None
    except (TypeError, ValueError, ArithmeticError):
        message = "a tag here gives a filter or a comparison something that it cannot use"
        raise Unprintable(message, "check its figures") from None
