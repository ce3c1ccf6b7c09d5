"""Markdown within a line: escapes, emphasis, links, and the tags that mark changes."""

import re

from markdown_it import MarkdownIt

from rulec.formats.items import DELETED, INSERTED, LITERAL, PLAIN, UNDERLINED, Log, Marked, raised

TAG_MARKS = {"u": UNDERLINED, "ins": INSERTED, "del": DELETED, "s": DELETED, "strike": DELETED}
_FORMATTING = {"b", "i", "em", "strong", "span", "sub", "a", "p", "div", "center", "font", "small", "br"}


def read_underscored(source: str) -> Marked:
    """A line of rulec's own text exhibit, which marks `__new__` words and escapes the text's own signs."""
    parts, mark = [], PLAIN
    for piece in re.findall(r"\\[\\\[\]_|]|__|[^\\_]+|.", source):
        if piece == "__":
            mark = UNDERLINED if mark == PLAIN else PLAIN
        elif len(piece) == 2 and piece[0] == "\\":
            parts.append(Marked.of(piece[1], LITERAL if mark == PLAIN else mark))
        else:
            parts.append(Marked.of(piece, mark))
    return Marked.join(parts)


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        # "[(b)](c)" is a relabelling, not a link.
        return bool(
            re.match(r"(?i)https?:|mailto:|www\.|#|\.{0,2}/|\S+\.(?:html?|md|pdf|png|jpe?g|gif)\b", url)
        )


class InlineReader:
    """Called on each line in turn, since a tag may close on a later line."""

    def __init__(self, log: Log, *, escaped_brackets_are_text: bool) -> None:
        self.log = log
        self.escaped_brackets_are_text = escaped_brackets_are_text
        self.parser = _Parser("commonmark").enable("strikethrough").disable("text_join")
        self.open: list[str] = []

    def __call__(self, source: str) -> Marked:
        parts = []
        # "2*3*4" is arithmetic.
        source = re.sub(r"(?<=\w)\*(?=\w)", r"\\*", source)
        for block in self.parser.parseInline(source):
            for token in block.children or ():
                if token.type in ("s_open", "s_close"):
                    self._tag("s", closes=token.type == "s_close")
                elif token.type == "image":
                    self.log.unsure("picture", "a picture was left out; any words in it were not read")
                    self.log.leave_out("description of a picture", token.content)
                elif token.type == "html_inline":
                    parts.append(self._html(token.content))
                elif token.markup in ("\\[", "\\]") and self.escaped_brackets_are_text and not self.open:
                    parts.append(Marked.of(token.content, LITERAL))
                else:
                    parts.append(self._text(token.content))
        return Marked.join(parts)

    def _text(self, text: str) -> Marked:
        mark = next((TAG_MARKS[tag] for tag in reversed(self.open) if tag in TAG_MARKS), PLAIN)
        return Marked.of(raised(text) if "sup" in self.open else text, mark)

    def _html(self, source: str) -> Marked:
        if source.startswith("<!--"):
            self.log.leave_out("comment", source[4:-3])
            return Marked()
        found = re.match(r"<(/?)(\w+)", source)
        tag = found[2].lower() if found else ""
        if found and (tag in TAG_MARKS or tag == "sup"):
            self._tag(tag, closes=bool(found[1]))
            return Marked()
        # Anything else in angle brackets, such as "<name of member>", is words.
        is_tag = tag in _FORMATTING and ("=" in source or " " not in source.rstrip(" />"))
        return self._text((" " if tag == "br" else "") if is_tag else source)

    def _tag(self, tag: str, *, closes: bool) -> None:
        if tag in self.open:
            self.open.remove(tag)
        if not closes:
            self.open.append(tag)
