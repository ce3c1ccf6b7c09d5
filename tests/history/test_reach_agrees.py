"""Checking only what each filing reaches finds the same as checking every version whole."""

import json
from collections import defaultdict
from functools import cache
from random import Random

from helpers.books import SETTINGS, book_of
from helpers.random_histories import BASELINE, some_changes
from rulec import RulecError
from rulec.analysis.trials import Trial
from rulec.book.compiled import Compiled
from rulec.history.reach import is_scope
from rulec.history.timeline import Timeline
from rulec.ir.checks import lower_scope
from rulec.source.filings import read_filing
from rulec.source.positions import Report
from rulec.source.settings import read_settings

SEEDS = range(14)
FILINGS_TRIED = 12
EFFECTIVE, DRAFT = '"status": "effective"', '"status": "draft"'


def written(changes, **head):
    return json.dumps({"format": 1, **head, "changes": changes}, indent=1)


def filing(changes, number, status):
    return written(changes, filing=f"SR-T-{number}", status=status, operative=f"{2021 + number}-01-04")


def timeline_of(files):
    """The versions, with nothing compiled. None if a filing cannot be read or applied."""
    report = Report()
    settings = read_settings(SETTINGS.encode(), "rulebook.yaml", report)
    filings = [read_filing(text.encode(), f"filings/{n}.yaml", report) for n, text in enumerate(files, 1)]
    timeline = None if report.failed else Timeline(settings, filings, report)
    return None if report.failed else timeline


def faults_of_whole_versions(timeline):
    """Compiles every scope and prints every provision of every version. If all is well, reads every example."""
    report, inputs, versions = Report(), defaultdict(dict), []
    for step in (*timeline.effective, *timeline.proposed):
        snapshot, compiled = step.after, Compiled(step.after, timeline.settings, inputs, report)
        for provision in snapshot.walk():
            if is_scope(provision) and snapshot.scope_root(provision.id) is provision:
                for program in lower_scope(compiled.lowering, compiled.lowering.scope_of(provision.id)):
                    inputs[program.name] |= program.input_types
        for provision in snapshot.walk():
            compiled.rule_text.own(provision)
        versions.append(compiled)
    for compiled in [] if report.failed else versions:
        for provision in compiled.snapshot.walk():
            for example in provision.content.examples:
                Trial(compiled, "", "", example, report).prepare()
    return places(report.diagnostics, "error")


@cache
def checked_by_reach(files):
    try:
        return book_of(*files).check(quick=True)
    except RulecError as error:
        return error.diagnostics


def places(diagnostics, severity):
    return {(one.code, one.file, one.line, one.column) for one in diagnostics if one.severity == severity}


def comparable(faults):
    """A circle or a clash of names is seen from whichever end is compiled first, and what follows from it varies."""
    return (
        "a circle or a clash" if any(code in ("cycle", "duplicate-name") for code, *_ in faults) else faults
    )


@cache
def attempts(seed):
    """Grows a history. Gives each filing that is tried, after those before it that had no fault."""
    random = Random(seed)
    share_of_drafts = random.choice([0, 0, 0.3])
    files = (written(BASELINE, baseline="2020-01-02"),)
    latest, made = timeline_of(files).latest, []
    for number in range(FILINGS_TRIED):
        status = "draft" if random.random() < share_of_drafts else "effective"
        tried = (*files, filing(some_changes(random, latest), number, status))
        if timeline := timeline_of(tried):
            faults = faults_of_whole_versions(timeline)
            made.append((tried, faults))
            if not faults:
                files, latest = tried, timeline.latest
    return made


def failure(seed, difference, files):
    return "\n".join([f"seed {seed}: {difference}", *files[1:]])


def compare_faults(seed):
    """Gives what each filing showed."""
    for files, wanted in attempts(seed):
        reported = places(checked_by_reach(files), "error")
        assert comparable(reported) == comparable(wanted), failure(seed, reported ^ wanted, files)
        yield from {code for code, *_ in wanted} or {"sound"}
        if any(file != f"filings/{len(files)}.yaml" for _, file, *_ in wanted):
            yield "a fault in an earlier file"


def test_the_faults_are_those_of_the_whole_versions():
    seen = {one for seed in SEEDS for one in compare_faults(seed)}
    assert seen >= {"sound", "a fault in an earlier file"}
    assert seen >= {
        "unknown-name",
        "unknown-decision",
        "duplicate-name",
        "wrong-type",
        "other-scope",
        "template",
    }


def compare_warnings(seed):
    """Gives the codes of the warnings that each filing brings."""
    for files, faults in attempts(seed):
        if faults or any(DRAFT in file for file in files):
            continue
        *earlier, last = files
        once_effective = places(checked_by_reach(files), "warning")
        as_draft = places(checked_by_reach((*earlier, last.replace(EFFECTIVE, DRAFT))), "warning")
        assert once_effective <= as_draft, failure(seed, once_effective - as_draft, files)
        yield from {code for code, *_ in once_effective - places(checked_by_reach(tuple(earlier)), "warning")}


def test_a_draft_gets_the_warnings_that_it_would_get_once_effective():
    seen = {one for seed in SEEDS for one in compare_warnings(seed)}
    assert seen >= {"logic-without-text", "text-without-logic", "unprinted-parameter", "missing-reference"}
