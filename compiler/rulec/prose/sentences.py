"""A provision's definitions, tables and declarations as English sentences."""

from collections.abc import Iterable, Iterator

from rulec.prose.english import English, Looseness, term
from rulec.prose.phrases import LIMITS, Phrase, Piece, fill, joined, tabulated
from rulec.source import model, syntax
from rulec_runtime.types import NAMED_KINDS, Type

_TYPES = {kind: str(Type(kind)) for kind in NAMED_KINDS}
_FLAGS = {"whole cents": "in whole cents", "upper case": "read in upper case"}


def _subject(signature: syntax.Signature) -> Phrase:
    arguments = [
        fill("any {} ({})", term(name.name), declaration(English(), declared))
        if declared
        else fill("any {}", term(name.name))
        for name, declared in signature.arguments
    ]
    name = term(signature.name.name)
    return fill("{}, for {},", name, joined(arguments, "and")) if arguments else name


def definition(english: English, signature: syntax.Signature, written: syntax.Definition) -> Phrase:
    english = english.with_variables(name for name, _ in signature.arguments)
    subject, value, condition = _subject(signature), written.value, written.condition
    if english.is_condition(value):
        stated = fill("{} holds exactly when {}", subject, english.closing_condition(value))
    elif condition and isinstance(value, syntax.Literal | syntax.Name | syntax.Refusal):
        return fill("{} is {} when {}", subject, english.value(value), english.closing_condition(condition))
    else:
        stated = fill("{} is {}", subject, english.closing_value(value))
    return (
        fill("Where {}, {}", english.condition(condition, Looseness.CHAIN), stated) if condition else stated
    )


def claim(english: English, written: syntax.Definition) -> Phrase:
    holds = english.closing_condition(written.value)
    if written.condition:
        condition = english.condition(written.condition, Looseness.CHAIN)
        return fill("Whenever {}, it must be true that {}", condition, holds)
    return fill("It must always be true that {}", holds)


def assumption(english: English, written: syntax.Definition) -> Phrase:
    holds = english.closing_condition(written.value)
    if written.condition:
        return fill(
            "Whenever {}, it is assumed that {}", english.condition(written.condition, Looseness.CHAIN), holds
        )
    return fill("It is assumed that {}", holds)


def _limits(english: English, limits: Iterable[tuple[str, syntax.Node]]) -> list[Phrase]:
    return [fill(LIMITS[test] + " {}", english.value(edge)) for test, edge in limits]


def band(english: English, subject: syntax.Node, written: syntax.Band) -> Phrase:
    if written.condition:
        return english.condition(written.condition, Looseness.CHAIN)
    named = english.value(subject, Looseness.ARITHMETIC)
    if written.is_rest:
        return fill("{} is anything that the table does not otherwise cover", named)
    tests = _limits(english, written.limits)
    if written.members:
        tests.append(joined(map(english.value, written.members), "or"))
    return fill("{} is {}", named, joined(tests, "and") if tests else fill("anything"))


def table(english: English, written: model.RuleTable) -> Iterator[Phrase]:
    """A sentence for each row."""
    english = english.with_variables(
        name for signature in written.signatures for name, _ in signature.arguments
    )
    for row in written.rows:
        results = [
            fill("{} is {}", term(signature.name.name), english.value(value, Looseness.ARITHMETIC))
            for signature, value in zip(written.defines, row.values, strict=False)
        ]
        if written.across:
            results.append(_cells(english, written.across, row.values[len(written.defines) :]))
        bands = [band(english, *pair) for pair in zip(written.subjects, row.bands, strict=True)]
        stated = joined(results, "and")
        yield fill("Where {}, {}", joined(bands, "and"), stated) if bands else stated
    if written.best:
        most = "highest" if written.best.is_highest else "lowest"
        yield fill(
            f"Where several rows qualify, the one with the {most} {{}} applies", term(written.best.rule)
        )
    if written.is_marginal:
        yield fill("Each rate applies only to the part that falls in its row, and the table gives the total")


def _cells(english: English, across: model.Across, values: Iterable[syntax.Node]) -> Phrase:
    def tests(column: tuple[syntax.Band, ...]) -> Phrase:
        return joined([band(english, *pair) for pair in zip(across.subjects, column, strict=True)], "and")

    cells = (
        fill("{} if {}", english.value(value, Looseness.ARITHMETIC), tests(column))
        for column, value in zip(across.columns, values, strict=True)
    )
    return fill("{} is{}", term(across.defines.name.name), tabulated(":", cells))


def declaration(english: English, declared: syntax.Declaration) -> Phrase:
    clauses = [fill(_FLAGS.get(flag, flag)) for flag in declared.flags] + _limits(english, declared.bounds)
    if declared.default:
        clauses.append(fill("by default {}", english.value(declared.default)))
    return joined([_base_type(english, declared), *clauses])


def _base_type(english: English, declared: syntax.Declaration) -> Phrase:
    if declared.item:
        return fill("a list (each item {})", declaration(english, declared.item))
    if declared.fields:
        fields = (
            fill("{} ({})", term(name.name), declaration(english, field)) for name, field in declared.fields
        )
        return fill("a record of {}", joined(fields, "and"))
    if declared.choices:
        return fill("one of {}", joined((term(choice.name) for choice in declared.choices), "or"))
    name = declared.name.name if declared.name else ""
    return fill(_TYPES[name]) if name in _TYPES else fill("of the type {}", term(name))


def _input(english: English, given: model.Input) -> Phrase:
    stated = fill("The input {} is {}", term(given.name.name), declaration(english, given.declaration))
    return (
        fill("{}: {}", stated, (Piece("words", given.about.strip().rstrip(".")),)) if given.about else stated
    )


def _decision(english: English, decision: model.Decision) -> Phrase:
    outputs = []
    for output, rule in decision.outputs:
        words = english.value(rule)
        outputs.append(words if rule == output else fill("{} as {}", words, term(output.name)))
    return fill("The decision {} gives {}", term(decision.name.name), joined(outputs, "and"))


def statements(english: English, content: model.Content) -> dict[str, list[Phrase]]:
    """Everything that a provision defines, under the names by which a comparison knows them."""
    found: dict[str, list[Phrase]] = {}
    for name, parameter in content.parameters.items():
        found[name] = [fill("{} is {}", term(name), english.value(parameter.value))]
    for name, written in content.tables.items():
        found[f"table {name}"] = list(table(english, written))
    for name, rule in content.rules.items():
        found[name] = [definition(english, rule.signature, way) for way in rule.definitions]
    for name, declared in content.types.items():
        found[f"type {name}"] = [fill("The type {} is {}", term(name), declaration(english, declared))]
    for name, given in content.inputs.items():
        found[f"input {name}"] = [_input(english, given)]
    for name, decision in content.decisions.items():
        found[f"decision {name}"] = [_decision(english, decision)]
    for number, promised in enumerate(content.claims):
        found[f"claim {number}"] = [claim(english, promised.definition)]
    for number, assumed in enumerate(content.assumes):
        found[f"assumption {number}"] = [assumption(english, assumed.definition)]
    return found
