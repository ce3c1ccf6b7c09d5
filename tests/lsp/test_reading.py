"""The server's lenient reading of a file, against the compiler's."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygls.workspace import PositionCodec

from rulec.book.rulebook import open_book
from rulec.lsp.answers import key_completion, outline
from rulec.lsp.answers.descriptions import describe
from rulec.lsp.files import path_of
from rulec.lsp.reading.entries import ITEM, read_entries
from rulec.lsp.reading.meanings import meanings
from rulec.lsp.reading.mentions import all_mentions
from rulec.lsp.reading.places import CITATIONS
from rulec.lsp.reading.rules_at import RulesAt
from rulec.lsp.text import EditorText
from rulec.source.folder import bundled
from rulec.source.positions import Report, Scalar
from rulec.source.tree import Mapping
from rulec.source.yaml_tree import read_tree

FILES = sorted(bundled("bx").parent.glob("*/filings/*.yaml"))


def parsed_keys(tree, seen, path=()):
    """The path of each key as it is written, so not again where an alias repeats it."""
    if id(tree) in seen:
        return
    seen.add(id(tree))
    if isinstance(tree, Mapping):
        for key, value in tree.values.items():
            yield (*path, key)
            yield from parsed_keys(value, seen, (*path, key))
    elif not isinstance(tree, Scalar):
        for item in tree.items:
            yield from parsed_keys(item, seen, (*path, ITEM))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_it_finds_the_keys_that_yaml_does(path):
    entries = [entry for entry in read_entries(path.read_text(encoding="utf-8")).walk() if entry.has_key]
    found = [tuple(step.key for step in entry.lineage() if step.key) for entry in entries]
    assert found == list(parsed_keys(read_tree(path.read_bytes(), path.name, Report()), set()))


def test_every_citation_declaration_and_expected_output_in_the_bx_rulebook_has_a_meaning():
    book = open_book(bundled("bx"))
    for name in book.history.files:
        rules = RulesAt(book, name)
        assert rules.filing.operative.date == book.history.files[name].operative.date
        for mention in all_mentions(read_entries(path_of(name).read_text(encoding="utf-8"))):
            # Not the inputs of examples, which may belong only to another version.
            if mention.role in CITATIONS or mention.declares or mention.role == "output":
                found = meanings(rules, mention)
                assert found and describe(found[0])[0], (name, mention.words)


PIECES = ["\n", "\n  ", "\n    ", "- ", ": ", ":", "changes", "add", "rules", "a", "[", "]", "{", "}", ", ", '"', "'", " #", "|", "&", "😀", "\ufeff"]  # fmt: skip


@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_any_text_is_read_with_each_entry_inside_its_parent(typed):
    text = EditorText("changes:\n  - add: A\n    " + typed, PositionCodec())
    root = read_entries(text.source)
    assert all(
        entry.parent.start <= entry.start <= entry.end <= entry.parent.end for entry in list(root.walk())[1:]
    )
    assert all(mention.end <= len(text.source) for mention in all_mentions(root))
    assert outline.of_file(text)[0].name.startswith("add A")
    offers = key_completion.complete(text, len(text.source), is_settings=False)
    assert not offers or all(
        item.text_edit.range.end == text.position(len(text.source)) for item in offers.items
    )
