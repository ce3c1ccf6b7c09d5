"""One version's logic and words together."""

from collections.abc import Mapping

from rulec.book.decisions import Decisions
from rulec.book.evaluator import Evaluator
from rulec.book.printed_values import PrintedValues
from rulec.history.snapshot import Snapshot
from rulec.ir.lowering import Lowering
from rulec.prose.rule_text import RuleText
from rulec.source.positions import Report
from rulec.source.settings_model import Settings
from rulec_runtime.types import Type


class Compiled(Decisions):
    """A version's decisions, and the rule text that prints its figures. Faults in either go to `report`.

    Without a report, a decision that has a fault raises it.
    """

    def __init__(
        self,
        snapshot: Snapshot,
        settings: Settings,
        other_inputs: Mapping[str, Mapping[str, Type]],
        report: Report | None = None,
    ) -> None:
        super().__init__(Lowering(snapshot, settings, report or Report()), other_inputs)
        self.settings = settings
        self._raises_faults = report is None
        # Words stay as they are when a provision lapses, worked examples included.
        undated = (
            Decisions(Lowering(snapshot.copy(), settings, Report()), other_inputs)
            if snapshot.lapsed
            else self
        )
        self.printed_values = PrintedValues(undated)
        self.rule_text = RuleText(snapshot, self.printed_values, self.lowering.report, settings.note_marks)

    def evaluator(self, decision: str) -> Evaluator:
        is_new = decision not in self._evaluators
        evaluator = super().evaluator(decision)
        if is_new and self._raises_faults and self.lowering.report.failed and evaluator.program.has_fault:
            del self._evaluators[decision]
            self.lowering.report.raise_errors()
        return evaluator
