"""Decides Parquet partitions one by one, here or on a Dask cluster that shares this machine's paths.

Each attempt at a partition writes a file of its own, and only the one that is reported finished is kept. So a
worker that dies midway can neither lose a row nor double one.
"""

import tempfile
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any

from rulec.data import deciding, output_types
from rulec.data.engine import Engine, parquet_source, start
from rulec.data.job import Job, Tally
from rulec.data.table import Dataset, Places
from rulec.targets.sql.quoting import identifier, literal
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.files import replacing

_CONNECT_SECONDS = 10

# Calls a function with each tuple of arguments, and gives each result with its position, as they finish.
Mapper = Callable[[Callable[..., Any], Sequence[tuple[Any, ...]]], Iterator[tuple[int, Any]]]


@dataclass(frozen=True)
class _Part:
    path: Path
    tally: Tally
    types: dict[str, str]


def _decide(job: Job, table: Dataset, folder: Path, cores: int) -> _Part:
    path = folder / f"{uuid.uuid4().hex}.parquet"
    with start(cores=cores) as engine:
        tally = deciding.run(engine, job, table, path, "parquet")
        written = engine.connection.sql(f"SELECT * FROM {parquet_source([path])}")
        return _Part(path, tally, dict(zip(written.columns, map(str, written.types), strict=True)))


def _retype(part: _Part, casts: str, cores: int) -> _Part:
    path = part.path.with_stem(uuid.uuid4().hex)
    with start(cores=cores) as engine:
        engine.fetch(
            f"COPY (SELECT * REPLACE ({casts}) FROM {parquet_source([part.path])}) TO {literal(str(path))}"
        )
    return replace(part, path=path)


def _here(function: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> Iterator[tuple[int, Any]]:
    return enumerate(function(*arguments) for arguments in calls)


@contextmanager
def _cluster(engine: Engine, address: str) -> Iterator[Mapper]:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise fault(
            "no-dask", "--scheduler needs Dask", help='install it with: pip install "rulec[dask]"'
        ) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        advice = "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
        raise fault("no-cluster", f"no Dask scheduler answers at {address}", help=advice) from None

    def spread(function: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> Iterator[tuple[int, Any]]:
        pending = {
            client.submit(function, *arguments, pure=False): index for index, arguments in enumerate(calls)
        }
        while pending:
            try:
                finished = distributed.wait(list(pending), timeout=1, return_when="FIRST_COMPLETED").done
                results = [(pending.pop(future), future.result()) for future in finished]
            except TimeoutError:
                engine.progress("Deciding" if client.nthreads() else "Waiting for a worker", None, None)
                continue
            except RulecError:
                raise
            except Exception as error:
                message = f"the cluster could not decide a partition: {str(error).partition(chr(10))[0]}"
                advice = (
                    "each worker needs this version of rulec, and the data and the output at the same paths"
                )
                raise fault("worker-lost", message, help=advice) from None
            yield from results

    with client, client.as_current():
        yield spread


def run(engine: Engine, job: Job, table: Dataset, output: Path, scheduler: str | None) -> Tally:
    """`output` is one Parquet file, or a new folder that gets a file for each partition."""
    as_folder = output.suffix.lower() != ".parquet"
    # A column that the path gives stays in the path.
    columns = tuple(
        replace(one, hidden=as_folder and one.name in table.partition_keys) for one in table.columns
    )
    tables = [
        replace(table, scan=scan, columns=columns, locate=Places(), size=None, partitions={})
        for scan in table.partitions.values()
    ]
    target = output.resolve()
    try:
        with tempfile.TemporaryDirectory(
            ".partial", f".{target.name}.", target.parent, ignore_cleanup_errors=True
        ) as name:
            folder = Path(name)
            # Workers may run as another user, who can write wherever the output itself may go.
            folder.chmod(target.parent.stat().st_mode)
            if scheduler:
                with _cluster(engine, scheduler) as spread:
                    parts = _decide_all(engine, job, tables, folder, spread, 1)
            else:
                parts = _decide_all(engine, job, tables, folder, _here, engine.cores)
            if as_folder:
                _arrange(parts, list(table.partitions), Path(table.name), folder / "whole").replace(target)
            else:
                with replacing(output) as scratch:
                    files = parquet_source(part.path for part in parts)
                    engine.fetch(
                        f"COPY (FROM {files}) TO {literal(str(scratch))} (FORMAT parquet)", "Writing"
                    )
    except OSError as error:
        raise fault("unwritable", f"cannot write here: {error.strerror}", file=str(output)) from None
    total = Tally()
    for part in parts:
        total.extend(part.tally)
    return total


def _arrange(parts: Sequence[_Part], sources: Sequence[Path], root: Path, folder: Path) -> Path:
    for part, source in zip(parts, sources, strict=True):
        path = folder / (source.relative_to(root) if root.is_dir() else "part-0.parquet")
        path.parent.mkdir(parents=True, exist_ok=True)
        part.path.replace(path)
    return folder


def _decide_all(
    engine: Engine, job: Job, tables: Sequence[Dataset], folder: Path, each: Mapper, cores: int
) -> list[_Part]:
    parts: dict[int, _Part] = {}
    rows = 0
    for index, part in each(_decide, [(job, table, folder, cores) for table in tables]):
        parts[index] = part
        rows += part.tally.rows
        engine.progress("Deciding", rows, len(parts) / len(tables))
    # A partition may have needed a wider type for an output. Readers expect one type throughout.
    types, casts = {}, []
    for name, type in zip(deciding.output_names(job, tables[0]), job.outputs.values(), strict=False):
        if len(found := {part.types[name] for part in parts.values()}) > 1:
            cell = identifier(name)
            texts = " UNION ALL ".join(
                f"SELECT {cell}::VARCHAR AS t FROM {parquet_source([part.path])}" for part in parts.values()
            )
            types[name] = output_types.fitting(engine, texts, "t", type, found - {"VARCHAR"})
            casts.append(f"{output_types.converted(cell, type, types[name])} AS {cell}")
    narrow = [index for index, part in parts.items() if not types.items() <= part.types.items()]
    for order, part in each(_retype, [(parts[index], ", ".join(casts), cores) for index in narrow]):
        parts[narrow[order]] = part
    return [parts[index] for index in range(len(tables))]
