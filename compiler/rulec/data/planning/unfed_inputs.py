"""Tells the user of the inputs that no column or constant feeds, once and not for each row."""

from collections.abc import Container, Iterable, Sequence

from rulec.book.version import BookVersion
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.execution.job import Job
from rulec.data.execution.python_rows import Row, RowDecider
from rulec.data.feed import fed_columns
from rulec.data.matching.columns import describe_columns, guess_columns
from rulec.data.remedies import Remedy, Setting
from rulec.ir import nodes
from rulec.ir.nodes import Constant, Input, Program
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.phrasing import listed, plural
from rulec_runtime.values import show

_TRIAL_ROWS = 50
_LONGEST_DEFAULT = 30


def check(
    context: RunContext, job: Job, versions: Iterable[BookVersion], dataset: Dataset, sample: Sequence[Row]
) -> None:
    """Stops if every row of the sample lacks an input, or if nothing at all is fed."""
    unfed = _unfed(job, versions)
    required = [name for name, given in unfed.items() if given.required]
    needed = _always_missing(job, sample, required) if required else []
    if not needed and not job.feeds:
        needed = required or list(unfed)
    if needed:
        also_required = [name for name in required if name not in needed]
        raise _no_column(context, job, dataset, needed, also_required)


def note(context: RunContext, job: Job, versions: Iterable[BookVersion], dataset: Dataset) -> None:
    """Warns of the required inputs that are not fed, and lists the optional ones with their defaults."""
    versions = list(versions)
    unfed = _unfed(job, versions)
    for version in versions:
        if job.decision in version.decisions:
            _warn_if_no_price(context, version.compiled.program(job.decision), unfed)
    required = [name for name, given in unfed.items() if given.required]
    optional = [name for name, given in unfed.items() if not given.required]
    if required:
        message = f"no column for {_quoted(required, 'or')}; a row that needs one is an error"
        advice = _suggestion(context, _guesses(job, dataset, required))
        context.note("missing-column", message, "warning", help=advice)
    if optional:
        inputs = listed(_with_default(unfed[name]) for name in optional)
        message = f"no column for the optional {plural('input', len(optional))} {inputs}"
        advice = _suggestion(context, _guesses(job, dataset, optional))
        context.note("optional-inputs", message, help=advice)


def _warn_if_no_price(context: RunContext, program: Program, unfed: Container[str]) -> None:
    """Warns where an output is a price that comes only from optional ones, and the data gives none of those."""
    for output in program.outputs.values():
        members = nodes.needed(program.members, output).values()
        prices = [given for given in members if isinstance(given, Input) and given.type.kind == "money"]
        is_always_blank = all(
            given.type.optional and not given.default and given.name in unfed for given in prices
        )
        if output.type.kind == "money" and output.type.optional and prices and is_always_blank:
            names = _quoted(sorted({given.name for given in prices}), "or")
            message = f"no column gives a price to test against ({names}), so nothing can be rejected"
            advice = f"name one with {context.spell(Remedy(Setting.COLUMN, 'COLUMN', input=prices[0].name))}"
            context.note("no-prices", message, "warning", help=advice)
            return


def _unfed(job: Job, versions: Iterable[BookVersion]) -> dict[str, Input]:
    fed = {feed.name for feed in job.feeds}
    unfed: dict[str, Input] = {}
    for version in versions:
        if job.decision in version.decisions:
            inputs = version.compiled.program(job.decision).inputs.values()
            unfed |= {given.name: given for given in inputs if given.name not in fed}
    return unfed


def _always_missing(job: Job, sample: Sequence[Row], required: Sequence[str]) -> list[str]:
    """Those of the `required` inputs that the sample asks for, if none of its rows can be decided."""
    decider = RowDecider(job)
    asked_for = set()
    stride = 1 + len(sample) // _TRIAL_ROWS
    for row in sample[::stride]:
        result = decider.decide(row)
        if not isinstance(result, list):
            return []
        asked_for |= {problem.cause.input for problem in result}
    return [name for name in required if name in asked_for]


def _no_column(
    context: RunContext, job: Job, dataset: Dataset, needed: Sequence[str], also_required: Sequence[str]
) -> RulecError:
    related = [describe_columns(dataset)]
    if also_required:
        related.append(f"some rows may also need {_quoted(also_required)}")
    remedies = _guesses(job, dataset, needed)
    advice = _suggestion(context, remedies)
    if advice is None:
        column = Remedy(Setting.COLUMN, "COLUMN", input=needed[0])
        constant = Remedy(Setting.CONSTANT, "VALUE", input=needed[0])
        remedies = [column, constant]
        advice = f"name one with {context.spell(column)}, or give one value with {context.spell(constant)}"
    return fault(
        "missing-column",
        f"no column gives the input {_quoted(needed, 'or')}",
        file=dataset.name,
        related=tuple(related),
        help=advice,
        parts={"remedies": remedies},
    )


def _guesses(job: Job, dataset: Dataset, inputs: Sequence[str]) -> list[Remedy]:
    return guess_columns(dataset, inputs, used=fed_columns(job.feeds))


def _suggestion(context: RunContext, guesses: Sequence[Remedy]) -> str | None:
    return f"did you mean {' '.join(map(context.spell, guesses))}?" if guesses else None


def _quoted(names: Iterable[str], conjunction: str = "and") -> str:
    return listed((f"`{name}`" for name in names), conjunction)


def _with_default(given: Input) -> str:
    """An input's name, and its default if that is short."""
    default = given.default
    if default is None:
        return f"`{given.name}`"
    words = show(default.value, default.type) if isinstance(default, Constant) else default.span.words
    if words and len(words) <= _LONGEST_DEFAULT:
        return f"`{given.name}` (taken as {words})"
    return f"`{given.name}`"
