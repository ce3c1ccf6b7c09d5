"""Reads a provision's examples."""

from rulec.source import fields, model
from rulec.source.positions import Report, Span
from rulec.source.tree import Mapping, Tree, plain

_EXPECTATIONS = ("expect", "includes", "excludes", "filing_says")


def read_example(tree: Tree, report: Report) -> model.Example | None:
    if not isinstance(tree, Mapping) or not (decision := fields.span_of(tree, "decision")):
        return None
    example = model.Example(
        decision=decision,
        about=fields.words_of(tree, "about"),
        at=fields.span_of(tree, "at"),
        given=plain(tree.values["given"]) if "given" in tree.values else {},
        expectations={key: plain(tree.values[key]) for key in _EXPECTATIONS if key in tree.values},
        fails=fields.words_of(tree, "fails"),
        spans=_name_places(tree),
    )
    was_pruned = len(tree.keys) != len(tree.values)
    if not _can_fail(example) and not was_pruned:
        message = "this example expects nothing, so it could never fail"
        report.add(decision, "empty-example", message, help="add `expect`, `includes`, `excludes` or `fails`")
    if example.fails and example.expectations:
        message = "an example that `fails` has no outputs to expect"
        report.add(decision, "bad-value", message, help="keep one or the other")
    return example


def _name_places(tree: Mapping) -> dict[tuple[str, str], Span]:
    return {
        (key, name.text): name
        for key in ("given", *_EXPECTATIONS)
        for name, _ in fields.entries(tree.values.get(key))
    }


def _can_fail(example: model.Example) -> bool:
    lists = [
        items for key in ("includes", "excludes") for items in example.expectations.get(key, {}).values()
    ]
    return bool(example.fails or example.expectations.get("expect") or any(lists))
