"""The keys and values of a rule file, found by their indentation.

A YAML parser gives nothing for a file that is half typed, which is when completion is wanted. This never fails, and it
never judges: every fault comes from the compiler.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rulec import trees
from rulec.lsp.text import as_read

# In place of a key: an item of a list, and words that stand alone, which may be a value or half of a key.
ITEM = "-"
BARE = ""

_QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^']|'')*'"""
_DASH = re.compile(r"-(?: +|$)")
_KEY = re.compile(rf"""(?P<key>{_QUOTED}|[^\s\[{{#"'](?:(?! #).)*?) *:(?: +|$)""")
_ANCHOR = re.compile(r"&\S+ *")
_IN_BRACKETS = re.compile(
    rf"""(?P<comment>\#.*)|(?P<opening>[\[{{])|(?P<closing>[\]}}])|(?P<comma>,)|(?P<colon>:)
    |{_QUOTED}|“[^”]*”|(?!\ )(?:[^\s\[\]{{}},:]|:(?![\s\]}},])|\ +(?=[^\s\[\]{{}},:\#]))+""",
    re.VERBOSE,
)


@dataclass(eq=False)
class Entry:
    """A key with its value. `key_at` and `value_at` are offsets, and leave out quotation marks."""

    key: str
    parent: "Entry | None"
    start: int
    column: int
    key_at: tuple[int, int]
    end: int
    value: str = ""
    value_at: tuple[int, int] | None = None
    children: "list[Entry]" = field(default_factory=list)
    bracket: int | None = None  # The offset of the `[` or `{` that holds its children.
    is_quoted: bool = False

    @property
    def has_key(self) -> bool:
        return self.key not in (ITEM, BARE)

    @property
    def words(self) -> str:
        """Its value on one line, even if that stands under its key."""
        below = (child.value for child in self.children if child.key == BARE)
        return " ".join(as_read(" ".join([self.value, *below])).split())

    def spelled(self, words: str) -> str:
        """Words to put in its value. Inside brackets, YAML would cut a citation in two at its comma."""
        is_bracketed = self.parent is not None and self.parent.bracket is not None
        return f'"{words}"' if "," in words and is_bracketed and not self.is_quoted else words

    def child(self, *keys: str) -> "Entry | None":
        return next((child for child in self.children if child.key in keys), None)

    def words_of(self, *keys: str) -> str:
        child = self.child(*keys)
        return child.words if child else ""

    def lineage(self) -> "list[Entry]":
        """From the top of the file down to this entry."""
        line = [self]
        while line[-1].parent:
            line.append(line[-1].parent)
        return line[::-1]

    def walk(self) -> "Iterator[Entry]":
        return trees.top_down([self], lambda entry: entry.children)

    def at(self, offset: int) -> "Entry":
        """The innermost entry that holds an offset."""
        found = self
        while inner := [child for child in found.children if child.start <= offset <= child.end]:
            found = inner[-1]
        return found


def read_entries(source: str) -> Entry:
    """The whole file, as an entry with no key."""
    return _Reader(re.sub(r"[^\S\n]", " ", source)).read()


class _Reader:
    def __init__(self, source: str) -> None:
        self.source = source
        self.root = Entry(BARE, None, start=0, column=-1, key_at=(0, 0), end=len(source))
        self.open = [self.root]
        # The entry whose value may go on in the next line.
        self.unfinished: Entry | None = None

    def read(self) -> Entry:
        for line in re.finditer(r"(?m)^\ufeff?(?P<indent> *)(?P<words>[^\s\ufeff].*)", self.source):
            column = len(line["indent"])
            if self.unfinished and self.goes_on(self.unfinished, line["words"], column):
                self.unfinished.end = line.end()
                continue
            self.finish_value()
            if not line["words"].startswith(("#", "---")):
                self.read_line(line.start("words"), line.end(), column)
        self.finish_value()
        for entry in trees.bottom_up([self.root], lambda entry: entry.children):
            entry.end = max([entry.end, *(child.end for child in entry.children)])
        return self.root

    def goes_on(self, entry: Entry, words: str, column: int) -> bool:
        """Whether a line carries on an entry's value."""
        if entry.has_key or entry.parent is None or column > entry.column:
            return column > entry.column
        if column <= entry.parent.column:
            return False
        # Plain words with a key under them are themselves half of a key.
        return self.source[entry.start] in "[{|>\"'" or not (_KEY.match(words) or _DASH.match(words))

    def read_line(self, start: int, end: int, column: int) -> None:
        while dash := _DASH.match(self.source, start, end):
            self.begin(ITEM, start, column, dash.end())
            start, column = dash.end(), column + len(dash[0])
        if key := _KEY.match(self.source, start, end):
            entry = self.begin(BARE, start, column, end)
            self.name(entry, *key.span("key"))
            start = key.end()
        elif start < end:
            entry = self.begin(BARE, start, column, end)
        if anchor := _ANCHOR.match(self.source, start, end):
            start = anchor.end()
        if start < end and self.source[start] != "#":
            entry.value_at, self.unfinished = (start, end), entry

    def begin(self, key: str, start: int, column: int, end: int) -> Entry:
        while (top := self.open[-1]).column >= column:
            # A list may stand flush with its key.
            if top.column == column and key == ITEM and top.has_key:
                break
            self.open.pop()
        self.open.append(_added(self.open[-1], key, start, end, column))
        return self.open[-1]

    def finish_value(self) -> None:
        entry, self.unfinished = self.unfinished, None
        if not (entry and entry.value_at):
            return
        start = entry.value_at[0]
        typed = self.source[start : entry.end]
        if typed[0] in "[{" and not typed.startswith(("{{", "{%")):
            entry.value_at = None
            self.read_brackets(_owner_of_brackets(entry), start)
        elif mark := re.match(r"[|>][-+0-9]* *(#.*)?(\n|$)", typed):
            entry.value, entry.value_at = typed[mark.end() :], (start + mark.end(), entry.end)
        else:
            words = re.match(rf"(?s){_QUOTED}|.*?(?=\s+#|\s*\Z)", typed)
            self.fill(entry, start, start + words.end() if words else entry.end)

    def read_brackets(self, owner: Entry, start: int) -> None:
        holders: list[Entry] = []
        current: Entry | None = owner
        for token in _IN_BRACKETS.finditer(self.source, start, owner.end):
            if token["comment"]:
                continue
            if token["comma"] or token["closing"]:
                current = None
                if token["closing"]:
                    holders.pop().end = token.end()
                if not holders:
                    return
                continue
            if current is None:
                key = ITEM if self.source[holders[-1].bracket or 0] == "[" else BARE
                current = _added(holders[-1], key, *token.span(), holders[-1].column)
            current.end = max(current.end, token.end())
            if token["opening"]:
                current.bracket = token.start()
                holders.append(current)
                current = None
            elif not token["colon"]:
                self.fill(current, *token.span())
            elif current.value_at and not current.has_key:
                self.name(current, *current.value_at)
                current.value, current.value_at, current.is_quoted = "", None, False

    def name(self, entry: Entry, start: int, end: int) -> None:
        start, end = entry.key_at = self.unquoted(start, end)
        entry.key = as_read(self.source[start:end])

    def fill(self, entry: Entry, start: int, end: int) -> None:
        inner_start, inner_end = entry.value_at = self.unquoted(start, end)
        entry.value, entry.is_quoted = self.source[inner_start:inner_end], inner_start > start

    def unquoted(self, start: int, end: int) -> tuple[int, int]:
        is_quoted = end - start > 1 and self.source[start] + self.source[end - 1] in ('""', "''", "“”")
        return (start + 1, end - 1) if is_quoted else (start, end)


def _added(parent: Entry, key: str, start: int, end: int, column: int) -> Entry:
    parent.children.append(Entry(key, parent, start=start, column=column, key_at=(start, start), end=end))
    return parent.children[-1]


def _owner_of_brackets(entry: Entry) -> Entry:
    """Brackets that stand alone, after a dash or under a key, are the value of that item or key."""
    parent = entry.parent
    if entry.has_key or parent is None or parent.children != [entry]:
        return entry
    parent.children, parent.end = [], max(parent.end, entry.end)
    return parent
