"""Decides Parquet partitions one by one, here or on a Dask cluster that shares this machine's paths.

Each attempt at a partition writes a file of its own, and only the one that is reported finished is kept. So a
worker that dies midway can neither lose a row nor double one.
"""

import tempfile
import uuid
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from rulec.data.context import RunContext, open_context
from rulec.data.dataset import Dataset, RowPlaces
from rulec.data.execution import output_types
from rulec.data.execution.cluster import TaskRunner, task_runner
from rulec.data.execution.deciding import decide_to_file
from rulec.data.execution.job import Job
from rulec.data.execution.tally import Tally
from rulec.data.file_sql import parquet_source
from rulec.data.remedies import Remedy, Setting
from rulec.targets.sql.quoting import identifier, literal
from rulec_runtime import calendars
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.replacing import move_folder, replacing
from rulec_runtime.types import Type


@dataclass(frozen=True)
class _DecidedPartition:
    """The file that a partition was written to, the SQL type of each column, and the calendar that decided it."""

    path: Path
    tally: Tally
    sql_types: dict[str, str]
    calendar: str | None


def decide_partitions(
    context: RunContext, job: Job, dataset: Dataset, output: Path, scheduler: str | None
) -> Tally:
    """Writes `output`, which is one Parquet file, or a new folder that gets a file for each partition."""
    as_folder = output.suffix.lower() != ".parquet"
    partitions = split(context, dataset, scheduler, hidden=dataset.partition_keys if as_folder else ())
    target = output.resolve()
    try:
        with _scratch_folder_beside(target) as folder:
            with task_runner(context, scheduler) as runner:
                decided = _decide_each(context, runner, job, partitions, folder)
                outputs = dict(zip(job.added_names(partitions[0]), job.outputs.values(), strict=False))
                decided = _with_common_types(context, runner, decided, outputs)
            if as_folder:
                move_folder(_arrange_like(dataset, decided, folder / "whole"), target)
            else:
                _concatenate(context, decided, output)
    except OSError as error:
        raise fault("unwritable", f"cannot write here: {error.strerror}", file=str(output)) from None
    note_other_calendars(context, job, (partition.calendar for partition in decided))
    total = Tally()
    for partition in decided:
        total.extend(partition.tally)
    return total


def calendar_here(job: Job) -> str | None:
    return calendars.identity(job.market) if job.calendar else None


def note_other_calendars(context: RunContext, job: Job, of_workers: Iterable[str | None]) -> None:
    for other in dict.fromkeys(calendar for calendar in of_workers if calendar != job.calendar):
        message = f"a worker has the calendar {other}, and this computer has {job.calendar}"
        advice = "its rows may have other business days; install one version of `holidays` everywhere"
        context.note("other-calendar", message, "warning", help=advice)


def _not_partitioned(context: RunContext, dataset: Dataset, scheduler: str | None) -> RulecError:
    asked = context.spell(Remedy(Setting.SCHEDULER)) if scheduler else "a folder for the output"
    cause = (
        "a group can span partitions"
        if dataset.unit == "group"
        else "this is not Parquet, or its rows are joined, computed or picked out"
    )
    return fault(
        "bad-data",
        f"{asked} needs Parquet that can be decided row by row, but {cause}",
        file=dataset.name,
        help="leave it out, to decide them on this machine" if scheduler else "write one file",
    )


def split(
    context: RunContext, dataset: Dataset, scheduler: str | None, hidden: Collection[str] = ()
) -> list[Dataset]:
    """A dataset for each partition. Only the whole can say where a row stands."""
    if not dataset.partitions:
        raise _not_partitioned(context, dataset, scheduler)
    columns = tuple(
        replace(column, hidden=column.hidden or column.name in hidden) for column in dataset.columns
    )
    return [
        replace(dataset, scan=scan, columns=columns, locate=RowPlaces(), size=None, partitions={})
        for scan in dataset.partitions.values()
    ]


@contextmanager
def _scratch_folder_beside(target: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(
        prefix=f".{target.name}.", suffix=".partial", dir=target.parent, ignore_cleanup_errors=True
    ) as name:
        folder = Path(name)
        # Workers may run as another user, who can write wherever the output itself may go.
        folder.chmod(target.parent.stat().st_mode)
        yield folder


def _decide_each(
    context: RunContext, runner: TaskRunner, job: Job, partitions: Sequence[Dataset], folder: Path
) -> list[_DecidedPartition]:
    calls = [(job, partition, folder, runner.cores) for partition in partitions]
    finished: dict[int, _DecidedPartition] = {}
    rows = 0
    for index, decided in runner.map(_decide_task, calls):
        finished[index] = decided
        rows += decided.tally.rows
        context.progress("Deciding", rows, len(finished) / len(partitions))
    return [finished[index] for index in range(len(partitions))]


def _decide_task(job: Job, partition: Dataset, folder: Path, cores: int) -> _DecidedPartition:
    path = folder / f"{uuid.uuid4().hex}.parquet"
    with open_context(cores=cores) as context:
        tally = decide_to_file(context, job, partition, path, "parquet")
        written = context.connection.sql(f"SELECT * FROM {parquet_source([path])}")
        sql_types = dict(zip(written.columns, map(str, written.types), strict=True))
    return _DecidedPartition(path, tally, sql_types, calendar_here(job))


def _with_common_types(
    context: RunContext, runner: TaskRunner, decided: Sequence[_DecidedPartition], outputs: dict[str, Type]
) -> list[_DecidedPartition]:
    """Widens an output in every partition if one needed it wider. Readers expect one type throughout."""
    common = _common_types(context, decided, outputs)
    casts = ", ".join(
        f"{output_types.widened(identifier(name), outputs[name], sql_type)} AS {identifier(name)}"
        for name, sql_type in common.items()
    )
    narrow = [
        index for index, partition in enumerate(decided) if not common.items() <= partition.sql_types.items()
    ]
    calls = [(decided[index], casts, runner.cores) for index in narrow]
    result = list(decided)
    for order, widened in runner.map(_widen_task, calls):
        result[narrow[order]] = widened
    return result


def _common_types(
    context: RunContext, decided: Sequence[_DecidedPartition], outputs: dict[str, Type]
) -> dict[str, str]:
    """For each output on whose SQL type the partitions differ, a type that fits them all."""
    common = {}
    for name, type in outputs.items():
        found = {partition.sql_types[name] for partition in decided}
        if len(found) > 1:
            texts = " UNION ALL ".join(
                f"SELECT {identifier(name)}::VARCHAR AS t FROM {parquet_source([partition.path])}"
                for partition in decided
            )
            common[name] = output_types.fitting(context, texts, "t", type, at_least=found - {"VARCHAR"})
    return common


def _widen_task(partition: _DecidedPartition, casts: str, cores: int) -> _DecidedPartition:
    path = partition.path.with_stem(uuid.uuid4().hex)
    rows = f"SELECT * REPLACE ({casts}) FROM {parquet_source([partition.path])}"
    with open_context(cores=cores) as context:
        context.fetch(f"COPY ({rows}) TO {literal(str(path))}")
    return replace(partition, path=path)


def _arrange_like(dataset: Dataset, decided: Sequence[_DecidedPartition], folder: Path) -> Path:
    """Moves the decided files into a folder, under the paths that their sources have."""
    root = Path(dataset.name)
    for number, (partition, source) in enumerate(zip(decided, dataset.partitions, strict=True)):
        path = folder / (
            source.relative_to(root)
            if root.is_dir() and source.is_relative_to(root)
            else f"part-{number}.parquet"
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        partition.path.replace(path)
    return folder


def _concatenate(context: RunContext, decided: Sequence[_DecidedPartition], output: Path) -> None:
    files = parquet_source(partition.path for partition in decided)
    with replacing(output) as scratch:
        context.fetch(f"COPY (FROM {files}) TO {literal(str(scratch))} (FORMAT parquet)", "Writing")
