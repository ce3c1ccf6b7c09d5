"""What an amendment does to a provision's content."""

from collections.abc import Iterable, Iterator

from rulec.history.parts import with_parts, written_parts
from rulec.source.filing_model import Change
from rulec.source.model import MERGED_KEYS, Content, Part, note_label
from rulec.source.positions import Report, Span
from rulec.source.tree import Mapping, Tree
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import did_you_mean
from rulec_runtime.types import NUMERIC_KINDS


def stated_content(old: Content, change: Change, report: Report) -> Content:
    """The content of an amendment, with each part that it names given whole.

    In format 2 an amendment may name only some entries of `inputs`, or only some cells of a table.
    """
    if change.target.format == 1:
        return change.content
    from rulec.source.provisions import read_parts

    whole: dict[Part, Tree] = {}
    for key in MERGED_KEYS:
        if isinstance(named := change.content.trees.get((key,)), Mapping):
            whole[key,] = _with_entries(old.trees.get((key,)), named, key, report)
    for name, edits in change.table_edits.items():
        if table := _edited_table(old, name, edits, report):
            whole["tables", name] = table
    if not whole:
        return change.content
    return with_parts(change.content, read_parts(whole, report), whole)


def _with_entries(old: Tree | None, named: Mapping, key: str, report: Report) -> Mapping:
    from rulec.source.provisions import without_repealed

    earlier = old if isinstance(old, Mapping) else Mapping(named.start)
    for name in named.values.keys() - without_repealed(named).values.keys() - earlier.values.keys():
        report.extend([_nothing_to_repeal(named.keys[name].span, name, key, earlier.values)])
    return without_repealed(earlier.updated(named))


def _edited_table(old: Content, name: str, edits: Tree, report: Report) -> Mapping | None:
    from rulec.source.table_edits import edited_table
    from rulec.source.upgrading import upgraded

    assert isinstance(edits, Mapping)
    key, amendment = edits.keys[name], edits.values[name]
    if name not in old.tables:
        advice = did_you_mean(name, old.tables, "a new table needs `when` and `rows`")
        report.add(key.span, "unknown-name", f"this provision has no table `{name}` to change", help=advice)
        return None
    held = upgraded(("tables", name), old.trees["tables", name])
    table = held.values[name] if isinstance(held, Mapping) else None
    assert isinstance(table, Mapping) and isinstance(amendment, Mapping)
    try:
        return Mapping.of(key, edited_table(table, amendment))
    except RulecError as error:
        report.extend(error.diagnostics)
        return None


def _nothing_to_repeal(span: Span, name: str, key: str, known: Iterable[str]) -> Diagnostic:
    message = f"there is no `{name}` among this provision's {key} to repeal"
    return span.diagnostic("unknown-name", message, help=did_you_mean(name, known, "check the citation"))


def amendment_faults(old: Content, change: Change) -> Iterator[Diagnostic]:
    """Repeals of entries that are not there, and figures that the amendment turns into words."""
    named = written_parts(change.content)
    for (key, name), span in change.entries.items():
        known = getattr(old, key)
        if named.get((key, name), "") is None and name not in known:
            yield _nothing_to_repeal(span, name, key, known)
    for name, new in change.content.parameters.items():
        was_figure = (
            name in old.parameters and getattr(old.parameters[name].value, "kind", "") in NUMERIC_KINDS
        )
        if was_figure and getattr(new.value, "kind", "") == "text":
            message = f"`{name}` was a figure, and `{new.typed}` is not one"
            advice = "write the figure alone, and any other words in the text"
            yield new.value.span.diagnostic("bad-figure", message, help=advice)


def clash(first: Change, second: Change) -> bool:
    """Whether one filing cannot make both changes to one provision."""
    if first.verb == "amend" and second.verb == "amend":
        return not _named(first).isdisjoint(_named(second))
    return {first.verb, second.verb} != {"amend", "move"}


def _named(change: Change) -> set[Part]:
    notes = [note.label for note in change.provisions] + [
        note_label(name.text) for name in change.repealed_notes
    ]
    tables = (("tables", name) for name in change.table_edits)
    return {*written_parts(change.content), *tables, *(("notes", label) for label in notes)}
