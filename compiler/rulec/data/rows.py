"""Decides rows with the compiled Python."""

import json
from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from rulec.data.job import Edition, Feed, Job, Problem
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.inputs import Misread, read_input, read_value
from rulec_runtime.types import Type
from rulec_runtime.values import to_json

# The text of the cells at the job's positions, and then the reason why the row could not be read, if any.
Row = tuple[str | None, ...]
# The text of each output, or why there are none.
Answer = tuple[str | None, ...] | list[Problem]

_REMEMBERED = 4096
_DATE = Type("date")


def as_text(value: Any, type: Type) -> str | None:
    form = to_json(value, type)
    return form if form is None or isinstance(form, str) else json.dumps(form, ensure_ascii=False)


def _reader(feed: Feed, type: Type) -> Callable[[str | None], Any]:
    fallback = read_input(feed.name, feed.constant, type)

    def read(cell: str | None) -> Any:
        value = read_input(feed.name, cell, type)
        return fallback if value is None else value

    return read if type.kind in ("list", "record") else lru_cache(_REMEMBERED)(read)


class _Loaded:
    def __init__(self, job: Job, edition: Edition) -> None:
        self.edition = edition
        namespace: dict[str, Any] = {"__name__": "rulec_generated"}
        exec(compile(edition.source, "<rulec>", "exec"), namespace)
        self.function: Any = namespace.get(edition.function)
        # A constant is read from the last cell, which is blank in any row that can be read.
        self.readers = [
            (feed.name, -1 if feed.column is None else job.positions.index(feed.column), _reader(feed, type))
            for feed in job.feeds
            if (type := edition.inputs.get(feed.name))
        ]


class Decider:
    def __init__(self, job: Job) -> None:
        self.job = job
        self._editions = [_Loaded(job, edition) for edition in job.editions]
        self._starts = [edition.start for edition in job.editions]
        self._columns = {
            feed.name: job.column_names[feed.column] for feed in job.feeds if feed.column is not None
        }
        self._dated_at = None if job.dated_by is None else job.positions.index(job.dated_by)
        self._in_force = lru_cache(_REMEMBERED)(self._find_edition)

    def decide_all(self, rows: Sequence[Row]) -> list[Answer]:
        return [self.decide(row) for row in rows]

    def decide(self, row: Row) -> Answer:
        if row[-1]:
            return [Problem(Diagnostic("bad-row", row[-1]))]
        loaded = self._editions[0] if self._dated_at is None else self._in_force(row[self._dated_at])
        if isinstance(loaded, Problem):
            return [loaded]
        edition = loaded.edition
        try:
            given = self._read(loaded, row)
            outputs = loaded.function(
                **{keyword: given[name] for name, keyword in edition.keywords.items() if name in given}
            )
        except RulecError as error:
            return [Problem(one, self._columns.get(one.input or "") or None) for one in error.diagnostics]
        return tuple(
            as_text(outputs[name], edition.outputs[name])
            if name in outputs
            else edition.name
            if name == self.job.version_output
            else None
            for name in self.job.outputs
        )

    def inputs(self, row: Row) -> dict[str, Any]:
        """The typed inputs of a row that the first edition can decide."""
        return self._read(self._editions[0], row)

    def _read(self, loaded: _Loaded, row: Row) -> dict[str, Any]:
        given = {}
        faults: list[Diagnostic] = []
        for name, index, read in loaded.readers:
            try:
                if (value := read(row[index])) is not None:
                    given[name] = value
            except RulecError as error:
                faults += error.diagnostics
        if faults:
            raise RulecError(*faults)
        return given

    def _find_edition(self, cell: str | None) -> _Loaded | Problem:
        assert self.job.dated_by is not None
        column = self.job.column_names[self.job.dated_by]
        try:
            day = read_value(cell, _DATE)
        except Misread as error:
            return Problem(
                Diagnostic("bad-date", f"the date of the version {error.problem}", help=error.help), column
            )
        if day is None:
            return Problem(Diagnostic("bad-date", "the date of the version is missing"), column)
        loaded = self._editions[bisect_right(self._starts, day) - 1]
        if not loaded.function:
            return Problem(
                Diagnostic("no-version", f"the rulebook has no `{self.job.decision}` on {day}"), column
            )
        return loaded
