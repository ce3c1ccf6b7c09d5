"""The sandbox of house templates, which can call nothing and pay for each loop, include, filter and sum."""

from collections.abc import Callable
from typing import Any

from jinja2 import BaseLoader, StrictUndefined, Template, TemplateError, TemplateSyntaxError, nodes

from rulec.templating.dialects import HOUSE_TEMPLATE, is_self
from rulec.templating.sandbox import Allowance, NotAdmitted, Sandbox, filtered
from rulec_runtime.phrasing import listed

_FILTERS = ("capitalize", "default", "first", "last", "length", "lower", "title", "trim", "upper")
_TESTS = ("defined", "undefined", "none", "even", "odd")
_MOST_NODES = 5_000
_CHARACTER_COST = 8


class Forbidden(TemplateError):
    """The template asked for something that it may not have."""


class HouseSandbox(Sandbox):
    """Runs a template that an exchange wrote, within an allowance of work."""

    dialect = HOUSE_TEMPLATE
    node_cost = 20
    intercepted_binops = frozenset("+")

    def __init__(self, loader: BaseLoader, allowance: Allowance, autoescape: bool) -> None:
        super().__init__(
            loader=loader,
            autoescape=autoescape,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        self._allowance = allowance
        self.tests = {name: self.tests[name] for name in _TESTS}
        filters = {name: self._metered(self.filters[name]) for name in _FILTERS}
        meters = {"_include": self._pay_for_include, "_read": self._metered(lambda value: value)}
        self.offer({**filters, **meters})
        self.binop_table = {"+": self._metered(lambda left, right: left + right)}

    def admit(self, source: str, name: str | None = None, filename: str | None = None) -> Template:
        try:
            return super().admit(source, name, filename)
        except NotAdmitted as error:
            raise TemplateSyntaxError(
                self._refusal(error.node), error.node.lineno or 1, name, filename
            ) from None

    def instrument(self, tree: nodes.Template, written: list[nodes.Node]) -> None:
        """Sends each include and each compared value through a filter that charges for it."""
        if len(written) > _MOST_NODES:
            raise Forbidden("this template has too many tags")
        for node in written:
            if isinstance(node, nodes.Include):
                node.template = filtered(node.template, "_include")
            elif isinstance(node, nodes.Compare):
                node.expr = filtered(node.expr, "_read")
                for operand in node.ops:
                    operand.expr = filtered(operand.expr, "_read")

    def getattr(self, obj: Any, attribute: str) -> Any:
        value = super().getattr(obj, attribute)
        if callable(value) and not isinstance(value, StrictUndefined):
            raise Forbidden(f"a template may not use `.{attribute}`")
        return value

    def getitem(self, obj: Any, argument: Any) -> Any:
        return self.getattr(obj, argument) if isinstance(argument, str) else super().getitem(obj, argument)

    def _refusal(self, node: nodes.Node) -> str:
        if isinstance(node, nodes.Filter):
            return f"there is no filter `{node.name}` here; a template may use {listed(_FILTERS)}"
        if is_self(node):
            return "a template may not use `self`"
        return "a template may use only names, `if`, `for`, `set`, `include`, comparisons, `+` and filters"

    def _metered(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """The function, charging for the size of its arguments at each call."""

        def metered(*values: Any) -> Any:
            self._allowance.spend(self.node_cost + _CHARACTER_COST * sum(map(_weight, values)))
            return function(*values)

        # Jinja keeps on a filter the mark that says whether it takes the environment.
        vars(metered).update(getattr(function, "__dict__", {}))
        return metered

    def _pay_for_include(self, name: str) -> str:
        self._allowance.spend(self.node_cost * _MOST_NODES)
        return name


def _weight(value: Any) -> int:
    """About how many characters a value holds."""
    match value:
        case list() | tuple():
            return sum(1 + _weight(item) for item in value)
        case dict():
            return _weight(list(value.values()))
        case str():
            return len(value)
        case int():
            return value.bit_length()
    return 0
