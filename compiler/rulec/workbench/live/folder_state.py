"""What the workbench knows of the rulebook's folder at one moment."""

from dataclasses import dataclass
from datetime import date

from rulec.workbench.live.save import CompiledSave
from rulec_runtime.errors import Diagnostic


@dataclass(frozen=True)
class FolderState:
    """The last save that compiled, if any did, and the `faults` of a later one that did not.

    `revision` changes with every save.
    """

    save: CompiledSave | None
    faults: tuple[Diagnostic, ...]
    revision: str

    @property
    def token(self) -> str:
        """Changes when an open page is out of date. Midnight changes today's rules, just as a save does."""
        return f"{self.revision} {date.today()}"

    @property
    def finished_jobs(self) -> int:
        return self.save.jobs.finished if self.save else 0
