"""Explains an error of the YAML parser in plain words."""

from typing import NamedTuple

import yaml

from rulec.source import limits
from rulec.source.positions import SourceFile
from rulec_runtime.errors import Diagnostic

QUOTE_IT = "put the whole value in single quotes"
QUOTE_OR_FOLD_IT = f"{QUOTE_IT}, or write `>` in its place and the value on the next line"
TOO_DEEP = f"this is nested more than {limits.YAML_DEPTH} deep, which is the limit"


class _Cause(NamedTuple):
    """`at_context` puts the message where the construct began, and not where the parser gave up."""

    message: str
    advice: str
    code: str = "yaml"
    at_context: bool = False


_UNCLOSED_QUOTE = _Cause("this quotation mark is never closed", "close it", at_context=True)
_BACKSLASH = _Cause("inside double quotes YAML reads `\\` as the start of a code", "use single quotes")
_BRACKET = _Cause(
    "YAML cannot read what begins at this bracket or brace",
    "close it, and put quotes around any value that holds a comma, colon, bracket or brace",
    at_context=True,
)
_COLON = _Cause(
    "YAML reads this colon as the end of a key, and no key can stand here",
    "line the key up with its neighbours; if this is text, put `>` after its key and the text below",
)
_TAB = _Cause("there is a tab here, which YAML does not allow", "indent with spaces", code="tab")
_STRAY_LINE = _Cause(
    "this line is neither a key nor part of the value above",
    "add `: ` after a key, or indent the line further",
    at_context=True,
)
_RUNS_ON = _Cause("the value goes on after its closing quote or bracket", QUOTE_OR_FOLD_IT)
_INDENT = _Cause(
    "this line is not indented like its neighbours",
    "line it up with the keys or `-` items that it belongs with",
)

# PyYAML tells its errors apart only in words. The first entry whose words are in that part of the error holds.
_CAUSES = (
    ("problem", "escape", _BACKSLASH),
    ("context", "quoted scalar", _UNCLOSED_QUOTE),
    ("context", "flow", _BRACKET),
    ("problem", "mapping values", _COLON),
    ("problem", "tab", _TAB),
    ("context", "simple key", _STRAY_LINE),
    ("context", "block", _INDENT),
)


def explain(error: yaml.MarkedYAMLError, file: SourceFile) -> Diagnostic:
    problem, context = error.problem or "", error.context or ""
    line, column = _position(error.problem_mark)
    if "depth" in problem + context or "nest" in problem:
        return file.diagnostic(line, 0, "limit", TOO_DEEP, width=0)
    cause = _cause(problem, context)
    if cause is _INDENT and file.lines[min(line, len(file.lines) - 1)][:column].strip(" -"):
        cause = _RUNS_ON
    if cause.at_context:
        line, column = _position(error.context_mark)
    return file.diagnostic(line, column, cause.code, cause.message, help=cause.advice)


def _position(mark: yaml.Mark | None) -> tuple[int, int]:
    return (mark.line, mark.column) if mark else (0, 0)


def _cause(problem: str, context: str) -> _Cause:
    said = {"problem": problem, "context": context}
    known = (cause for part, words, cause in _CAUSES if words in said[part])
    return next(known, _Cause(f"YAML cannot read this: {problem}", QUOTE_IT))
