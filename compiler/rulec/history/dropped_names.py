"""Explains the unknown names that follow when an amendment of format 1 leaves out inputs or types."""

from collections.abc import Iterable, Iterator, Sequence

from rulec.history.edits import Edit, Patch
from rulec.source.positions import USE_FORMAT_2
from rulec.source.tree import start_of
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import listed


def with_causes(patches: Iterable[Patch], faults: Sequence[Diagnostic]) -> list[Diagnostic]:
    """The same faults, with one message in place of all those about names that one amendment has dropped."""
    unknown = {fault.parts.get("unknown") for fault in faults}
    causes = []
    explained: set[str] = set()
    for patch in patches:
        for edit, key, dropped in _dropped(patch):
            if needed := [name for name in dropped if name in unknown]:
                explained.update(needed)
                causes.append(_cause(patch, edit, key, needed))
    return causes + [fault for fault in faults if fault.parts.get("unknown") not in explained]


def _dropped(patch: Patch) -> Iterator[tuple[Edit, str, list[str]]]:
    for edit in patch.edits:
        for key in ("inputs", "types"):
            if (
                edit.verb == "amend"
                and edit.change.target.format == 1
                and (key,) in edit.change.content.trees
            ):
                old, new = (getattr(side[edit.id].content, key) for side in (patch.before, patch.after))
                yield edit, key, [name for name in old if name not in new]


def _cause(patch: Patch, edit: Edit, key: str, names: list[str]) -> Diagnostic:
    lost = listed(f"`{name}`" for name in names)
    return start_of(edit.change.content.trees[key,]).span.diagnostic(
        "unknown-name",
        f"in format 1 this replaces `{key}` whole, so the rules lose {lost}, which they still use",
        citation=patch.after.citation(edit.id),
        help=f"list those here too; or to replace only what is named, {USE_FORMAT_2}",
    )
