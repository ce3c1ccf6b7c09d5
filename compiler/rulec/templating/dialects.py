"""The parts of Jinja that rule text and house templates may use."""

from collections.abc import Callable
from dataclasses import dataclass

from jinja2 import nodes

TEXT_FUNCTIONS = ("cite", "decide")
# The versions from which a filing's purpose prints.
SIDES = ("before", "after")

_COMMON = (
    nodes.Template, nodes.Output, nodes.TemplateData, nodes.Name, nodes.Const, nodes.Getattr, nodes.Filter,
    nodes.List, nodes.Add, nodes.If, nodes.For, nodes.CondExpr, nodes.Compare, nodes.Operand,
    nodes.And, nodes.Or, nodes.Not,
)  # fmt: skip


@dataclass(frozen=True)
class Dialect:
    """The kinds of node that are admitted, and a further test that each such node must pass."""

    kinds: tuple[type[nodes.Node], ...]
    test: Callable[[nodes.Node], bool]

    def admits(self, node: nodes.Node) -> bool:
        if isinstance(node, nodes.For) and node.recursive:
            return False
        return isinstance(node, self.kinds) and not is_self(node) and self.test(node)


def is_self(node: nodes.Node) -> bool:
    return isinstance(node, nodes.Name) and node.name == "self"


def word_of(node: nodes.Node) -> str:
    """The name, attribute, filter or function that a node uses, if it uses one."""
    if isinstance(node, nodes.Call):
        node = node.node
    return str(getattr(node, "attr", None) or getattr(node, "name", None) or "")


def calls_text_function(node: nodes.Node) -> bool:
    match node:
        case nodes.Call(node=nodes.Name(name=function)):
            return function in TEXT_FUNCTIONS
        case nodes.Call(node=nodes.Getattr(node=nodes.Name(name=owner), attr="decide")):
            return owner in SIDES
    return False


def _suits_rule_text(node: nodes.Node) -> bool:
    if isinstance(node, nodes.Call):
        return calls_text_function(node) and not (node.dyn_args or node.dyn_kwargs)
    return not word_of(node).startswith("_") and word_of(node) != "self"


def _suits_house_template(node: nodes.Node) -> bool:
    if isinstance(node, nodes.List):
        return all(isinstance(item, nodes.Const) for item in node.items)
    if isinstance(node, nodes.Include):
        return isinstance(node.template, nodes.Const) and node.with_context
    return True


RULE_TEXT = Dialect(
    (*_COMMON, nodes.Call, nodes.Keyword, nodes.Dict, nodes.Pair, nodes.Sub, nodes.Mul, nodes.Div),
    _suits_rule_text,
)
HOUSE_TEMPLATE = Dialect(
    (*_COMMON, nodes.Getitem, nodes.Test, nodes.Assign, nodes.Include), _suits_house_template
)
