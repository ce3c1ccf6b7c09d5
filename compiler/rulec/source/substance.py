"""What a part of a provision says, apart from how it is laid out in its file."""

import re
from itertools import pairwise
from typing import Any

from rulec.source import markup
from rulec.source.cells import row_lines, split_cells
from rulec.source.model import REPEALED, WORD_KEYS
from rulec.source.positions import Scalar
from rulec.source.tags import JINJA
from rulec.source.tree import Sequence, Tree

# The keys under which a single value stands for a list of one.
LIST_KEYS = ("notwithstanding", "outranks")
_UNESCAPED_BAR = re.compile(r"(?<!\\)\|")


def substance(tree: Tree | None, key: str) -> Any:
    """Plain data that is equal for two trees of format 2 that say the same. None for one that says nothing."""
    if tree is None:
        return None
    if isinstance(tree, Scalar):
        return _of_value(tree, key) or None
    if isinstance(tree, Sequence):
        items = [substance(item, "") for item in tree.items]
        # In a rule, brackets make one list of what would be several definitions.
        return [*items, "]"] if key == "rule" and tree.is_bracketed else items or None
    entries = {name: substance(value, role_under(key, name)) for name, value in tree.values.items()}
    # The order of a table's headings is the order of its columns.
    return (list(entries.items()) if key == "headings" else entries) or None


def role_under(holder: str, key: str) -> str:
    """What to give as the `key` of an entry. The name of a rule or an input says nothing of how it is read."""
    if holder in ("rules", "tables"):
        return holder.removesuffix("s")
    if holder == "table":
        return "headings" if key in ("when", "then", "across") else key
    return key if key in LIST_KEYS else ""


def _of_value(value: Scalar, key: str) -> Any:
    if key in WORD_KEYS:
        return text_blocks(value.text)
    if key in ("rows", "columns"):
        return [[cell.words for cell in split_cells(line)] for line in row_lines(value.span)]
    words = value.span.words
    if (key, words) in (("labelled", "yes"), ("heading_above", "no")) or (
        key == "expires" and words in REPEALED
    ):
        return None
    return [words] if key in LIST_KEYS and words else words


def text_blocks(typed_text: str) -> list[str]:
    """The paragraphs, bullets and tables of a text, in its internal form, with no more white space than counts."""
    blocks = []
    for paragraph in re.split(r"\n\s*\n", markup.internal(typed_text)):
        lines = [line.strip() for line in paragraph.strip().split("\n")]
        if is_table(lines):
            blocks.append(table_text([typed_cells(line) for line in lines]))
        elif "{%" in paragraph:
            # A statement may build rows or paragraphs from the line breaks around it.
            blocks.append("\n".join(lines))
        else:
            blocks += map(_on_one_line, re.split(rf"\n(?= *{markup.BULLET})", paragraph))
    return [block for block in blocks if block]


def _on_one_line(block: str) -> str:
    indent = re.match(rf" +(?={markup.BULLET})", block)
    return (indent[0] if indent else "") + " ".join(block.split())


def is_table(lines: list[str]) -> bool:
    return all(len(line) > 1 and line.startswith("|") and line.endswith("|") for line in lines)


def typed_cells(line: str) -> list[str]:
    """The cells of one row of a table that is only text."""
    masked = JINJA.sub(lambda tag: "_" * len(tag[0]), line)
    bars = [bar.start() for bar in _UNESCAPED_BAR.finditer(masked)]
    cells = (" ".join(line[start + 1 : end].split()) for start, end in pairwise(bars))
    return ["---" if re.fullmatch(r":?-{3,}:?", cell) else cell for cell in cells]


def table_text(rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in rows)


def typed_text(blocks: list[str]) -> str:
    """The inverse of `text_blocks`."""
    text = "\n\n".join(blocks)
    bullet = rf" *{markup.BULLET}"
    return markup.typed(re.sub(rf"(?m)^({bullet}.*)\n(?=\n{bullet})", r"\1", text)) + "\n"
