"""Finds where in a provision's printed words its references stand."""

import re
from dataclasses import dataclass

from rulec.book.compiled import Compiled
from rulec.history.snapshot import Provision
from rulec.prose.rule_text import RuleText
from rulec.source.positions import Report
from rulec.source.syntax import Citation

# A tag is made of Unicode non-characters, which no filter changes.
_TAGGED = re.compile("\ufde0([0-9]+)\ufde1(.*?)\ufde2")


@dataclass(frozen=True)
class LinkedWords:
    """Some words, and the id of the provision that they cite, if they do."""

    text: str
    target: str | None = None


class _TaggedText(RuleText):
    """Prints rule text with a numbered tag around each reference."""

    def __init__(self, compiled: Compiled) -> None:
        super().__init__(compiled.snapshot, compiled.printed_values, Report())
        self.targets: list[str] = []

    def reference(self, provision: Provision, cited: Citation) -> str:
        words = super().reference(provision, cited)
        link = provision.link(cited)
        if not link or not self.snapshot.get(link.target):
            return words
        self.targets.append(link.target)
        return f"\ufde0{len(self.targets) - 1}\ufde1{words}\ufde2"

    def runs(self, tagged: str) -> list[LinkedWords]:
        """Splits printed words at their tags."""
        first, *rest = _TAGGED.split(tagged)
        targets = {str(number): target for number, target in enumerate(self.targets)}
        runs = [LinkedWords(first)]
        for number, words, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            runs += [LinkedWords(words, targets.get(number)), LinkedWords(after)]
        return runs


def linked_words(compiled: Compiled, provision: Provision) -> dict[str, list[LinkedWords]]:
    """Each of a provision's texts, split at its references.

    The key is the text that the runs spell. So text that the tags disturbed is never found, and goes unlinked.
    """
    if not any(template.citations for template in provision.content.templates):
        return {}
    tagged = _TaggedText(compiled)
    texts = map(tagged.runs, tagged.own(provision).own_words())
    return {"".join(run.text for run in runs): runs for runs in texts}
