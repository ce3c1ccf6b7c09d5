"""Keeps only the rows that meet a condition. A row with too little to go on does not meet it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.feed import Feed
from rulec.data.questions.computing import Computed, KeptRows, compute, with_errors_as_problems
from rulec.data.questions.expressions import Known, compile_expression
from rulec.data.remedies import Remedy, Setting
from rulec.data.settings import ReadOptions
from rulec.source.settings_model import Settings
from rulec_runtime.errors import fault
from rulec_runtime.types import Type


@dataclass(frozen=True)
class Where:
    context: RunContext
    text: str
    input_types: Mapping[str, Type]
    settings: Settings
    options: ReadOptions

    def before_deciding(self, dataset: Dataset, feeds: Sequence[Feed]) -> Dataset:
        """A row for which the condition cannot be worked out stays, as a bad row."""
        computed = self.computed(dataset, feeds, {})
        test = f"{computed.value} = 'true' OR {computed.error} IS NOT NULL"
        return KeptRows(self.context, with_errors_as_problems(computed), test).dataset

    def computed(self, dataset: Dataset, feeds: Sequence[Feed], outputs: Known) -> Computed:
        inputs = {
            feed.name: (feed, self.input_types[feed.name]) for feed in feeds if feed.name in self.input_types
        }
        setting = Remedy(Setting.WHERE)
        expression = compile_expression(
            self.context, self.text, dataset, {**inputs, **outputs}, self.settings, setting
        )
        if expression.type.kind != "boolean":
            message = f"{self.context.spell(replace(setting, value=self.text))} gives {expression.type}, not yes or no"
            raise fault("type", message)
        return compute(self.context, dataset, expression, self.options)
