"""What two sides of a merge both change, and the three texts that show it."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from rulec.history.edits import Edit
from rulec.history.snapshot import Snapshot
from rulec.source import markup
from rulec.source.model import WORD_KEYS, Content, Part
from rulec.source.substance import substance
from rulec.source.tree import Tree
from rulec_runtime.errors import Diagnostic

Side = Literal["ours", "theirs"]
# Says which side prevails in a conflict over some provisions, if either does.
Settle = Callable[[Collection[str]], Side | None]
ABSENT = "(nothing)"


@dataclass(frozen=True)
class Conflict:
    """`subject` is what both sides change, and `texts` what the base, our side and theirs have there.

    `winner` is the side that was kept. If nothing settles it, that is None and theirs stands.
    """

    edit: Edit
    ids: tuple[str, ...]
    citation: str
    subject: str
    texts: tuple[str, str, str]
    winner: Side | None
    part: Part = ()

    def diagnostic(self, code: str, lead: str, names: Sequence[str], **details: Any) -> Diagnostic:
        """A message that begins with `lead`, and then gives each text under the name of its side."""
        width = max(map(len, names)) + 1
        lines = [lead]
        for name, text in zip(names, self.texts, strict=True):
            lines.append(f"    {name + ':':<{width}} " + text.replace("\n", "\n" + " " * (width + 5)))
        return self.edit.change.target.diagnostic(code, "\n".join(lines), citation=self.citation, **details)


def part_texts(part: Part, trees: Sequence[Tree | None]) -> tuple[str, str, str]:
    """Three forms of a part, less the lines that all three have."""
    forms = [_lines(substance(tree, part[0]), part) for tree in trees]
    shared = set.intersection(*map(set, forms))
    base, ours, theirs = (
        "\n".join(line for line in lines if line not in shared) or ABSENT for lines in forms
    )
    return base, ours, theirs


def _lines(said: Any, part: Part) -> list[str]:
    if said is None:
        return []
    if part[0] in WORD_KEYS:
        return [line for block in said for line in markup.typed(block).split("\n")]
    if len(part) > 1:
        (said,) = said.values()
    if not isinstance(said, dict):
        return [_on_one_line(said)]
    rows = said.get("rows") if part[0] == "tables" else None
    entries = [f"{key}: {_on_one_line(value)}" for key, value in said.items() if not (rows and key == "rows")]
    return entries + [" | ".join(row) for row in rows or ()]


def _on_one_line(said: Any) -> str:
    if isinstance(said, dict):
        return ", ".join(f"{key}: {_on_one_line(value)}" for key, value in said.items())
    if isinstance(said, list | tuple):
        return ", ".join(_on_one_line(item) for item in said if item != "]")
    return said or ""


def provisions_text(snapshot: Snapshot, ids: Collection[str]) -> str:
    """Those of some provisions that a version has, each under its citation."""
    held = sorted(filter(snapshot.get, ids), key=snapshot.position)
    return (
        "\n".join(f"{snapshot.citation(id)} {own_text(snapshot[id].content)}".strip() for id in held)
        or ABSENT
    )


def own_text(content: Content) -> str:
    """A provision's words and figures as they are typed, on one line."""
    words = [markup.typed(template.source) for template in (content.heading, *content.prose) if template]
    figures = [f"[{name}: {_on_one_line(figure.typed)}]" for name, figure in content.parameters.items()]
    return " ".join(" ".join([*words, *figures]).split())
