"""Turns faults into errors that have an HTTP status and name the part of the request at fault."""

import os
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from rulec_runtime import shell
from rulec_runtime.errors import Diagnostic, RulecError

_NOT_FOUND_CODES = ("unknown-filing", "unknown-decision", "unknown-citation", "no-version", "no-exhibit")


class RequestError(RulecError):
    """A request that gets no answer. `field` is the part of it at fault; a faulty input is named under it."""

    def __init__(self, status: int, field: str | None, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.status = status
        self.field = field

    def to_json(self) -> dict[str, Any]:
        diagnostics = [{**found.to_json(), "field": self._field_of(found)} for found in self.diagnostics]
        return {"diagnostics": diagnostics}

    def _field_of(self, found: Diagnostic) -> str | None:
        if found.input and self.field == "inputs":
            return f"inputs.{found.input}"
        return self.field


def request_error(
    status: int, field: str | None, code: str, message: str, help: str | None = None
) -> RequestError:
    return RequestError(status, field, Diagnostic(code, message, help=help))


def diagnostics_of(error: Exception) -> tuple[Diagnostic, ...]:
    """What to tell the user about any exception. One that nobody foresaw is reported as rulec's own failure."""
    if isinstance(error, RulecError):
        return error.diagnostics
    if os.environ.get("RULEC_DEBUG"):
        traceback.print_exception(error)
    debug = shell.setting_variable("RULEC_DEBUG", "1")
    advice = f"please report it; to see where it happened, run `{debug}` and then `rulec serve` again"
    return (Diagnostic("internal", "rulec itself failed, and has given no answer", help=advice),)


def as_request_error(error: Exception, field: str | None = None) -> RequestError:
    """Gives any exception the status that fits it."""
    if isinstance(error, RequestError):
        return error
    diagnostics = diagnostics_of(error)
    if not isinstance(error, RulecError):
        return RequestError(500, None, *diagnostics)
    code = diagnostics[0].code
    if code == "template":
        return RequestError(409, None, *diagnostics)
    status = 404 if code in _NOT_FOUND_CODES else 422
    return RequestError(status, field, *map(_without_commands, diagnostics))


def _without_commands(found: Diagnostic) -> Diagnostic:
    """Replaces advice about commands and their flags, which is no use in a browser."""
    if found.code in _NOT_FOUND_CODES and found.help and ("`--" in found.help or "`rulec " in found.help):
        return replace(found, help="the first page and /api/versions list the versions")
    return found


@contextmanager
def blaming(field: str) -> Iterator[None]:
    """Lays any fault in the block to one field of the request."""
    try:
        yield
    except RulecError as error:
        raise as_request_error(error, field) from None
