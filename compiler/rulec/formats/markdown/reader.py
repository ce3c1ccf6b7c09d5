"""Reads Markdown.

Blocks are found line by line, as in plain text, since a Markdown parser would renumber "3." and take an indented
"(a)" for code. The parser reads only what is within a line: escapes, emphasis, links and tags.
"""

import re

from markdown_it import MarkdownIt
from markdown_it.token import Token

from rulec.document.blocks import Block
from rulec.document.labels.recognition import leading_label
from rulec.document.text import NO_TEXT, Mark, Text
from rulec.formats.reading.characters import TAG_CHANGES, TAG_STYLES, clean_text
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.typed_text import LineSyntax, is_own_exhibit, read_typed

_SIGNS_OF_MARKDOWN = re.compile(r"</(?:u|ins|del|sup)>|\\\$|^#{1,6} \w|\*\*\w.*\*\*$", re.MULTILINE)
_ADDRESS = re.compile(r"(?i)https?:|mailto:|www\.|#|\.{0,2}/|\S+\.(?:html?|md|pdf|png|jpe?g|gif)\b")
_FORMATTING = {"span", "a", "p", "div", "center", "font", "small", "br"}


def looks_like_markdown(source: str) -> bool:
    """Whether a text file has Markdown's escapes or tags, as one from a scan may."""
    if is_own_exhibit(source):
        return bool(re.search("<u>|^#", source, re.MULTILINE))
    return bool(_SIGNS_OF_MARKDOWN.search(source))


def read_markdown(source: str, log: ReadingLog) -> list[Block]:
    # Converters such as pandoc escape every bracket, even those that mark deletions.
    escapes_by_choice = is_own_exhibit(source) or bool(re.search(r"(?<!\\)\[", source))
    inline = _MarkupReader(log, escaped_brackets_are_text=escapes_by_choice)
    return read_typed(source.replace("#\xa0", "# "), _MarkdownSyntax(inline), log)


class _MarkdownSyntax(LineSyntax):
    """How the lines of Markdown are laid out."""

    def parts(self, line: str) -> list[str]:
        """The line, or two paragraphs where a scan ran a heading in bold type into the line before it."""
        bold = re.search(r"(?<=\w)\*\*([^*]+)\*\*$", line)
        if bold and leading_label(bold[1]):
            return [line[: bold.start()], "", bold[0]]
        return [line]

    def is_blank(self, bare: str) -> bool:
        return super().is_blank(bare) or bool(re.fullmatch(r"```\w*|>[> ]*", bare))

    def margin(self, line: str) -> str:
        found = re.match(r"(?:\s|&nbsp;|&emsp;|> ?)+", line)
        return found[0] if found else ""

    def heading_sign(self, bare: str) -> str:
        found = re.match(r"#{1,6} +", bare)
        return found[0] if found else ""

    def may_be_bullet(self, sign: str, follows_text: bool) -> bool:
        return True


class _InlineParser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """Whether it looks like an address. "[(b)](c)" is a relabeling, not a link."""
        return bool(_ADDRESS.match(url))


def _has_opener(source: str, stars: re.Match[str]) -> bool:
    return bool(re.search(r"(?:^|[\s(\[>|])\*+[^\s*]", source[: stars.start()]))


class _MarkupReader:
    """Reads the markup within each line in turn. It remembers the open tags, which may close on a later line."""

    def __init__(self, log: ReadingLog, *, escaped_brackets_are_text: bool) -> None:
        self.log = log
        self.escaped_brackets_are_text = escaped_brackets_are_text
        self.parser = _InlineParser("commonmark").enable("strikethrough").disable("text_join")
        self.open_tags: list[str] = []

    def __call__(self, source: str) -> Text:
        # "2*3*4" is arithmetic.
        source = re.sub(r"(?<=\w)\*(?=\w)", r"\\*", source)
        # So is a note mark, as in "$5* and $6*".
        source = re.sub(
            r"(?<=[\d%])\*+",
            lambda stars: stars[0] if _has_opener(source, stars) else "\\*" * len(stars[0]),
            source,
        )
        tokens = [token for block in self.parser.parseInline(source) for token in block.children or ()]
        return Text.join(map(self._token, tokens))

    def _token(self, token: Token) -> Text:
        if token.nesting and token.tag != "a":
            self._tag(token.tag, closes=token.nesting < 0)
            return NO_TEXT
        if token.type == "image":
            self.log.picture_left_out()
            self.log.leave_out("description of a picture", token.content)
            return NO_TEXT
        if token.type == "html_inline":
            return self._html(token.content)
        if token.markup in ("\\[", "\\]") and self.escaped_brackets_are_text:
            mark = self._mark()
            return clean_text(
                token.content, mark._replace(escaped=mark.change == "keep" and not mark.is_underlined)
            )
        return self._text(token.content)

    def _text(self, text: str) -> Text:
        return clean_text(text, self._mark())

    def _mark(self) -> Mark:
        changes = [TAG_CHANGES[tag] for tag in self.open_tags if tag in TAG_CHANGES]
        styles = frozenset(TAG_STYLES[tag] for tag in self.open_tags if tag in TAG_STYLES)
        return Mark(changes[-1] if changes else "keep", styles)

    def _html(self, source: str) -> Text:
        if source.startswith("<!--"):
            self.log.leave_out("comment", source[len("<!--") : -len("-->")])
            return NO_TEXT
        found = re.match(r"<(/?)(\w+)", source)
        tag = found[2].lower() if found else ""
        if found and (tag in TAG_CHANGES or tag in TAG_STYLES) and ("=" in source or " " not in source):
            self._tag(tag, closes=bool(found[1]))
            return NO_TEXT
        # Anything else in angle brackets, such as "<name of member>", is words.
        is_tag = tag in _FORMATTING and ("=" in source or " " not in source.rstrip(" />"))
        if not is_tag:
            return self._text(source)
        return self._text(" ") if tag == "br" else NO_TEXT

    def _tag(self, tag: str, *, closes: bool) -> None:
        if tag in self.open_tags:
            self.open_tags.remove(tag)
        if not closes:
            self.open_tags.append(tag)
