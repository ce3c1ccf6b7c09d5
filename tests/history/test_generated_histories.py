"""Properties of whole histories, on seeded random filings."""

import random
import re
from functools import reduce
from itertools import permutations

import pytest

from helpers import random_filings as made
from helpers.books import book_of, inner
from helpers.desk import flat
from rulec.book.exhibits import show

DAYS = ["2021-01-04", "2021-02-01", "2021-03-01", "2021-04-01"]


def rules_at(book, day):
    return flat(show(inner(book), inner(book.at(day)), format="text")).partition("Test Rules ")[2]


def after_all(plans):
    """The rules worked out without rulec."""
    return made.printed(reduce(lambda rules, plan: plan.made_to(rules), plans, made.first_rules()))


def drafted_on_the_baseline(number, plan, **head):
    return made.filing(
        f"SR-T-{number}", plan.changes(made.first_rules()), drafted_against="2020-01-02", **head
    )


@pytest.mark.parametrize("seed", range(20))
def test_filings_that_do_not_touch_give_the_same_rules_in_any_order(seed):
    plans = made.plans_that_do_not_touch(random.Random(seed), 3)
    exhibits = set()
    for days in permutations(DAYS[:3]):
        files = [
            drafted_on_the_baseline(number, plan, status="effective", operative=day)
            for number, (plan, day) in enumerate(zip(plans, days, strict=True))
        ]
        book = book_of(made.baseline(), *files)
        for day in DAYS[:3]:
            assert rules_at(book, day) == after_all(
                [plan for plan, own in zip(plans, days, strict=True) if own <= day]
            )
        exhibits.add(tuple(book.exhibit(f"SR-T-{number}") for number in range(3)))
    assert len(exhibits) == 1


@pytest.mark.parametrize("seed", range(20))
def test_a_withdrawal_leaves_the_rules_that_the_other_filings_give(seed):
    dice = random.Random(seed)
    plans = made.plans_that_do_not_touch(dice, 3)
    ends = dict(zip(dice.sample(range(3), 2), ["2021-05-03", "2021-06-01"], strict=True))
    files, rules = [], made.first_rules()
    for number, plan in enumerate(plans):
        end = (
            {"status": "withdrawn", "withdrawn": ends[number]} if number in ends else {"status": "effective"}
        )
        files.append(made.filing(f"SR-T-{number}", plan.changes(rules), operative=DAYS[number], **end))
        rules = plan.made_to(rules)
    book = book_of(made.baseline(), *files)
    for day in ("2021-05-02", "2021-05-03", "2021-06-01"):
        assert rules_at(book, day) == after_all(
            [plan for number, plan in enumerate(plans) if ends.get(number, "9") > day]
        )


@pytest.mark.parametrize("seed", range(10))
def test_an_updated_draft_gives_what_the_merge_would(desk, seed):
    first, second = made.plans_that_do_not_touch(random.Random(seed), 2)
    desk.book()
    desk.write("filings/baseline.yaml", made.baseline())
    desk.write("filings/SR-T-1.yaml", drafted_on_the_baseline(1, first, status="draft"))
    desk.write(
        "filings/SR-T-2.yaml", drafted_on_the_baseline(2, second, status="effective", operative=DAYS[0])
    )
    desk.ok("update", "SR-T-1", *(["--prune"] if seed % 2 else []))
    assert desk.show("--at", "SR-T-1").endswith(after_all([first, second]))
    assert not desk.findings("--quick")


def tampered(dice, text):
    """The file with one word, figure, label or date changed."""
    pattern, new = dice.choice([
        (r"p\d[a-h]w\d+", "other"), (r"p\d[a-h]w\d+", "other"), (r'(?<=": ")\d\d?(?=")', "100"),
        (r"(?<=Rule 1\()c", "a"), (r'(?<=operative": ")2021', "2022"), (r"Lantern|Rules", "Beacon"),
    ])  # fmt: skip
    places = list(re.finditer(pattern, text))
    place = dice.choice(places) if places else None
    return text[: place.start()] + new + text[place.end() :] if place else text


@pytest.mark.parametrize("seed", range(4))
def test_no_sealed_exhibit_changes_unreported(desk, seed):
    dice = random.Random(seed)
    desk.book()
    desk.write("filings/baseline.yaml", made.baseline())
    numbers, rules = ["SR-T-0", "SR-T-1", "SR-T-2"], made.first_rules()
    for number, plan, day in zip(numbers, made.plans_that_do_not_touch(dice, 3), DAYS, strict=False):
        desk.write(f"filings/{number}.yaml", made.filing(number, plan.changes(rules), status="draft"))
        desk.ok("record", number, "--filed", day, "--operative", day)
        rules = plan.made_to(rules)
    filed = {number: desk.exhibit(number) for number in numbers}
    outcomes = set()
    for _ in range(25):
        path = dice.choice(sorted(desk.folder.rglob("*.yaml")))
        original = path.read_text("utf-8")
        path.write_text(tampered(dice, original), encoding="utf-8")
        broken = " ".join(
            found["message"] for found in desk.findings("--quick") if found["code"] == "seal-broken"
        )
        for number in numbers:
            exhibit = desk("exhibit", number, "--format", "text")
            if exhibit.exit_code == 0:
                has_changed = flat(exhibit.stdout) != filed[number]
                assert (f"exhibit of {number} is no longer" in broken) == has_changed
                outcomes.add(has_changed)
        path.write_text(original, encoding="utf-8")
    assert outcomes == {True, False}
