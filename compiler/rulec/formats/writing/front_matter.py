"""Words the matter that stands before the rule text, once for all the formats."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from rulec.document.marked import Document
from rulec.formats.house_templates import House
from rulec_runtime.errors import fault

# Stand-ins for the page numbers, which only the writer knows. They are Unicode non-characters.
PAGE, PAGES = "\ufdd0", "\ufdd1"
_PAGED = ("docx", "pdf", "html")
_LINE_LIMIT, _LENGTH_LIMIT = 40, 4_000


@dataclass(frozen=True)
class Options:
    """`first_page` and `total_pages` place an exhibit in its filing. `house` is a rulebook's folder."""

    format: str = "text"
    first_page: int = 1
    total_pages: int | None = None
    tracked: bool = False
    fragment: bool = False
    width: int = 100
    house: Path | None = None


@dataclass(frozen=True)
class Layout:
    """All that a writer needs. `header` is its left, centre and right; `struck` strikes deletions through."""

    document: Document
    options: Options
    house: House
    facts: dict[str, Any]
    header: tuple[str, str, str]
    unpaged_header: list[str]
    title: list[str]
    legend: list[str]
    caption: list[str]
    struck: bool

    @property
    def name(self) -> str:
        """For the file's properties."""
        return " ".join([self.document.front.file_number, *(self.title or self.caption)]).strip()

    def front_lines(self) -> list[str]:
        return [*self.header, *self.unpaged_header, *self.title, *self.legend, *self.caption]


def lay_out(document: Document, options: Options) -> Layout:
    house = House(options.house, sum(len(run.text) + 10 for run in document.runs()))
    facts = asdict(document.front) | {"format": options.format, "tracked": options.tracked}

    def lines(name: str, **more: str) -> list[str]:
        text = house.render(name, facts | more)
        found = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
        most, longest = (3, 200) if name == "header.j2" else (_LINE_LIMIT, _LENGTH_LIMIT)
        if len(found) > most or any(len(line) > longest for line in found):
            message = f"this template may print up to {most} lines of {longest:,} characters"
            raise fault("template", message, file=str(house.path(name)))
        return found

    header = []
    if options.format in _PAGED:
        header = lines("header.j2", page=PAGE, pages=str(options.total_pages or PAGES))
    *others, right = header or [""]
    left, centre = [*others, "", ""][:2]
    caption = list(dict.fromkeys(lines("caption.j2")))
    own_brackets = document.has_own_brackets and not options.tracked
    escaped = options.format in ("text", "markdown")
    # Whatever the house's legend says, the reader must be told how to tell the two kinds of bracket apart.
    notes = [_bracket_note(document, options.format)] if own_brackets else []
    notice = " ".join(document.front.notice.split())
    legend = lines("legend.j2")
    return Layout(
        document=document,
        options=options,
        house=house,
        facts=facts,
        header=(left, centre, right),
        unpaged_header=[line for line in lines("header.j2", page="", pages="") if line not in caption],
        title=lines("title.j2"),
        legend=legend + notes + ([notice] if notice and not any(notice in line for line in legend) else []),
        caption=caption,
        struck=own_brackets and not escaped,
    )


def _bracket_note(document: Document, format: str) -> str:
    if format == "text":
        return "A bracket with a backslash before it is part of the text, and marks no deletion."
    if format != "markdown":
        return (
            "Deleted text is also struck through. Other brackets are part of the text, and mark no deletion."
        )
    # A markdown viewer hides the backslashes, so the words have to be named.
    phrases = [part.split("]")[0] for run in document.runs() for part in run.text.split("[")[1:]]
    named = [f"“{phrase if len(phrase) < 60 else phrase[:50] + '…'}”" for phrase in dict.fromkeys(phrases)]
    shown = ", ".join(named[:12]) + (" and others" if len(named) > 12 else "")
    which = f"The brackets around {shown}" if named else "Brackets that have no partner"
    return f"{which} are part of the text, and mark no deletion."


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
