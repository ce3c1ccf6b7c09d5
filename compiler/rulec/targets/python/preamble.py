"""The names of a generated module, and the imports and constants at its head.

A name in a rule file begins with a letter, and every name made here begins with an underscore, so the two never
meet. Text from a rule file reaches the module only through `repr` or `comment`.
"""

import keyword
import re
from dataclasses import fields
from datetime import date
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

    def of(self, key: Any, hint: str) -> str:
        if key not in self._given:
            name = base = identifier(re.sub(r"\W+", "_", hint, flags=re.ASCII))
            count = 1
            while name in self._taken:
                count += 1
                name = f"{base}_{count}"
            self._taken.add(name)
            self._given[key] = name
        return self._given[key]


class Preamble:
    def __init__(self) -> None:
        self._imports: set[str] = set()
        self._constants: dict[str, str] = {}
        self._sites: dict[str, str] = {}
        self._names = Names()

    def use(self, name: str) -> str:
        self._imports.add(name)
        return "_" + name

    def constant(self, hint: str, code: str, note: str = "") -> str:
        name = self._names.of((hint, code, note), "_" + hint.upper())
        self._constants[name] = f"{code}  {comment(note)}" if note else code
        return name

    def is_constant(self, code: str) -> bool:
        return code in self._constants

    def value(self, value: Any) -> str:
        if isinstance(value, Decimal):
            return f"{self.use('Decimal')}({str(value)!r})"
        if isinstance(value, date):
            return f"{self.use('date')}({value.year}, {value.month}, {value.day})"
        if isinstance(value, tuple):
            return (
                "(" + ", ".join(map(self.value, value)) + ",)" * (len(value) == 1) + ")" * (len(value) != 1)
            )
        if isinstance(value, Type):
            given = ((field.name, getattr(value, field.name)) for field in fields(value)[1:])
            arguments = [repr(value.kind), *(f"{name}={self.value(part)}" for name, part in given if part)]
            return f"{self.use('Type')}({', '.join(arguments)})"
        return repr(value)

    def literal(self, value: Any, type: Type) -> str:
        if isinstance(value, Decimal | date):
            return self.constant(
                f"{type.kind}_{str(value).replace('-', 'minus_', isinstance(value, Decimal))}",
                self.value(value),
            )
        return f"({value!r})"

    def site(self, rule: str, origin: Origin, span: Span) -> str:
        line, column = span.locate()
        place = (rule, origin.citation, span.scalar.file.name, line + 1, column + 1, origin.row)
        code = self.use("Site") + repr(place if origin.row else place[:-1])
        return self._sites.setdefault(code, f"_at_{len(self._sites) + 1}")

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
