"""Runs tasks on a Dask cluster, or one by one on this machine."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any, Protocol

from rulec.data.context import RunContext
from rulec.data.remedies import Remedy, Setting
from rulec_runtime.errors import RulecError, fault

_CONNECT_SECONDS = 10
_PROGRESS_SECONDS = 1

# The arguments of each call of a function.
_Calls = Sequence[tuple[Any, ...]]


class TaskRunner(Protocol):
    # How many cores one task may use.
    cores: int

    def map(self, function: Callable[..., Any], calls: _Calls) -> Iterator[tuple[int, Any]]:
        """Makes each call, and gives each result after the index of its call, as they finish."""


@contextmanager
def task_runner(context: RunContext, scheduler: str | None) -> Iterator[TaskRunner]:
    """The cluster whose scheduler is at an address, or this machine if there is no address."""
    if not scheduler:
        yield _ThisMachine(context.cores)
        return
    distributed = _import_dask(context)
    try:
        client = distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        advice = "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
        raise fault("no-cluster", f"no Dask scheduler answers at {scheduler}", help=advice) from None
    with client, client.as_current():
        yield _DaskCluster(context, client, distributed.wait)


def _import_dask(context: RunContext) -> Any:
    try:
        return import_module("distributed")
    except ImportError:
        message = f"{context.spell(Remedy(Setting.SCHEDULER))} needs Dask"
        raise fault("no-dask", message, help='install it with: pip install "rulec[dask]"') from None


class _ThisMachine:
    def __init__(self, cores: int) -> None:
        self.cores = cores

    def map(self, function: Callable[..., Any], calls: _Calls) -> Iterator[tuple[int, Any]]:
        return enumerate(function(*arguments) for arguments in calls)


class _DaskCluster:
    cores = 1

    def __init__(self, context: RunContext, client: Any, wait: Callable[..., Any]) -> None:
        self._context = context
        self._client = client
        self._wait = wait

    def map(self, function: Callable[..., Any], calls: _Calls) -> Iterator[tuple[int, Any]]:
        pending = {
            self._client.submit(function, *arguments, pure=False): index
            for index, arguments in enumerate(calls)
        }
        while pending:
            yield from self._take_finished(pending)

    def _take_finished(self, pending: dict[Any, int]) -> list[tuple[int, Any]]:
        """Waits a little, and takes out of `pending` the tasks that have finished."""
        try:
            finished = self._wait(
                list(pending), timeout=_PROGRESS_SECONDS, return_when="FIRST_COMPLETED"
            ).done
            return [(pending.pop(future), future.result()) for future in finished]
        except TimeoutError:
            doing = "Deciding" if self._client.nthreads() else "Waiting for a worker"
            self._context.progress(doing, None, None)
            return []
        except RulecError:
            raise
        except Exception as error:
            cause = str(error).partition("\n")[0]
            raise fault(
                "worker-lost",
                f"the cluster could not decide a partition: {cause}",
                help="each worker needs this version of rulec, and the data and the output at the same paths",
            ) from None
