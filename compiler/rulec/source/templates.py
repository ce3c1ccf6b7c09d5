"""Parses the Jinja in rule text, and admits only the small part of Jinja that rule text needs."""

import re
from collections.abc import Iterator

from jinja2 import Environment, TemplateSyntaxError, nodes

from rulec.source.model import Template
from rulec.source.parser import STRAIGHT_QUOTES
from rulec.source.positions import Report, Span
from rulec.source.syntax import Citation, Name
from rulec.source.tags import RAW, TAG, find_in_tags

_PARSER = Environment()
_ADMITTED = (
    nodes.Template, nodes.Output, nodes.TemplateData, nodes.Name, nodes.Const, nodes.Getattr, nodes.Call,
    nodes.Keyword, nodes.Filter, nodes.List, nodes.Dict, nodes.Pair, nodes.Add, nodes.Sub, nodes.Mul, nodes.Div,
    nodes.If, nodes.For, nodes.CondExpr, nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not,
)  # fmt: skip
FUNCTIONS = ("cite", "decide")
_LITERAL_HELP = "to print such characters as they are, put {% raw %} before them and {% endraw %} after"


def read_template(span: Span, report: Report) -> Template:
    text = span.text
    if span.scalar.style != "|":
        # YAML has folded each blank line into one line break, except beside a line that is indented further.
        text = re.sub(r"^(\S.*\n)(?=\S)", r"\1\n", text, flags=re.MULTILINE)
    if not re.search(r"\{[{%#]", text):
        return Template(span, text)
    source = re.sub(rf"{RAW}|{TAG.pattern}", _straightened, text, flags=re.DOTALL)
    try:
        found = list(_walk(_PARSER.parse(source)))
    except (TemplateSyntaxError, RecursionError) as error:
        problem = getattr(error, "message", "it is nested too deeply")
        message = f"this tag cannot be read: {problem}".replace("end of print statement", "}}")
        advice = f"a tag reads like {{{{ cap }}}}; {_LITERAL_HELP}"
        report.add(_faulty_tag(span), "template-syntax", message.replace("template", "text"), help=advice)
        return Template(span, "")
    if not all([_admit(node, span, report) for node in found]):  # noqa: C419 (every fault is to be reported)
        return Template(span, "")
    bound = {node.name for node in found if isinstance(node, nodes.Name) and node.ctx != "load"} | {
        "loop",
        *FUNCTIONS,
    }
    names = [node.name for node in found if isinstance(node, nodes.Name) and node.name not in bound]
    names += [
        f"{node.node.name}.{node.attr}"
        for node in found
        if isinstance(node, nodes.Getattr)
        and isinstance(node.node, nodes.Name)
        and node.node.name not in bound
    ]
    cited = [
        str(node.args[0].as_const())
        for node in found
        if isinstance(node, nodes.Call) and _calls(node, "cite")
    ]
    return Template(
        span,
        source,
        tuple(Name(find_in_tags(span, name), name) for name in dict.fromkeys(names)),
        tuple(Citation(find_in_tags(span, written), written) for written in dict.fromkeys(cited)),
        live=True,
    )


def _straightened(tag: re.Match[str]) -> str:
    """Word curls the quotation marks inside a tag too. Curly marks within straight ones are left as text."""
    if re.fullmatch(RAW, tag[0], re.DOTALL):
        return tag[0]
    return re.sub(
        r"\"[^\"]*\"|'[^']*'|[“”‘’]",
        lambda m: m[0] if len(m[0]) > 1 else m[0].translate(STRAIGHT_QUOTES),
        tag[0],
    )


def _walk(node: nodes.Node, depth: int = 0) -> Iterator[nodes.Node]:
    if depth > 15:
        raise RecursionError
    yield node
    for child in node.iter_child_nodes():
        yield from _walk(child, depth + 1)


def _calls(call: nodes.Call, name: str) -> bool:
    return isinstance(call.node, nodes.Name) and call.node.name == name


def _faulty_tag(span: Span) -> Span:
    """Jinja gives only a line, and a folded paragraph is all one line. So try each tag alone."""
    for tag in re.finditer(r"\{\{.*?(\}\}|(?=\{\{)|$)|\{#", span.text, re.DOTALL):
        try:
            _PARSER.parse(_straightened(tag))
        except (TemplateSyntaxError, RecursionError):
            return span.part(*tag.span())
    opening = re.search(r"\{%.*?(%\}|$)", span.text)
    return span.part(*opening.span()) if opening else span


def _admit(node: nodes.Node, span: Span, report: Report) -> bool:
    word = str(getattr(node, "attr", None) or getattr(node, "name", None) or "")
    if isinstance(node, nodes.Call):
        word = str(getattr(node.node, "attr", None) or getattr(node.node, "name", ""))
        quoted = node.args and isinstance(node.args[0], nodes.Const) and isinstance(node.args[0].value, str)
        if any(_calls(node, name) for name in FUNCTIONS) and not (quoted and len(node.args) == 1):
            message = f"`{word}` takes one {'citation' if word == 'cite' else 'decision'} in quotes"
            report.add(
                find_in_tags(span, word), "template-syntax", message, help=f'write it like {word}("…")'
            )
            return False
        admitted = any(_calls(node, name) for name in FUNCTIONS) and not (node.dyn_args or node.dyn_kwargs)
    else:
        recursive = isinstance(node, nodes.For) and node.recursive
        admitted = (
            isinstance(node, _ADMITTED) and not word.startswith("_") and word != "self" and not recursive
        )
    if not admitted:
        message = f"rule text may not use {f'`{word}`' if word else 'this kind of tag'}: it reaches outside the sandbox"
        advice = "text can print parameters, tables and worked examples, and call `cite` and `decide`"
        report.add(find_in_tags(span, word), "sandbox", message, help=advice)
    return admitted
