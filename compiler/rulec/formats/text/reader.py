"""Plain text and Markdown.

Blocks are found here, line by line, since a Markdown parser would renumber "3." and take an indented
"(a)" for code. A .txt file with Markdown's escapes or <u> tags, as from a scan, is read as Markdown.
"""

import re
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

from rulec.document.labels.recognition import leading_label
from rulec.formats.items import Item, Log, Marked, Place, excerpt
from rulec.formats.lines import Line, paragraphs
from rulec.formats.markdown.inline import InlineReader, read_underscored
from rulec.formats.tables import Row, from_columns, is_bare_label, make_table
from rulec.importing.outline import STARS
from rulec.importing.rejoin import runs_on

_SIGNS_OF_MARKDOWN = re.compile(r"</(?:u|ins|del|sup)>|\\\$|^#{1,6} \w|\*\*\w.*\*\*$", re.MULTILINE)
_OWN_LEGEND = re.compile(r"Text to be added is")
_RULE = re.compile(r"[-=_─━]{3,}")
_TABLE_RULE = re.compile(r"[|+]?(?: *:?[-=]+:? *[|+])+(?: *:?[-=]+:? *)?")
_POINTS_PER_SPACE = 6
_Numbered = list[tuple[int, str]]
_Inline = Callable[[str], Marked]


def read_plain(text: str, log: Log, *, markdown: bool) -> list[Item]:
    own = bool(_OWN_LEGEND.search(text[:2000]))
    markdown = markdown or bool(re.search("<u>|^#", text, re.M) if own else _SIGNS_OF_MARKDOWN.search(text))
    inline: _Inline = read_underscored if own else Marked.of
    if markdown:
        # Converters such as pandoc escape every bracket, even those that mark deletions.
        inline = InlineReader(log, escaped_brackets_are_text=own or bool(re.search(r"(?<!\\)\[", text)))
    source = [line.rstrip(" \xa0") for line in text.split("\n")]
    width = _wrap_width(source)
    kinds = _kinds(source)
    items: list[Item] = []
    for kind, group in groupby(enumerate(source, 1), key=lambda numbered: kinds[numbered[0] - 1]):
        numbered = list(group)
        if kind == "text":
            _doubt_columns(numbered, log)
            items += paragraphs(list(_lines(numbered, inline, width, markdown)))
        elif kind == "bars":
            items += _barred_table(numbered, inline, log)
        else:
            rows = [
                [inline(cell) for cell in _columns(line, kind)] for _, line in numbered if _has_words(line)
            ]
            items += make_table(from_columns(rows), Place(numbered[0][0]), log) if rows else []
    return items


def _doubt_columns(numbered: _Numbered, log: Log) -> None:
    for number, line in numbered:
        if len(re.findall(r"[^\s*](?: {3,}|\t+)(?=\S)", line)) > 1:
            message = f"{excerpt(line)} may be part of a table, but was read as text"
            log.unsure("table", message, Place(number), "put one row on each line, with a tab between cells")
            return


def _has_words(line: str) -> bool:
    return bool(line.strip(" \t-=─"))


def _columns(line: str, kind: str) -> list[str]:
    return line.split("\t") if kind == "tabs" else re.split(r" {2,}", line.strip())


def _kinds(source: list[str]) -> list[str]:
    """Whether each line is text, or a row set with bars, tabs or spaces."""
    kinds = [_kind(line) for line in source]
    for index, line in enumerate(source):
        if index and "|" in line and _TABLE_RULE.fullmatch(line.strip()) and "|" in source[index - 1]:
            end = index
            while end < len(source) and "|" in source[end] and (end == index or kinds[end] != "bars"):
                end += 1
            kinds[index - 1 : end] = ["bars"] * (end - index + 1)
        elif 0 < index < len(source) - 1 and kinds[index + 1] == "tabs" and re.match(r"\t\t+\S", line):
            kinds[index] = "tabs"  # A heading over some of the columns.
    settled: list[str] = []
    for kind, group in groupby(zip(kinds, source, strict=True), key=lambda pair: pair[0]):
        lines = [line for _, line in group]
        is_table = len(lines) > 1 or kind == "bars"
        if kind == "spaces":
            is_table = len(lines) > 2 and _aligned([line for line in lines if _has_words(line)])
        settled += [kind if is_table else "text"] * len(lines)
    return settled


def _kind(line: str) -> str:
    bare = line.strip()
    if (len(bare) > 2 and bare[0] == bare[-1] == "|") or (
        bare.startswith("+") and _TABLE_RULE.fullmatch(bare)
    ):
        return "bars"
    for kind in ("tabs", "spaces"):
        cells = [cell for cell in _columns(bare, kind) if cell.strip()]
        labelled = len(cells) == 2 and (
            is_bare_label(cells[0]) or (len(cells[0]) == 1 and not cells[0].isalnum())
        )
        if len(cells) > 1 and not labelled and not STARS.fullmatch(" ".join(bare.split())):
            return kind
    return "text"


def _aligned(lines: list[str]) -> bool:
    """Columns have a gutter that is blank in every row. Two spaces after a full stop do not."""
    counts = {len(_columns(line, "spaces")) for line in lines}
    if len(counts) != 1:
        return False
    gaps = [[found.span() for found in re.finditer(r"(?<=\S) {2,}(?=\S)", line)] for line in lines]
    return all(max(a for a, _ in gutter) < min(b for _, b in gutter) for gutter in zip(*gaps, strict=False))


def _barred_table(numbered: _Numbered, inline: _Inline, log: Log) -> list[Item]:
    rows: list[Row] = []
    header_rows = 0
    drawn = _drawn_columns([line.strip() for _, line in numbered])
    for _, line in numbered:
        if _TABLE_RULE.fullmatch(line.strip()) and "--" in line.replace("=", "-").replace(":", "-"):
            header_rows = header_rows or sum(any(cell for cell, _ in row) for row in rows)
            continue
        if drawn:
            bars = [at for at in drawn if line.strip()[at] == "|"]
            rows.append(
                [
                    (inline(line.strip()[a + 1 : b]), drawn.index(b) - drawn.index(a))
                    for a, b in pairwise(bars)
                ]
            )
            continue
        row: Row = []
        for cell in re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", line.strip())):
            if cell.strip() == "<" and row:
                row[-1] = (row[-1][0], row[-1][1] + 1)
            else:
                row.append((inline(cell.strip().replace("\\|", "|")), 1))
        rows.append(row)
    if rows and header_rows < 2 and not drawn and all(span == 1 for row in rows for _, span in row):
        rows = from_columns([[cell for cell, _ in row] for row in rows])
        header_rows += header_rows and any(span > 1 for _, span in rows[0])
    return make_table(rows, Place(numbered[0][0]), log, header_rows if header_rows < len(rows) else 0)


def _drawn_columns(lines: list[str]) -> list[int]:
    """Where the uprights stand in a table drawn with `+---+`."""
    regular = lines[0].startswith("+") and len(set(map(len, lines))) == 1
    return [at for at, sign in enumerate(lines[0]) if sign == "+"] if regular and lines[0][-1] == "+" else []


def _wrap_width(source: list[str]) -> int | None:
    """The length at which lines were wrapped, or None if each line is a whole paragraph."""
    pairs = ((a, b) for a, b in pairwise(source) if a.strip() and b.strip())
    lengths = sorted(len(a) for a, b in pairs if runs_on(a.strip(), b.strip()))
    return lengths[len(lengths) * 3 // 4] if lengths else None


def _unglued(numbered: _Numbered) -> Iterator[tuple[int, str]]:
    """A scan may run a heading in bold type into the line before it."""
    for number, line in numbered:
        found = re.search(r"(?<=\w)\*\*([^*]+)\*\*$", line)
        glued = found and leading_label(found[1])
        for part in (line[: found.start()], "", found[0]) if found and glued else (line,):
            yield number, part


def _lines(numbered: _Numbered, inline: _Inline, width: int | None, markdown: bool) -> Iterator[Line]:
    above = ""
    page_break = footnote = False
    for number, raw in _unglued(numbered) if markdown else numbered:
        page_break = page_break or "\f" in raw
        raw = raw.replace("\f", "")
        bare = raw.strip()
        if not bare or _RULE.fullmatch(bare) or (markdown and re.fullmatch(r"```\w*|>[> ]*", bare)):
            above = ""
            continue
        lead = re.match(r"(?:\s|&nbsp;|&emsp;|> ?)*" if markdown else r"\s*", raw)
        margin = lead[0] if lead else ""
        bare = raw[len(margin) :]
        indent = (
            len(margin.replace("&nbsp;", " ").replace("&emsp;", "    ").expandtabs(4)) * _POINTS_PER_SPACE
        )
        hashes = re.match(r"#{1,6} +", bare) if markdown else None
        bare = bare[hashes.end() :] if hashes else bare
        if STARS.fullmatch(" ".join(bare.replace("\\", "").split())):
            text, bullet = Marked.of(bare.replace("\\", "")).tidy(), None
        else:
            bullet = re.match(r"[-*+•] +" if markdown or not above else r"[*•] +", bare)
            text = inline(bare[bullet.end() :] if bullet else bare).tidy()
        if bullet and text and not leading_label(text.text.lstrip("[").replace("]", " ", 1)):
            text = Marked.join([Marked("•", text.marks[0]), text], " ")
        if text:
            wrapped = width is not None and len(above) + 1 + len(bare.split()[0]) > width * 0.9
            apart = not above or bool(hashes or bullet)
            footnote = (apart and bool(re.match("<sup>|[¹²³⁴⁵⁶⁷⁸⁹]", bare))) or (footnote and not apart)
            yield Line(text, Place(number), indent, apart, wrapped, bool(hashes), footnote, page_break)
            page_break = False
        above = "" if hashes else raw
