"""A provision's definitions, tables and declarations as English sentences."""

from collections.abc import Iterator

from rulec.prose.english import English, Reach, term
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


def definition(english: English, signature: syntax.Signature, one: syntax.Definition) -> Phrase:
    english, subject = english.binding(name for name, _ in signature.arguments), _subject(signature)
    if english.is_condition(one.value):
        stated = fill("{} holds exactly when {}", subject, english.closing_condition(one.value))
    elif one.condition and isinstance(one.value, syntax.Literal | syntax.Name | syntax.Refusal):
        value = english.value(one.value)
        return fill("{} is {} when {}", subject, value, english.closing_condition(one.condition))
    else:
        stated = fill("{} is {}", subject, english.closing_value(one.value))
    return (
        fill("Where {}, {}", english.condition(one.condition, Reach.CHAIN), stated)
        if one.condition
        else stated
    )


def claim(english: English, one: syntax.Definition) -> Phrase:
    holds = english.closing_condition(one.value)
    if one.condition:
        return fill(
            "Whenever {}, it must be true that {}", english.condition(one.condition, Reach.CHAIN), holds
        )
    return fill("It must always be true that {}", holds)


def band(english: English, subject: syntax.Node, one: syntax.Band) -> Phrase:
    tests = [fill(LIMITS[test] + " {}", english.value(edge)) for test, edge in one.limits]
    tests += [joined(map(english.value, one.members), "or")] if one.members else []
    named = english.value(subject, Reach.ARITHMETIC)
    if one.is_rest:
        return fill("{} is anything that the table does not otherwise cover", named)
    return fill("{} is {}", named, joined(tests, "and") if tests else fill("anything"))


def table(english: English, one: model.RuleTable) -> Iterator[Phrase]:
    """A sentence for each row."""
    english = english.binding(name for signature in one.signatures for name, _ in signature.arguments)

    def gives(signature: syntax.Signature, value: syntax.Node) -> Phrase:
        return fill("{} is {}", term(signature.name.name), english.value(value, Reach.ARITHMETIC))

    for row in one.rows:
        results = [gives(*pair) for pair in zip(one.defines, row.values, strict=False)]
        if across := one.across:
            cells = (
                fill(
                    "{} if {}", english.value(value, Reach.ARITHMETIC), band(english, across.subject, column)
                )
                for column, value in zip(across.bands, row.values[len(one.defines) :], strict=True)
            )
            results.append(fill("{} is{}", term(across.defines.name.name), tabulated(":", cells)))
        bands = [band(english, *pair) for pair in zip(one.subjects, row.bands, strict=True)]
        stated = joined(results, "and")
        yield fill("Where {}, {}", joined(bands, "and"), stated) if bands else stated


def declaration(english: English, declared: syntax.Declaration) -> Phrase:
    if declared.item:
        base = fill("a list (each item {})", declaration(english, declared.item))
    elif declared.fields:
        fields = (
            fill("{} ({})", term(name.name), declaration(english, one)) for name, one in declared.fields
        )
        base = fill("a record of {}", joined(fields, "and"))
    elif declared.choices:
        base = fill("one of {}", joined((term(choice.name) for choice in declared.choices), "or"))
    else:
        name = declared.name.name if declared.name else ""
        base = fill(_TYPES[name]) if name in _TYPES else fill("of the type {}", term(name))
    clauses = [fill(_FLAGS.get(flag, flag)) for flag in declared.flags]
    clauses += [fill(LIMITS[test] + " {}", english.value(edge)) for test, edge in declared.bounds]
    clauses += [fill("by default {}", english.value(declared.default))] if declared.default else []
    return joined([base, *clauses])


def statements(english: English, content: model.Content) -> dict[str, list[Phrase]]:
    """Everything that a provision defines, under the names by which a comparison knows them."""
    found: dict[str, list[Phrase]] = {}
    for name, parameter in content.parameters.items():
        found[name] = [fill("{} is {}", term(name), english.value(parameter.value))]
    for name, one in content.tables.items():
        found[f"table {name}"] = list(table(english, one))
    for name, rule in content.rules.items():
        found[name] = [definition(english, rule.signature, one) for one in rule.definitions]
    for name, declared in content.types.items():
        found[f"type {name}"] = [fill("The type {} is {}", term(name), declaration(english, declared))]
    for name, given in content.inputs.items():
        stated = fill("The input {} is {}", term(name), declaration(english, given.declaration))
        about = (Piece("words", given.about.strip().rstrip(".")),)
        found[f"input {name}"] = [fill("{}: {}", stated, about) if given.about else stated]
    for name, decision in content.decisions.items():
        outputs = (
            english.value(source)
            if source == output
            else fill("{} as {}", english.value(source), term(output.name))
            for output, source in decision.outputs
        )
        found[f"decision {name}"] = [fill("The decision {} gives {}", term(name), joined(outputs, "and"))]
    for number, promised in enumerate(content.claims):
        found[f"claim {number}"] = [claim(english, promised.definition)]
    return found
