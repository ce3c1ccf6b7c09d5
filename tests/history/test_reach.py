"""Only what a filing reaches is printed again, so anything that it misses would go unmarked in the exhibit."""

import json

from hypothesis import given, settings

from helpers.books import book_of, inner
from helpers.programs import randoms
from rulec import RulecError
from rulec.document.labels.citing import join

LEVELS = [
    ["Part A", "Part B", "Section 1"],
    ["Section 1", "Section 2", "(a)"],
    ["(a)", "(b)"],
    ["(a)", "(1)"],
]


def some_path(random):
    return tuple(random.choice(labels) for labels in LEVELS[: random.randint(1, len(LEVELS))])


def written(changes, **head):
    return json.dumps({"format": 1, **head, "changes": changes})


def compiles(*files):
    try:
        return book_of(*files)
    except RulecError:
        return None


@settings(max_examples=25)
@given(randoms)
def test_every_provision_whose_words_change_is_reached(random):
    paths = sorted(
        {path[:depth] for path in (some_path(random) for _ in range(9)) for depth in range(1, len(path) + 1)}
    )
    changes = [{"add": join(path), "text": "Words."} for path in paths]
    for change, origin in zip(changes, paths, strict=True):
        target = random.choice(paths)
        shared = next(
            (depth for depth, (one, other) in enumerate(zip(origin, target, strict=False)) if one != other), 0
        )
        change["text"] = f'See {{{{ cite("{join(target[shared:])}") }}}}.'
        if not compiles(
            written(
                [{**one, "text": one["text"] if one is change else ""} for one in changes],
                baseline="2020-01-02",
            )
        ):
            change["text"] = "Words."
    files = [written(changes, baseline="2020-01-02")]
    for day in range(1, 13):
        here, there = join(random.choice(paths)), join(some_path(random))
        change = random.choice(
            [{"add": there, "text": "New."}, {"repeal": here}, {"move": here, "to": there}]
        )
        later = written([change], filing=f"SR-{day}", status="effective", operative=f"2021-01-{day:02}")
        files += [later] if compiles(*files, later) else []
    history = inner(book_of(*files)).history
    for step in history.timeline.effective[1:]:
        before, after = history.compile(step.before).rule_text, history.compile(step.after).rule_text
        kept = (one for one in step.after.walk() if step.before.get(one.id))
        changed = {one.id for one in kept if after.own(one) != before.own(step.before[one.id])}
        assert changed <= history.reach(step).provisions
