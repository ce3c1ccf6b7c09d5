"""The part of Jinja that a house template gets, since a rulebook may come from anyone.

It cannot call anything, and it pays for each loop, include, filter and sum from a fixed allowance.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from jinja2 import BaseLoader, StrictUndefined, TemplateError, TemplateSyntaxError, nodes
from jinja2.sandbox import SandboxedEnvironment

from rulec_runtime.phrasing import listed

_FILTERS = ("capitalize", "default", "first", "last", "length", "lower", "title", "trim", "upper")
_TESTS = ("defined", "undefined", "none", "even", "odd")
_ALLOWED = (
    *(nodes.Output, nodes.TemplateData, nodes.Const, nodes.Name, nodes.Getattr, nodes.Getitem, nodes.If),
    *(nodes.CondExpr, nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not, nodes.Test, nodes.For),
    *(nodes.Filter, nodes.Assign, nodes.Include, nodes.Add, nodes.List),
)
_TAG_LIMIT = 5_000
# What running one tag costs, and what handling one character does.
_STEP = 20
_CHARACTER = 8


class Refused(TemplateError):
    """The template asked for something that it may not have."""


class Sandbox(SandboxedEnvironment):
    intercepted_binops = frozenset("+")

    def __init__(self, loader: BaseLoader, charge: Callable[[int], None], autoescape: bool) -> None:
        super().__init__(
            loader=loader,
            undefined=StrictUndefined,
            autoescape=autoescape,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            optimized=False,
        )
        self._charge = charge
        self.globals = {}
        self.tests = {name: self.tests[name] for name in _TESTS}
        self.filters = {name: self._metered(self.filters[name]) for name in _FILTERS}
        self.filters |= {"_loop": self._loop, "_pay": self._pay, "_read": self._metered(lambda value: value)}
        self.binop_table = {"+": self._metered(lambda left, right: left + right)}

    def _metered(self, function: Callable[..., Any]) -> Callable[..., Any]:
        def metered(*values: Any) -> Any:
            self._charge(_STEP + _CHARACTER * sum(map(_weight, values)))
            return function(*values)

        vars(metered).update(getattr(function, "__dict__", {}))
        return metered

    def _loop(self, items: Iterable[Any], tags: int) -> Iterator[Any]:
        for item in items:
            yield self._pay(item, tags)

    def _pay(self, value: Any, tags: int) -> Any:
        self._charge(_STEP * tags)
        return value

    def getattr(self, obj: Any, attribute: str) -> Any:
        value = super().getattr(obj, attribute)
        if callable(value) and not isinstance(value, StrictUndefined):
            raise Refused(f"a template may not use `.{attribute}`")
        return value

    def getitem(self, obj: Any, argument: Any) -> Any:
        return self.getattr(obj, argument) if isinstance(argument, str) else super().getitem(obj, argument)

    def _parse(self, source: str, name: str | None, filename: str | None) -> nodes.Template:
        tree = super()._parse(source, name, filename)
        found = list(tree.find_all(nodes.Node))
        if len(found) > _TAG_LIMIT:
            raise TemplateSyntaxError("this template has too many tags", 1, name, filename)
        for node in found:
            if problem := _problem(node):
                raise TemplateSyntaxError(problem, node.lineno or 1, name, filename)
        for node in found:
            if isinstance(node, nodes.For):
                node.iter = _filtered(node.iter, "_loop", sum(1 for _ in node.find_all(nodes.Node)))
            elif isinstance(node, nodes.Include):
                node.template = _filtered(node.template, "_pay", _TAG_LIMIT)
            elif isinstance(node, nodes.Compare):
                node.expr = _filtered(node.expr, "_read")
                for operand in node.ops:
                    operand.expr = _filtered(operand.expr, "_read")
        tree.set_environment(self)
        return tree


def _weight(value: Any) -> int:
    if isinstance(value, list | tuple):
        return sum(1 + _weight(item) for item in value)
    if isinstance(value, dict):
        return _weight(list(value.values()))
    return len(value) if isinstance(value, str) else value.bit_length() if isinstance(value, int) else 0


def _filtered(value: nodes.Node, name: str, *arguments: int) -> nodes.Filter:
    constants = [nodes.Const(argument) for argument in arguments]
    return nodes.Filter(value, name, constants, [], None, None, lineno=value.lineno)


def _problem(node: nodes.Node) -> str | None:
    if isinstance(node, nodes.Filter) and node.name not in _FILTERS:
        return f"there is no filter `{node.name}` here; a template may use {listed(_FILTERS)}"
    if isinstance(node, nodes.Name) and node.name == "self":
        return "a template may not use `self`"
    if (
        not isinstance(node, _ALLOWED)
        or (isinstance(node, nodes.For) and node.recursive)
        or (isinstance(node, nodes.List) and not all(isinstance(item, nodes.Const) for item in node.items))
        or (
            isinstance(node, nodes.Include)
            and not (isinstance(node.template, nodes.Const) and node.with_context)
        )
    ):
        return "a template may use only names, `if`, `for`, `set`, `include`, comparisons, `+` and filters"
    return None
