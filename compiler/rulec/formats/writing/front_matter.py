"""Builds an exhibit's page header, title, legend and caption, once for all the formats."""

import re
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

from rulec.document.marked import Document
from rulec.formats.house_templates import HouseTemplates
from rulec_runtime.errors import fault

# Stand-ins for the page numbers, which only the writer knows. They are Unicode non-characters.
PAGE, PAGES = "\ufdd0", "\ufdd1"
_PAGED_FORMATS = ("docx", "pdf", "html")
_FORMATS_WITH_ESCAPES = ("text", "markdown")  # These cannot strike words through.
_MARKUP_PER_RUN = 10  # About how many characters a writer adds.
_MOST_NAMED_BRACKETS = 12


class _Room(NamedTuple):
    """How much a template may print."""

    lines: int
    characters: int  # In each line.


_HEADER_ROOM = _Room(lines=3, characters=200)
_OTHER_ROOM = _Room(lines=40, characters=4_000)


@dataclass(frozen=True)
class ExportOptions:
    """How to write a document.

    `first_page` and `total_pages` place an exhibit in its filing. `house` is a rulebook's folder.
    """

    format: str = "text"
    first_page: int = 1
    total_pages: int | None = None
    tracked: bool = False
    fragment: bool = False
    width: int = 100
    house: Path | None = None


class PageHeader(NamedTuple):
    """The words at the top of each page. They may hold the stand-ins for page numbers."""

    left: str = ""
    center: str = ""
    right: str = ""


@dataclass(frozen=True)
class Layout:
    """All that a writer needs: the document, the options, and the front matter in words."""

    document: Document
    options: ExportOptions
    house: HouseTemplates
    facts: dict[str, Any]  # What every template is told.
    header: PageHeader
    unpaged_header: list[str]  # Printed once, where there are no pages.
    title: list[str]
    legend: list[str]
    caption: list[str]
    strikes_deletions: bool

    @property
    def name(self) -> str:
        """The document's name, for the file's properties."""
        return " ".join([self.document.front.file_number, *(self.title or self.caption)]).strip()

    def front_lines(self) -> list[str]:
        return [*self.header, *self.unpaged_header, *self.title, *self.legend, *self.caption]


def lay_out(document: Document, options: ExportOptions) -> Layout:
    house = HouseTemplates(
        options.house, size=sum(len(run.text) + _MARKUP_PER_RUN for run in document.runs())
    )
    facts = asdict(document.front) | {"format": options.format, "tracked": options.tracked}
    header = _page_header(house, facts, options)
    caption = list(dict.fromkeys(_lines(house, "caption.j2", facts)))
    has_own_brackets = document.has_own_brackets and not options.tracked
    # Whatever the house's legend says, the reader must be told how to tell the two kinds of bracket apart.
    notes = [_bracket_note(document, options.format)] if has_own_brackets else []
    # A house's title and legend may have been written with only rule text in mind.
    is_memo = document.front.kind == "memo"
    legend = _legend([] if is_memo else _lines(house, "legend.j2", facts), notes, document.front.notice)
    unpaged_header = _lines(house, "header.j2", facts | {"page": "", "pages": ""}, _HEADER_ROOM)
    return Layout(
        document=document,
        options=options,
        house=house,
        facts=facts,
        header=header,
        unpaged_header=[line for line in unpaged_header if line not in caption],
        title=_lines(house, "memo.j2" if is_memo else "title.j2", facts),
        legend=legend,
        caption=caption,
        strikes_deletions=has_own_brackets and options.format not in _FORMATS_WITH_ESCAPES,
    )


def _lines(
    house: HouseTemplates, template: str, facts: dict[str, Any], room: _Room = _OTHER_ROOM
) -> list[str]:
    """The lines that a template prints, without blank ones or extra spaces."""
    text = house.render(template, facts)
    lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
    if len(lines) > room.lines or any(len(line) > room.characters for line in lines):
        message = f"this template may print up to {room.lines} lines of {room.characters:,} characters"
        raise fault("template", message, file=str(house.path(template)))
    return lines


def _page_header(house: HouseTemplates, facts: dict[str, Any], options: ExportOptions) -> PageHeader:
    if options.format not in _PAGED_FORMATS:
        return PageHeader()
    numbers = {"page": PAGE, "pages": str(options.total_pages or PAGES)}
    match _lines(house, "header.j2", facts | numbers, _HEADER_ROOM):
        case [right]:
            return PageHeader(right=right)
        case [left, right]:
            return PageHeader(left=left, right=right)
        case [left, center, right]:
            return PageHeader(left, center, right)
    return PageHeader()


def _legend(house_legend: list[str], notes: list[str], notice: str) -> list[str]:
    """The house's legend and our notes, and then the rulebook's notice unless the house has printed it."""
    notice = " ".join(notice.split())
    if not notice or any(notice in line for line in house_legend):
        return [*house_legend, *notes]
    return [*house_legend, *notes, notice]


def _bracket_note(document: Document, format: str) -> str:
    """Says how to tell the text's own brackets from those that mark deletions."""
    if format == "text":
        return "A bracket with a backslash before it is part of the text, and marks no deletion."
    if format == "markdown":
        # A Markdown viewer hides the backslashes, so the words have to be named.
        return f"{_named_brackets(document)} are part of the text, and mark no deletion."
    return "Deleted text is also struck through. Other brackets are part of the text, and mark no deletion."


def _named_brackets(document: Document) -> str:
    phrases = [part.split("]")[0] for run in document.runs() for part in run.text.split("[")[1:]]
    quoted = [_quoted(phrase) for phrase in dict.fromkeys(phrases)]
    if not quoted:
        return "Brackets that have no partner"
    named = ", ".join(quoted[:_MOST_NAMED_BRACKETS])
    if len(quoted) > _MOST_NAMED_BRACKETS:
        named += " and others"
    return f"The brackets around {named}"


def _quoted(phrase: str) -> str:
    return f"“{phrase}”" if len(phrase) < 60 else f"“{phrase[:50]}…”"


def split_at_page_numbers(text: str) -> list[str]:
    """The pieces of a part of the page header, each of them words or the stand-in for a number."""
    return [piece for piece in re.split(f"([{PAGE}{PAGES}])", text) if piece]


def framed(layout: Layout, template: str, body: str, **parts: Any) -> str:
    """The body inside a page template, which may add to it but not lose it."""
    page = layout.house.render(template, layout.facts | parts | {"body": body})
    if body not in page:
        raise fault(
            "template",
            "this template does not print the rule text as it is",
            file=str(layout.house.path(template)),
            help="put `{{ body }}` where the rule text belongs",
        )
    return page
