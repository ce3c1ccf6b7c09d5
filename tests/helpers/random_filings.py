"""Makes up filings on one rulebook, as edits that a drafter would make to what they see."""

import json
import random
from dataclasses import dataclass, field

LETTERS = "abcdefgh"
RULES = (1, 2, 3)
WORDS = 13


@dataclass
class Paragraph:
    name: str
    words: list[str]
    figure: int
    cites: str = ""  # The name of a paragraph of Rule 1.


def first_rules():
    def paragraph(rule, index):
        name = f"p{rule}{LETTERS[index]}"
        return Paragraph(name, [f"{name}w{at}" for at in range(WORDS)], 1, "p1c" if index == 1 else "")

    return {rule: [paragraph(rule, index) for index in range(4)] for rule in RULES}


def text_of(paragraph, rules):
    labels = {other.name: f"Rule 1({LETTERS[index]})" for index, other in enumerate(rules[1])}
    reference = f' See {{{{ cite("{labels[paragraph.cites]}") }}}}.' if paragraph.cites else ""
    return f"{' '.join(filter(None, paragraph.words))} at {{{{ {paragraph.name} }}}}.{reference}"


def keys_of(paragraph, rules):
    return {"text": text_of(paragraph, rules), "parameters": {paragraph.name: str(paragraph.figure)}}


def baseline():
    rules = first_rules()
    changes = [
        {"add": f"Rule {rule}", "scope": f"s{rule}", "provisions": {f"({LETTERS[at]})": keys_of(paragraph, rules) for at, paragraph in enumerate(paragraphs)}}
        for rule, paragraphs in rules.items()
    ]  # fmt: skip
    return json.dumps({"format": 2, "baseline": "2020-01-02", "changes": changes}, indent=1)


@dataclass
class Plan:
    """What one filing does: words by paragraph and place, figures by paragraph, and a new paragraph in some rules."""

    words: dict = field(default_factory=dict)
    figures: dict = field(default_factory=dict)
    inserted: dict = field(default_factory=dict)

    def made_to(self, rules):
        after = {}
        for rule, paragraphs in rules.items():
            after[rule] = [
                Paragraph(old.name, [self.words.get((old.name, at), word) for at, word in enumerate(old.words)], self.figures.get(old.name, old.figure), old.cites)
                for old in paragraphs
            ]  # fmt: skip
            if rule in self.inserted:
                index, name = self.inserted[rule]
                after[rule].insert(index, Paragraph(name, [name], 1))
        return after

    def changes(self, rules):
        """Its changes to these rules, each with a whole copy of its paragraph, as `rulec new` would start them."""
        after, changes = self.made_to(rules), []
        for rule, paragraphs in after.items():
            old = {paragraph.name: (index, paragraph) for index, paragraph in enumerate(rules[rule])}
            for index, paragraph in enumerate(paragraphs):
                label = f"Rule {rule}({LETTERS[index]})"
                if paragraph.name not in old:
                    changes.append({"add": label, **keys_of(paragraph, after)})
                    continue
                was, earlier = old[paragraph.name]
                if was != index:
                    changes.append({"move": f"Rule {rule}({LETTERS[was]})", "to": label})
                if paragraph != earlier:
                    changes.append({"amend": f"Rule {rule}({LETTERS[was]})", **keys_of(paragraph, after)})
        return changes


def plans_that_do_not_touch(dice: random.Random, count):
    """Each word, figure and list is changed by one plan at most, and no two changed words are neighbors."""
    plans = [Plan() for _ in range(count)]
    for rule, paragraphs in first_rules().items():
        if dice.random() < 0.7:
            dice.choice(plans).inserted[rule] = dice.randrange(5), f"new{rule}"
        for paragraph in paragraphs:
            if dice.random() < 0.4:
                dice.choice(plans).figures[paragraph.name] = dice.randrange(2, 99)
            for at in range(0, WORDS, 2):
                if dice.random() < 0.2:
                    old = paragraph.words[at]
                    dice.choice(plans).words[paragraph.name, at] = dice.choice(
                        ["", f"x{old}", f"{old} y{old}"]
                    )
    return plans


def filing(number, changes, **head):
    return json.dumps({"format": 2, "filing": number, **head, "changes": changes}, indent=1)


def printed(rules):
    """What `show` must print of these rules, on one line."""
    labels = {paragraph.name: f"Rule 1({LETTERS[index]})" for index, paragraph in enumerate(rules[1])}
    parts = []
    for rule, paragraphs in rules.items():
        parts.append(f"Rule {rule}")
        for index, paragraph in enumerate(paragraphs):
            parts += [f"({LETTERS[index]})", *filter(None, paragraph.words), f"at {paragraph.figure}."]
            parts += [f"See {labels[paragraph.cites]}."] if paragraph.cites else []
    return " ".join(parts)
