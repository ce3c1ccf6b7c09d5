"""Turns versions of a decision and a table into a job for the runtime."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from rulec.book.rulebook import Book
from rulec.book.version import BookVersion
from rulec.data import header, matching
from rulec.data.binding import Binding
from rulec.data.conventions import SAMPLE_ROWS
from rulec.data.deciding import row_cells
from rulec.data.engine import Engine
from rulec.data.job import Edition, Job
from rulec.data.rows import Decider, Row
from rulec.data.sql_query import translate
from rulec.ir.nodes import Constant, Input, Program
from rulec.targets.python.preamble import identifier
from rulec_runtime.errors import fault
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.phrasing import listed
from rulec_runtime.types import Type
from rulec_runtime.values import show

_TRIAL_ROWS = 50

# Versions by the day on which each begins.
Versions = Mapping[date, BookVersion]


def required_inputs(*programs: Program) -> list[str]:
    return [given.name for program in programs for given in program.inputs.values() if given.required]


def versions_in(engine: Engine, book: Book, decision: str, binding: Binding) -> Versions:
    """The versions in force on the dates in a column."""
    assert binding.dated_by is not None
    timeline, text = book.timeline, binding.table.columns[binding.dated_by].text
    without_time = rf"regexp_replace({text}, '[T ]\d\d?:\d\d.*', '')"
    days = set()
    for (cell,) in engine.rows(f"SELECT DISTINCT {without_time} FROM ({binding.table.scan})"):
        with suppress(Misread):
            days.add(read_value(cell, Type("date")))
    days.discard(None)
    versions = {}
    for step in sorted({timeline.on(day).step for day in days} - {0}):
        filing = timeline.effective[step - 1].filing
        assert filing.operative
        versions[filing.operative.date] = book.at(timeline.selector(filing))
    for gap in timeline.settings.gaps:
        day = min(
            (day for day in days if gap.start <= day <= gap.end and timeline.on(day).step), default=None
        )
        if day and decision in (version := book.at(day)).decisions:
            engine.notes += version.decision_warnings(version.compiled.program(decision), {})
    return versions


def _edition(decision: str, start: date, version: BookVersion) -> Edition:
    compiled = version.compiled
    program = compiled.program(decision)
    return Edition(
        version.name,
        start,
        compiled.evaluator(decision).source,
        identifier(decision),
        compiled.input_types(decision),
        {name: identifier(name) for name in program.input_types},
        {name: expr.type for name, expr in program.outputs.items()},
    )


def compile_job(engine: Engine, decision: str, versions: Versions, binding: Binding) -> Job:
    """Stops with one error, instead of one for each row, if a column that the first rows all need is absent."""
    table = binding.table
    editions: list[Edition] = [] if binding.dated_by is None else [Edition("")]
    programs: list[Program | None] = [None] * len(editions)
    for start, version in versions.items():
        exists = decision in version.decisions
        editions.append(_edition(decision, start, version) if exists else Edition(version.name, start))
        programs.append(version.compiled.program(decision) if exists else None)
    outputs = _outputs(editions)
    version_output = None if binding.dated_by is None else header.unused_name("version", outputs)
    outputs |= {version_output: Type("text")} if version_output else {}
    names = tuple("" if column.hidden else column.name for column in table.columns)
    job = Job(decision, tuple(editions), binding.feeds, outputs, names, binding.dated_by, version_output)
    limit = _TRIAL_ROWS if table.unit == "group" else SAMPLE_ROWS
    sample = engine.fetch(f"SELECT {', '.join(row_cells(job, table))} FROM ({table.scan}) LIMIT {limit}")
    _check_inputs(job, binding, _unfed(decision, versions.values(), binding), sample)
    cells = {
        position: list(dict.fromkeys(row[index] for row in sample if row[index] is not None))
        for index, position in enumerate(job.positions)
    }
    return _checked(engine, replace(job, query=translate(job, programs, table, cells)), binding)


def _outputs(editions: Sequence[Edition]) -> dict[str, Type]:
    """Those of every edition. One whose type has changed is text."""
    outputs: dict[str, Type] = {}
    for edition in reversed(editions):
        for name, type in edition.outputs.items():
            if outputs.setdefault(name, type).kind != type.kind:
                outputs[name] = Type("text")
    return outputs


def _checked(engine: Engine, job: Job, binding: Binding) -> Job:
    """Python can run any rule, so one that is too much for DuckDB's parser is no reason to stop."""
    import duckdb

    if job.query:
        cells = [job.query.unsure, *(sql for one in job.query.outputs for sql in (one.value, one.text))]
        try:
            engine.connection.sql(f"SELECT {', '.join(cells)} FROM ({job.query.over(binding.table.scan)})")
        except (duckdb.ParserException, duckdb.BinderException):
            if os.environ.get("RULEC_DEBUG"):
                raise
            return replace(job, query=None)
    return job


def _default(given: Input) -> str:
    default = given.default
    words = (
        show(default.value, default.type) if isinstance(default, Constant) else default and default.span.words
    )
    return f"`{given.name}`" + (f" (taken as {words})" if words and len(words) <= 30 else "")


def _unfed(decision: str, versions: Iterable[BookVersion], binding: Binding) -> dict[str, Input]:
    fed = {feed.name for feed in binding.feeds}
    programs = (version.compiled.program(decision) for version in versions if decision in version.decisions)
    return {given.name: given for one in programs for given in one.inputs.values() if given.name not in fed}


def _guess(binding: Binding, names: Sequence[str]) -> str | None:
    guesses = matching.guesses(binding.table, names, [feed.column for feed in binding.feeds])
    return f"did you mean {' '.join(guesses)}?" if guesses else None


def note_unfed(engine: Engine, decision: str, versions: Iterable[BookVersion], binding: Binding) -> None:
    unfed = _unfed(decision, versions, binding)
    if required := [name for name, given in unfed.items() if given.required]:
        message = f"no column for {listed((f'`{name}`' for name in required), 'or')}; a row that needs one is an error"
        engine.note("missing-column", message, "warning", _guess(binding, required))
    if optional := [name for name in unfed if name not in required]:
        inputs = f"input{'s' * (len(optional) > 1)} {listed(_default(unfed[name]) for name in optional)}"
        engine.note("optional-inputs", f"no column for the optional {inputs}", help=_guess(binding, optional))


def _check_inputs(job: Job, binding: Binding, unfed: Mapping[str, Input], sample: Sequence[Row]) -> None:
    required = [name for name, given in unfed.items() if given.required]
    needed = _always_missing(job, sample, required) if required else []
    needed = needed or ([] if job.feeds else required or list(unfed))
    if not needed:
        return
    related = [f"the columns are {matching.column_list(binding.table)}"]
    if others := [f"`{name}`" for name in required if name not in needed]:
        related.append(f"some rows may also need {listed(others)}")
    advice = f"name one with --column {needed[0]}=COLUMN, or give one value with --set {needed[0]}=VALUE"
    raise fault(
        "missing-column",
        f"no column gives the input {listed((f'`{name}`' for name in needed), 'or')}",
        file=binding.table.name,
        related=tuple(related),
        help=_guess(binding, needed) or advice,
    )


def _always_missing(job: Job, sample: Sequence[Row], required: Sequence[str]) -> list[str]:
    """The inputs without a column that the first rows ask for, if none of those rows can be decided."""
    decider, asked = Decider(job), set()
    for row in sample[:: 1 + len(sample) // _TRIAL_ROWS]:
        answer = decider.decide(row)
        if not isinstance(answer, list):
            return []
        asked |= {problem.cause.input for problem in answer}
    return [name for name in required if name in asked]
