"""What the editor shows for the words under the pointer."""

import re

from lsprotocol import types

from rulec.lsp.answers.descriptions import describe
from rulec.lsp.answers.question import Question
from rulec.lsp.reading.schema_keys import schema_of
from rulec.source.filing_model import Filing

_MAY_BE_STALE = "The rulebook has errors, so this may be out of date."
# Each ends in the character to escape. No more are escaped than need be, since some editors show the backslashes.
_MARKUP = re.compile(r"[\\`*\[\]<&~@]|(?<![^\W_])_|_(?![^\W_])|^[-+#>]|^\d+[.)]|\bwww\.|:(?=//)")


def hover(question: Question) -> types.Hover | None:
    mention, rules = question.mention, question.rules
    if not (mention and rules and question.meanings):
        return _about_key(question)
    sections = []
    for meaning in question.meanings:
        caption = [] if isinstance(meaning, Filing) else [rules.caption(meaning.compiled)]
        title, *paragraphs = describe(meaning)
        # Beside the title, since a long text would push it out of sight.
        caution = [_MAY_BE_STALE] if question.rulebook.has_errors else []
        sections.append(_markdown(title, [" ".join(caption + caution), *paragraphs]))
    return _shown("\n\n---\n\n".join(sections), question.text.range(mention.start, mention.end))


def _about_key(question: Question) -> types.Hover | None:
    entry = question.root.at(question.offset)
    if not (entry.has_key and entry.parent and entry.key_at[0] <= question.offset <= entry.key_at[1]):
        return None
    is_settings = question.path == question.rulebook.files.settings_path
    if entry.key not in schema_of(entry.parent, is_settings=is_settings).get("properties", ()):
        return None
    description = schema_of(entry, is_settings=is_settings).get("description", "")
    # The schema's own words are Markdown already.
    return _shown(f"**{_escaped(entry.key)}**\n\n{description}", question.text.range(*entry.key_at))


def _markdown(title: str, paragraphs: list[str]) -> str:
    return "\n\n".join([f"**{_escaped(title)}**", *map(_escaped, filter(None, paragraphs))])


def _escaped(words: str) -> str:
    """Keeps a user's words from becoming a link, a picture, a list or a style."""
    return _MARKUP.sub(lambda found: f"{found[0][:-1]}\\{found[0][-1]}", " ".join(words.split()))


def _shown(markdown: str, range: types.Range) -> types.Hover:
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, markdown), range)
