"""Runs one rulebook's checks and questions in order, on a thread of its own, so that the protocol never waits."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TypeVar

from rulec.lsp.checking import CheckedRulebook, Findings
from rulec.lsp.text import EditorText

T = TypeVar("T")
_PAUSE_SECONDS = 0.6
# Saving, or switching branches, gives a burst of events.
_SETTLING_SECONDS = 0.05

# It is given some findings, and whether they are all that the rulebook has.
Publisher = Callable[[dict[Path, Findings], bool], None]


class Scheduler:
    """Its public methods are for the protocol's thread, and only its own thread touches the rulebook."""

    def __init__(self, rulebook: CheckedRulebook, publish: Publisher) -> None:
        self.texts: dict[Path, EditorText] = {}
        self._rulebook = rulebook
        self._publish = publish
        self._loop = asyncio.get_running_loop()
        self._thread = ThreadPoolExecutor(max_workers=1)
        self._timer: asyncio.TimerHandle | None = None
        self._must_reload = False
        self._latest_round = 0

    def opened(self, path: Path, text: EditorText) -> None:
        self.texts[path] = text
        self._run(partial(self._rulebook.files.edit, path, text))
        # With no delay, so that a question that follows at once finds the rulebook read.
        self._must_reload = True
        self._start_round()

    def edited(self, path: Path, text: EditorText) -> None:
        self.texts[path] = text
        self._run(partial(self._check_file, path, text))
        self._start_round_in(_PAUSE_SECONDS)

    def closed(self, path: Path) -> None:
        del self.texts[path]
        self._run(partial(self._rulebook.files.open.pop, path))
        self.changed_on_disk()

    def changed_on_disk(self) -> None:
        self._must_reload = True
        self._start_round_in(_SETTLING_SECONDS)

    async def ask(self, question: Callable[[CheckedRulebook], T]) -> T:
        """Answers once the edits so far have been checked."""
        return await self._loop.run_in_executor(self._thread, question, self._rulebook)

    def stop(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._thread.shutdown(wait=False, cancel_futures=True)

    def _run(self, work: Callable[[], object]) -> None:
        # The loop logs the exception of a future that nobody awaits.
        self._loop.run_in_executor(self._thread, work)

    def _start_round_in(self, seconds: float) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_later(seconds, self._start_round)

    def _start_round(self) -> None:
        if self._must_reload:
            self._must_reload = False
            self._run(self._rulebook.reload)
        self._latest_round += 1
        self._run(partial(self._check_all, self._latest_round))

    def _check_file(self, path: Path, text: EditorText) -> None:
        self._rulebook.files.edit(path, text)
        # Keys that were typed during a check are checked together.
        if self.texts.get(path) is text:
            self._hand_over(self._rulebook.check_file(path), is_whole=False)

    def _check_all(self, number: int) -> None:
        if number == self._latest_round:
            self._hand_over(self._rulebook.check_all(), is_whole=True)

    def _hand_over(self, findings: dict[Path, Findings], *, is_whole: bool) -> None:
        if not self._loop.is_closed():
            self._loop.call_soon_threadsafe(self._publish, findings, is_whole)
