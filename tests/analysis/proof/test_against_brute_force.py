"""Every answer and every verdict on a small rulebook is the one that trying all its inputs gives."""

import re
from fractions import Fraction
from random import Random

from helpers.books import book_of
from helpers.tiny_generator import mutant, rulebook
from helpers.tiny_meaning import Meaning, Stop
from helpers.tiny_rules import FILING, as_baseline, as_filing, every_call, every_case
from rulec import RulecError

ANSWER_SEEDS = range(40)
CHECK_SEEDS = range(30)
DIFF_SEEDS = range(50)

# One place in the rules is reported once for each kind of fault, under whichever code its witness gives.
KIND_OF_FAULT = {
    "conflict": "two values",
    "table-overlap": "two values",
    "no-value": "no value",
    "table-gap": "no value",
    "absent-value": "absent",
    "division-by-zero": "zero",
}


def compiled_outcome(version, inputs):
    try:
        outputs = version.evaluate("ask", inputs)
    except RulecError as error:
        (found,) = error.diagnostics
        return found.code, found.message if found.code == "refused" else ""
    return {name: value if isinstance(value, bool) else Fraction(value) for name, value in outputs.items()}


def compare_answers(seed):
    """Gives the ways in which the evaluations ended."""
    book = rulebook(Random(seed))
    meaning, version = Meaning(book), book_of(as_baseline(book)).at()
    endings = set()
    for inputs in [*every_case(), *every_case(["size", "quote"]), *every_case(["side", "urgent"])]:
        wanted = meaning.ask(inputs)
        if isinstance(wanted, Stop):
            wanted = wanted.code, wanted.reason
        assert compiled_outcome(version, inputs) == wanted, f"seed {seed}, {inputs}\n{as_baseline(book)}"
        endings.add("answer" if isinstance(wanted, dict) else wanted[0])
    return endings


def test_compiled_rules_give_the_same_answer_or_the_same_error():
    endings = {ending for seed in ANSWER_SEEDS for ending in compare_answers(seed)}
    assert endings == {"answer", "refused", "missing-input", *KIND_OF_FAULT}


def unused_rules(meaning):
    """The rules that neither the decision nor another rule names. The proofs examine each on its own."""
    used = set(meaning.book.outputs).union(*map(meaning.rules_used_by, meaning.book.kinds))
    return [name for name in meaning.book.kinds if name not in used]


def faults_by_brute_force(book):
    """Each fault's code, with its rule or claim. A fault in a claim's own arithmetic has no name."""
    meaning = Meaning(book)
    questions = [{name: ("rule", name) for name in book.outputs}]
    for name in unused_rules(meaning):
        questions += every_call(book, name)
    for sentence, claim in book.claims.items():
        questions.append(
            {sentence: claim.value if claim.when is None else ("if", claim.when, claim.value, True)}
        )
    faults = set()
    for inputs in every_case():
        for outcome in (meaning.outcome(question, inputs) for question in questions):
            if not isinstance(outcome, Stop):
                faults |= {("false-claim", claim) for claim in book.claims if outcome.get(claim) is False}
            elif outcome.is_fault:
                faults.add((outcome.code, outcome.rule))
    return faults


def subject_of(diagnostic, book):
    name = re.search("[`“](.*?)[`”]", diagnostic.message)[1]
    return name if name in book.kinds or name in book.claims else ""


def by_kind(faults):
    return {(KIND_OF_FAULT.get(code, code), name) for code, name in faults}


def compare_checks(seed):
    """Gives the verdicts that were reached."""
    book = rulebook(Random(seed))
    source = as_baseline(book)
    found = [
        one for one in book_of(source).check() if one.code in (*KIND_OF_FAULT, "false-claim", "unproved")
    ]
    reported = {(one.code, subject_of(one, book)) for one in found if one.severity != "note"}
    wanted = faults_by_brute_force(book)
    assert reported <= wanted, f"seed {seed}\n{source}"
    assert by_kind(reported) == by_kind(wanted), f"seed {seed}\n{source}"
    verdicts = {code for code, _ in reported} or {"sound"}
    return verdicts | {"true claim" for claim in book.claims if ("false-claim", claim) not in reported}


def test_the_proofs_report_exactly_the_faults_that_some_input_has():
    verdicts = {verdict for seed in CHECK_SEEDS for verdict in compare_checks(seed)}
    assert verdicts == {"sound", "true claim", "false-claim", *KIND_OF_FAULT}


def as_compared(outcome):
    """Two errors are alike if they are of one kind, and two refusals if they give one reason."""
    if isinstance(outcome, Stop):
        return KIND_OF_FAULT.get(outcome.code, outcome.code), outcome.reason
    return outcome


def compare_diffs(seed):
    """Gives the verdict, with how it was proved or what differs."""
    random = Random(seed)
    old = rulebook(random)
    new = mutant(random, old)
    meanings = Meaning(old), Meaning(new)
    pairs = [[as_compared(meaning.ask(inputs)) for meaning in meanings] for inputs in every_case()]
    differing = [outcome for before, after in pairs if before != after for outcome in (before, after)]
    files = as_baseline(old), as_filing(old, new)
    (decision,) = book_of(*files).diff(FILING).to_json()["decisions"]
    assert decision["verdict"] == ("changed" if differing else "same"), "\n".join([f"seed {seed}", *files])
    if not differing:
        return f"same by {decision['method']}"
    return "changed answer" if any(isinstance(outcome, dict) for outcome in differing) else "changed error"


def test_two_versions_are_the_same_exactly_when_no_input_tells_them_apart():
    verdicts = set(map(compare_diffs, DIFF_SEEDS))
    assert verdicts == {"same by solver", "same by identical logic", "changed answer", "changed error"}
