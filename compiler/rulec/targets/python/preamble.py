"""The names of a generated module, and the imports and constants at its head.

A name in a rule file begins with a letter, and every name made here begins with an underscore, so the two never
meet. Text from a rule file reaches the module only through `repr` or `comment`.
"""

import keyword
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date, time
from decimal import Decimal
from typing import Any

from rulec.ir.nodes import Origin
from rulec.source.positions import Span
from rulec_runtime.types import Type

_MODULES = {
    **dict.fromkeys(
        ("ArithmeticError", "any", "bool", "int", "len", "sorted", "str", "sum", "type"), "builtins"
    ),
    "date": "datetime",
    "time": "datetime",
    "Decimal": "decimal",
}


def identifier(name: str) -> str:
    return name + "_" if keyword.iskeyword(name.rstrip("_")) or name.rstrip("_") == "self" else name


def comment(text: str) -> str:
    return "# " + "".join(char if char.isprintable() else " " for char in text)


class Names:
    """Hands out a readable identifier for each key, never the same one for two."""

    def __init__(self, taken: frozenset[str] = frozenset()) -> None:
        self._given: dict[Any, str] = {}
        self._taken = set(taken)
        self._counts: dict[str, int] = {}

    def of(self, key: Any, hint: str) -> str:
        if key not in self._given:
            name = base = identifier(re.sub(r"\W+", "_", hint, flags=re.ASCII))
            while name in self._taken:
                self._counts[base] = self._counts.get(base, 1) + 1
                name = f"{base}_{self._counts[base]}"
            self._taken.add(name)
            self._given[key] = name
        return self._given[key]


@dataclass(frozen=True)
class Export:
    """What a module needs that is to be saved, and run elsewhere or later."""

    header: Sequence[str]
    # For each rule file as it is shown here, its path within the rulebook.
    file_names: Mapping[str, str]
    calendar_identity: str


class Preamble:
    """Collects the imports, constants and places that generated code asks for."""

    def __init__(self, export: Export | None = None) -> None:
        self.export = export
        self._imports: set[str] = set()
        self._constants: dict[str, str] = {}
        self._sites: dict[str, str] = {}
        self._names = Names()

    def use(self, name: str) -> str:
        """Imports a name from the runtime or the standard library, and gives its name in the module."""
        self._imports.add(name)
        return "_" + name

    def constant(self, hint: str, code: str, note: str = "") -> str:
        name = self._names.of((hint, code, note), "_" + hint.upper())
        self._constants[name] = f"{code}  {comment(note)}" if note else code
        return name

    def is_constant(self, code: str) -> bool:
        return code in self._constants

    def class_name(self, key: Any, words: str) -> str:
        """A name in capitalized words. It must end in a word of ours, so that it is never that of an import."""
        return self._names.of(key, "_" + "".join(map(str.capitalize, re.findall("[A-Za-z0-9]+", words))))

    def value(self, value: Any) -> str:
        """The code that builds a value."""
        match value:
            case Decimal():
                return f"{self.use('Decimal')}({str(value)!r})"
            case date():
                return f"{self.use('date')}({value.year}, {value.month}, {value.day})"
            case time():
                return (
                    f"{self.use('time')}({value.hour}, {value.minute}, {value.second}, {value.microsecond})"
                )
            case tuple() if len(value) == 1:
                return f"({self.value(value[0])},)"
            case tuple():
                return f"({', '.join(map(self.value, value))})"
            case Type():
                return self._type(value)
        return repr(value)

    def _type(self, type: Type) -> str:
        parts = {field.name: getattr(type, field.name) for field in fields(type)[1:] if field.compare}
        keywords = [f"{name}={self.value(part)}" for name, part in parts.items() if part]
        return f"{self.use('Type')}({', '.join([repr(type.kind), *keywords])})"

    def literal(self, value: Any, type: Type) -> str:
        """A value in an expression. One that takes time to build becomes a constant, named for its digits."""
        if not isinstance(value, Decimal | date | time):
            return f"({value!r})"
        digits = str(value).replace("-", "minus_", 1) if isinstance(value, Decimal) else str(value)
        return self.constant(f"{type.kind}_{digits}", self.value(value))

    def site(self, rule: str, origin: Origin, span: Span) -> str:
        line, column = span.locate()
        file = span.scalar.file.name
        place = (
            rule,
            origin.citation,
            self.export.file_names[file] if self.export else file,
            line + 1,
            column + 1,
            origin.row,
        )
        code = self.use("Site") + repr(place if origin.row else place[:-1])
        self._sites[code] = self._names.of(code, f"_at_{rule}_line_{line + 1}")
        return self._sites[code]

    def lines(self) -> list[str]:
        imports: dict[str, list[str]] = {}
        for name in sorted(self._imports):
            imports.setdefault(_MODULES.get(name, "rulec_runtime.support"), []).append(
                f"    {name} as _{name},"
            )
        lines = [
            line for module in sorted(imports) for line in (f"from {module} import (", *imports[module], ")")
        ]
        lines += ["", *(f"{name} = {code}" for name, code in self._constants.items())]
        lines += [
            "",
            "# Places in the rule files, for errors.",
            *(f"{name} = {code}" for code, name in self._sites.items()),
        ]
        return lines
