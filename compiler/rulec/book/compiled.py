"""One version's logic and words together."""

from collections.abc import Mapping

from rulec.book.decisions import Decisions
from rulec.book.printed_values import PrintedValues
from rulec.history.snapshot import Snapshot
from rulec.ir.lowering import Lowering
from rulec.prose.rule_text import RuleText
from rulec.source.model import Settings
from rulec.source.positions import Report
from rulec_runtime.types import Type


class Compiled(Decisions):
    """A version's decisions, and the rule text that prints its figures. Faults in either go to `report`."""

    def __init__(
        self,
        snapshot: Snapshot,
        settings: Settings,
        other_inputs: Mapping[str, Mapping[str, Type]],
        report: Report | None = None,
    ) -> None:
        super().__init__(Lowering(snapshot, settings, report or Report()), other_inputs)
        self.printed_values = PrintedValues(self)
        self.rule_text = RuleText(snapshot, self.printed_values, self.lowering.report)
