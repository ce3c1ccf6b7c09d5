"""Makes a dataset ready for a decision: joined, with its computed inputs, matched, narrowed and grouped."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from rulec.data.column_names import unused_name
from rulec.data.context import RunContext
from rulec.data.dataset import Column, Dataset
from rulec.data.matching.feeds import likely_headings
from rulec.data.matching.inputs import MatchedData, match_inputs
from rulec.data.matching.joining import joined
from rulec.data.questions.assumptions import WARNING_COLUMN
from rulec.data.questions.computing import compute, with_errors_as_problems
from rulec.data.questions.expressions import compile_expression, mentions_column, names_in
from rulec.data.questions.where import Where
from rulec.data.readers.opening import read_whole
from rulec.data.remedies import Remedy, Setting
from rulec.data.settings import DataFile
from rulec.source.settings_model import Settings
from rulec_runtime.inputs import Misread, read_value
from rulec_runtime.types import Type


@dataclass(frozen=True, kw_only=True)
class Asked:
    """What is known of the decision. Inputs that are `required` have no default."""

    types: Mapping[str, Type]
    required: Collection[str]
    outputs: Collection[str]
    settings: Settings
    count_by: str | None = None


def prepare(
    context: RunContext, dataset: Dataset, data: DataFile, asked: Asked
) -> tuple[MatchedData, Where | None]:
    """The matched data, and the condition that is still to be applied to the results, if it names any."""
    choices = data.choices
    if choices.join:
        other = read_whole(context, choices.join, likely_headings(asked.types, choices))
        dataset = joined(context, dataset, other, choices.join_on)
    dataset, data = _with_computed_inputs(context, dataset, data, asked)
    where = (
        Where(context, choices.where, asked.types, asked.settings, data.options) if choices.where else None
    )
    results = {*asked.outputs, *(f"{name}_2" for name in asked.outputs), "error", WARNING_COLUMN}
    if choices.group_by or choices.collect:
        results.add("rows")
    waits = where is not None and not results.isdisjoint(names_in(where.text))
    narrow = where.before_deciding if where and not waits else None
    matched = match_inputs(context, dataset, data, asked.types, asked.required, asked.count_by, narrow)
    return matched, where if waits else None


def _with_computed_inputs(
    context: RunContext, dataset: Dataset, data: DataFile, asked: Asked
) -> tuple[Dataset, DataFile]:
    """Each value that is really an expression over columns becomes a hidden column, which then feeds its input."""
    fields = {name: field for type in asked.types.values() for name, field in type.items.fields}
    types = {**fields, **asked.types}
    constants, columns = dict(data.choices.constants), dict(data.choices.columns)
    for name, text in data.choices.constants.items():
        if name not in types or _is_a_value(text, types[name]) or not mentions_column(text, dataset):
            continue
        setting = Remedy(Setting.CONSTANT, input=name)
        expression = compile_expression(context, text, dataset, {}, asked.settings, setting)
        computed = compute(context, dataset, expression, data.options)
        heading = unused_name(f"computed {name}", [column.name for column in dataset.columns])
        column = replace(Column.of_text(heading, computed.value, heading), hidden=True, kind="figure")
        dataset = with_errors_as_problems(computed)
        dataset = replace(dataset, columns=(*dataset.columns, column))
        columns[name] = heading
        del constants[name]
    return dataset, replace(data, choices=replace(data.choices, constants=constants, columns=columns))


def _is_a_value(text: str, type: Type) -> bool:
    try:
        read_value(text, type)
    except Misread:
        return False
    return True
