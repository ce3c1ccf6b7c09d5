"""Writes a warning's code under `acknowledge`, in the change or provision that answers for it."""

from lsprotocol.types import TextEdit

from rulec.lsp.reading.entries import Entry
from rulec.lsp.reading.places import place_of
from rulec.lsp.reading.schema_keys import format_of
from rulec.lsp.text import EditorText

# These point at a change, but only the filing can acknowledge them.
_ABOUT_WHOLE_FILING = ("outlives-withdrawal", "lost-refiling")


def acknowledgement(text: EditorText, root: Entry, offset: int, code: str) -> TextEdit | None:
    """The reason is left empty, which is an error until the drafter gives one."""
    holder = _holder(root, offset, code)
    if holder is None:
        return None
    if listed := holder.child("acknowledge"):
        return None if listed.child(code) or listed.value_at else _added(text, listed, f"{code}: ")
    if holder.value_at:
        return _with_text_key(text, holder, f"acknowledge:\n  {code}: ")
    if holder.bracket is not None:
        return _added(text, holder, f"acknowledge: {{{code}: }}")
    return _added(text, holder, f"acknowledge:\n  {code}: ")


def _holder(root: Entry, offset: int, code: str) -> Entry | None:
    holders = place_of(root.at(offset)).holders
    if holders and not holders[0].child("move") and code not in _ABOUT_WHOLE_FILING:
        return holders[-1]
    if format_of(root) > 1:
        return root if root.child("filing") else None
    # In format 1 a filing's changes speak for it.
    changes = root.child("changes")
    others = (change for change in (changes.children if changes else ()) if not change.child("move"))
    return next(others, None)


def _added(text: EditorText, holder: Entry, lines: str) -> TextEdit | None:
    if holder.bracket is not None:
        return text.edit(holder.bracket + 1, holder.bracket + 1, f"{lines}, " if holder.children else lines)
    own = [entry for entry in holder.children if entry.key not in ("changes", "provisions")]
    if not all(entry.has_key for entry in own):
        return None
    column = holder.children[0].column if holder.children else holder.column + 2
    end = text.end_of_line(own[-1].end if own else holder.start)
    return text.edit(end, end, _indented(f"\n{lines}", column))


def _with_text_key(text: EditorText, provision: Entry, lines: str) -> TextEdit | None:
    """A provision that is only its text has nowhere to put another key."""
    if provision.parent and provision.parent.bracket is not None:
        return None
    start = text.source.index(":", provision.key_at[1]) + 1
    words = _indented(text.source[start : provision.end], 2)
    indent = provision.column + 2
    return text.edit(
        start, provision.end, _indented("\ntext:", indent) + words + _indented(f"\n{lines}", indent)
    )


def _indented(lines: str, columns: int) -> str:
    return lines.replace("\n", "\n" + " " * columns)
