"""Reads rule text: parses its Jinja tags, and finds the names and citations that they use."""

import re

from jinja2 import Environment, TemplateSyntaxError, nodes

from rulec import trees
from rulec.source import markup
from rulec.source.model import Template
from rulec.source.parser import STRAIGHT_QUOTES
from rulec.source.positions import Report, Span
from rulec.source.syntax import Citation, Name
from rulec.source.tags import RAW, TAG, find_in_tags
from rulec.templating.dialects import RULE_TEXT, TEXT_FUNCTIONS, calls_text_function, word_of

_PARSER = Environment()
_MOST_LEVELS = 16
_LITERAL_HELP = "to print such characters as they are, put {% raw %} before them and {% endraw %} after"


def read_template(span: Span, report: Report) -> Template:
    text = with_blank_lines(span)
    return _template(span, markup.internal(text) if span.format > 1 else text, report)


def read_cell_template(span: Span, words: str, report: Report) -> Template:
    """What a cell of a logic table prints. In format 1 that is its words, whatever they hold."""
    if span.format == 1:
        return Template(span, words)
    return _template(span, markup.internal_cell(words), report)


def _template(span: Span, text: str, report: Report) -> Template:
    _check_styles(span, text, report)
    if not re.search(r"\{[{%#]", text):
        return Template(span, text)
    source = re.sub(rf"{RAW}|{TAG.pattern}", _straightened, text, flags=re.DOTALL)
    found = _parsed_nodes(source, span, report)
    if found is None or not _all_admitted(found, span, report):
        return Template(span, "")
    return Template(
        span,
        source,
        names=tuple(Name(find_in_tags(span, name), name) for name in _free_names(found)),
        citations=tuple(Citation(find_in_tags(span, written), written) for written in _cited(found)),
        live=True,
    )


def _check_styles(span: Span, text: str, report: Report) -> None:
    """Reports a style that is opened and not closed, or the other way round."""
    for name in ("b", "i", "sup", "sub"):
        opening, closing = f"<{name}>", f"</{name}>"
        signs = markup.STYLE_TAGS[opening] + markup.STYLE_TAGS[closing]
        unpaired = "".join(re.findall(f"[{signs}]", text)).replace(signs, "")
        if unpaired:
            tag, partner = (opening, closing) if unpaired[0] == signs[0] else (closing, opening)
            advice = f"add it; to print `{tag}` itself, put a backslash before it"
            report.add(span.find(tag), "unclosed-style", f"a `{tag}` here has no `{partner}`", help=advice)


def with_blank_lines(span: Span) -> str:
    """The text with a blank line between its paragraphs."""
    if span.scalar.style == "|":
        return span.text
    # YAML has folded each blank line into one line break, except beside a line that is indented further.
    return re.sub(r"^(\S.*\n)(?=\S)", r"\1\n", span.text, flags=re.MULTILINE)


def _straightened(tag: re.Match[str]) -> str:
    """A tag with straight quotation marks where Word curled them. Curly marks within straight ones are text."""
    if re.fullmatch(RAW, tag[0], re.DOTALL):
        return tag[0]

    def straight(found: re.Match[str]) -> str:
        return found[0] if len(found[0]) > 1 else found[0].translate(STRAIGHT_QUOTES)

    return re.sub(r"\"[^\"]*\"|'[^']*'|[“”‘’]", straight, tag[0])


def _parsed_nodes(source: str, span: Span, report: Report) -> list[nodes.Node] | None:
    """Every node of the text, or None after reporting why it cannot be parsed."""
    problem = "it is nested too deeply"
    try:
        tree: nodes.Node = _PARSER.parse(source)
        if trees.height(tree, nodes.Node.iter_child_nodes) <= _MOST_LEVELS:
            return list(trees.top_down([tree], nodes.Node.iter_child_nodes))
    except TemplateSyntaxError as error:
        problem = str(error.message).replace("end of print statement", "}}").replace("template", "text")
    except RecursionError:
        pass
    advice = f"a tag reads like {{{{ cap }}}}; {_LITERAL_HELP}"
    report.add(_faulty_tag(span), "template-syntax", f"this tag cannot be read: {problem}", help=advice)
    return None


def _faulty_tag(span: Span) -> Span:
    """Finds the tag at fault by trying each alone, since Jinja gives only a line and a paragraph is one line."""
    for tag in re.finditer(r"\{\{.*?(\}\}|(?=\{\{)|$)|\{#", span.text, re.DOTALL):
        try:
            _PARSER.parse(_straightened(tag))
        except (TemplateSyntaxError, RecursionError):
            return span.part(*tag.span())
    opening = re.search(r"\{%.*?(%\}|$)", span.text)
    return span.part(*opening.span()) if opening else span


def _all_admitted(found: list[nodes.Node], span: Span, report: Report) -> bool:
    """Reports each node that rule text may not use."""
    faulty = [node for node in found if _is_misused_function(node) or not RULE_TEXT.admits(node)]
    for node in faulty:
        word = word_of(node)
        place = find_in_tags(span, word)
        if _is_misused_function(node):
            message = f"`{word}` takes one {'citation' if word == 'cite' else 'decision'} in quotes"
            report.add(place, "template-syntax", message, help=f'write it like {word}("…")')
        else:
            subject = f"`{word}`" if word else "this kind of tag"
            message = f"rule text may not use {subject}: it reaches outside the sandbox"
            advice = "text can print parameters, tables and worked examples, and call `cite` and `decide`"
            report.add(place, "sandbox", message, help=advice)
    return not faulty


def _is_misused_function(node: nodes.Node) -> bool:
    return calls_text_function(node) and _quoted_argument(node) is None


def _quoted_argument(node: nodes.Node) -> str | None:
    match node:
        case nodes.Call(args=[nodes.Const(value=str(text))]):
            return text
    return None


def _free_names(found: list[nodes.Node]) -> list[str]:
    """The names that the rulebook must supply. Then each `name.part`, which may be a name in another scope."""
    used = [node for node in found if isinstance(node, nodes.Name)]
    bound = {"loop", *TEXT_FUNCTIONS, *(node.name for node in used if node.ctx != "load")}
    names = [node.name for node in used if node.name not in bound]
    for node in found:
        match node:
            case nodes.Getattr(node=nodes.Name(name=owner)) if owner not in bound:
                names.append(f"{owner}.{node.attr}")
    return list(dict.fromkeys(names))


def _cited(found: list[nodes.Node]) -> list[str]:
    calls = (node for node in found if isinstance(node, nodes.Call) and word_of(node) == "cite")
    return list(dict.fromkeys(str(_quoted_argument(call)) for call in calls))
