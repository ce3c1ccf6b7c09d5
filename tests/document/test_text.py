"""A text keeps each character's mark through every operation."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.document.text import DELETED, INSERTED, PLAIN, Mark, Run, Text

BOLD = Mark(styles=frozenset({"bold"}))
NEW_BOLD = Mark("insert", BOLD.styles)
NOTE = Mark(styles=frozenset({"raised"}), note="cap")
runs = st.builds(
    Run, st.text("ab \n\xa0", max_size=4), st.sampled_from([PLAIN, DELETED, BOLD, NEW_BOLD, NOTE])
)
texts = st.lists(runs, max_size=6).map(Text)
offsets = st.none() | st.integers(-30, 30)


def characters(text):
    return [(character, run.mark) for run in text.runs for character in run.text]


def test_texts_are_equal_however_their_runs_were_cut():
    assert Text([Run("a"), Run("", BOLD), Run("b")]) == Text.of("ab")
    assert len({Text([Run("a"), Run("b")]), Text.of("ab"), Text.of("ab", BOLD)}) == 2
    assert not Text.of("", BOLD)


def test_the_marks_of_two_notes_stay_apart():
    assert len(Text([Run("1", NOTE), Run("2", NOTE._replace(note="floor"))]).runs) == 2


@given(texts, offsets, offsets)
def test_a_slice_is_that_of_its_characters(text, start, end):
    assert characters(text[start:end]) == characters(text)[start:end]
    assert text[start:end].plain == text.plain[start:end]


def test_a_slice_in_steps_is_refused():
    with pytest.raises(ValueError, match="steps"):
        Text.of("abc")[::2]


@given(texts)
def test_each_offset_has_its_mark(text):
    assert [text.mark_at(at) for at in range(len(text))] == [mark for _, mark in characters(text)]


@given(texts)
def test_split_loses_only_its_separators(text):
    parts = text.split("\n")
    assert [part.plain for part in parts] == text.plain.split("\n")
    assert characters(Text.join(parts)) == [pair for pair in characters(text) if pair[0] != "\n"]


@given(texts)
def test_tidy_changes_only_spaces(text):
    def inked(text):
        return [pair for pair in characters(text) if not pair[0].isspace()]

    assert text.tidy().plain == " ".join(text.plain.split())
    assert inked(text.tidy()) == inked(text)


def test_a_gap_keeps_its_mark_only_if_it_has_one_mark():
    assert Text.of(" a \n b ", INSERTED).tidy() == Text.of("a b", INSERTED)
    assert Text([Run("a ", DELETED), Run(" b", INSERTED)]).tidy().runs[1] == Run(" ")


def test_a_side_keeps_styles_and_note_marks():
    text = Text([Run("Pay ", BOLD), Run("$1", DELETED), Run("$2", NEW_BOLD), Run("1", NOTE)])
    assert text.on("old") == Text([Run("Pay ", BOLD), Run("$1"), Run("1", NOTE)])
    assert text.on("new") == Text([Run("Pay $2", BOLD), Run("1", NOTE)])
    assert text.is_changed and not text.on("new").is_changed
