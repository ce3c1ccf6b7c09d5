"""Compiles and renders templates in one dialect, with limits on their work and on their output."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from jinja2 import StrictUndefined, Template, nodes, pass_context
from jinja2.runtime import Context
from jinja2.sandbox import SandboxedEnvironment

from rulec.templating.dialects import Dialect

# No template can spell this name, so none can read or replace the allowance.
_ALLOWANCE = "the allowance"


class NotAdmitted(Exception):
    """A template holds a node that its dialect lacks, or a filter that its sandbox lacks."""

    def __init__(self, node: nodes.Node) -> None:
        self.node = node


class TooMuchWork(Exception):
    """A template has spent its allowance."""


class TooMuchOutput(Exception):
    """A template prints more than it may."""


class Allowance:
    """The work that is left to one or more renderings."""

    def __init__(self, work: int) -> None:
        self._left = work

    def spend(self, work: int) -> None:
        self._left -= work
        if self._left < 0:
            raise TooMuchWork


class Sandbox(SandboxedEnvironment):
    """Subclasses add their own filters and arithmetic. Templates must come from `admit`."""

    dialect: Dialect
    # What running one node of a loop's body takes from the allowance.
    node_cost = 1

    def __init__(self, **options: Any) -> None:
        super().__init__(undefined=StrictUndefined, optimized=False, **options)
        self.globals.clear()

    def offer(self, filters: Mapping[str, Callable[..., Any]]) -> None:
        """Replaces Jinja's filters. Those whose names begin with `_` are for `instrument` alone."""
        self.filters = {**filters, "_loop": self._loop}

    def admit(self, source: str, name: str | None = None, filename: str | None = None) -> Template:
        """Compiles a template. Raises NotAdmitted, or Jinja's own error if it cannot be parsed."""
        tree = self.parse(source, name, filename)
        found = list(tree.find_all(nodes.Node))
        for node in found:
            if self.lacks_filter(node) or not self.dialect.admits(node):
                raise NotAdmitted(node)
        for loop in (node for node in found if isinstance(node, nodes.For)):
            size = 1 + sum(1 for _ in loop.find_all(nodes.Node))
            loop.iter = filtered(loop.iter, "_loop", self.node_cost * size)
        self.instrument(tree, found)
        tree.set_lineno(1).set_environment(self)
        return self.template_class.from_code(
            self, self.compile(tree, name, filename), self.make_globals(None)
        )

    def lacks_filter(self, node: nodes.Node) -> bool:
        return isinstance(node, nodes.Filter) and (node.name.startswith("_") or node.name not in self.filters)

    def instrument(self, tree: nodes.Template, written: list[nodes.Node]) -> None:
        """Changes an admitted tree before it is compiled. `written` are the nodes that its author wrote."""

    def loop_over(self, values: Any) -> Iterable[Any]:
        """The items of a `for`."""
        items: Iterable[Any] = values
        return items

    @pass_context
    def _loop(self, context: Context, values: Any, cost: int) -> Iterator[Any]:
        for item in self.loop_over(values):
            context[_ALLOWANCE].spend(cost)
            yield item


def filtered(value: nodes.Node, name: str, *arguments: int) -> nodes.Filter:
    """The node for `value | name(arguments)`."""
    constants = [nodes.Const(argument) for argument in arguments]
    return nodes.Filter(value, name, constants, [], None, None, lineno=value.lineno)


def render(template: Template, names: Mapping[str, Any], allowance: Allowance, most_characters: int) -> str:
    """Raises TooMuchWork or TooMuchOutput, besides whatever the template raises."""
    pieces, length = [], 0
    for piece in template.generate({**names, _ALLOWANCE: allowance}):
        length += len(piece)
        if length > most_characters:
            raise TooMuchOutput
        pieces.append(piece)
    return "".join(pieces)
