"""Faults, as the workbench's replies tell them."""

import os
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from rulec_runtime.errors import Diagnostic, RulecError

_ABSENT = ("unknown-filing", "unknown-decision", "unknown-citation", "no-version", "no-exhibit")


class Refused(RulecError):
    """A request that gets no answer. `field` is the part of it at fault; a faulty input is named under it."""

    def __init__(self, status: int, field: str | None, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.status, self.field = status, field

    def to_json(self) -> dict[str, Any]:
        def field(found: Diagnostic) -> str | None:
            return f"inputs.{found.input}" if found.input and self.field == "inputs" else self.field

        return {"diagnostics": [{**found.to_json(), "field": field(found)} for found in self.diagnostics]}


def refusal(status: int, field: str | None, code: str, message: str, help: str | None = None) -> Refused:
    return Refused(status, field, Diagnostic(code, message, help=help))


def diagnostics_of(error: Exception) -> tuple[Diagnostic, ...]:
    if isinstance(error, RulecError):
        return error.diagnostics
    if os.environ.get("RULEC_DEBUG"):
        traceback.print_exception(error)
    advice = "please report it; start `rulec serve` with RULEC_DEBUG=1 to see where it happened"
    return (Diagnostic("internal", "rulec itself failed, and has given no answer", help=advice),)


def as_refusal(error: Exception, field: str | None = None) -> Refused:
    if isinstance(error, Refused):
        return error
    found = diagnostics_of(error)
    if not isinstance(error, RulecError):
        return Refused(500, None, *found)
    if found[0].code == "template":
        return Refused(409, None, *found)
    return Refused(404 if found[0].code in _ABSENT else 422, field, *map(_without_commands, found))


def _without_commands(found: Diagnostic) -> Diagnostic:
    """Advice about commands and their flags is no use in a browser."""
    if found.code in _ABSENT and found.help and ("`--" in found.help or "`rulec " in found.help):
        return replace(found, help="the first page and /api/versions list the versions")
    return found


@contextmanager
def blaming(field: str) -> Iterator[None]:
    try:
        yield
    except RulecError as error:
        raise as_refusal(error, field) from None
