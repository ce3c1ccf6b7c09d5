"""Goes through a file before YAML does, for what YAML would misread or explain badly.

Each trap is reported and then mended in the text, so that the rest of the file is still checked.
"""

import json
import re
import unicodedata

from rulec.source.positions import Report, SourceFile
from rulec.source.yaml_messages import QUOTE_OR_FOLD_IT
from rulec_runtime.errors import RulecError
from rulec_runtime.files import decode, detect_encoding

# Spaces and breaks that Word pastes in. Each becomes one character, so that columns stay true.
_ODD_SPACES = str.maketrans(dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u202f\x0b\x0c\x85\u2028\u2029", " "))
_INVISIBLE = re.compile("[\u200b\ufeff\xad]")
# How UTF-8 looks when it is read as Windows-1252, and how another alphabet does.
_GARBLED = re.compile(r"[ÃÂ][^\x00-\x7f]|â€|[^\x00-\x7f“”‘’–—…•§¶®©™«»]{3,}")

_ENTRY = re.compile(
    r"""(?P<lead> *(?:- +)*)(?:(?P<key>"[^"]*"|'[^']*'|[^\s\[{#"'](?:(?! #).)*?) *:(?:[ \t]+|$))?(?P<value>.*)"""
)
_BLOCK_MARK = re.compile(r"(&\S+ +)?[|>]([+-]?[1-9]?|[1-9][+-])\s*( #.*)?")
_CURLY_ITEM = re.compile(r"(^|[\[{,:] *)[“‘]([^“”‘’\"\\]*)[”’](?= *($|[\]},#]))")
_PROSE_KEYS = ("text", "closing", "heading", "title", "reading", "reason", "about", "notice")


def source_file(data: bytes, name: str) -> SourceFile:
    """Decodes a file. Raises RulecError where reading the file as Windows-1252 would garble it."""
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", decode(data, name)))
    file = SourceFile(name, tuple(text.translate(_ODD_SPACES).split("\n")))
    for number, line in enumerate(file.lines if detect_encoding(data) == "cp1252" else ()):
        if garbled := _GARBLED.search(line):
            message = (
                f"this file is neither all UTF-8 nor Windows-1252, so `{garbled[0][:20]}` would be misread"
            )
            raise RulecError(
                file.diagnostic(number, garbled.start(), "encoding", message, help="save it again as UTF-8")
            )
    return file


def mend(file: SourceFile, report: Report) -> str:
    """The text to give to YAML."""
    mended = []
    # Lines indented past this column carry on the value above.
    value_column: int | None = None
    for number, line in enumerate(file.lines):
        indent = len(line) - len(line.lstrip(" "))
        if not line.strip():
            line = ""
        elif value_column is None or indent <= value_column:
            line = _without_tabs(line, number, file, report)
            line, value_column = _mend_entry(line, number, file, report)
        mended.append(line)
    return "\n".join(mended)


def _without_tabs(line: str, number: int, file: SourceFile, report: Report) -> str:
    if "\t" in line[: len(line) - len(line.lstrip())] and not line.lstrip().startswith("#"):
        message = "this line is indented with a tab, which YAML does not allow"
        report.extend([file.diagnostic(number, line.index("\t"), "tab", message, help="indent with spaces")])
        return line.expandtabs(2)
    return line


def _mend_entry(line: str, number: int, file: SourceFile, report: Report) -> tuple[str, int | None]:
    """The mended line and, if a value begins on it, the column of that value's key or dash."""
    entry = _ENTRY.fullmatch(line)
    assert entry
    value = entry["value"].rstrip()
    if not value or value.startswith("#") or not (entry["key"] or "-" in entry["lead"]):
        return line, None
    value_column = len(entry["lead"]) if entry["key"] else entry["lead"].rindex("-")
    if _BLOCK_MARK.fullmatch(value):
        return line, value_column
    return line[: entry.start("value")] + _mend_value(entry, number, file, report), value_column


def _mend_value(entry: re.Match[str], number: int, file: SourceFile, report: Report) -> str:
    value = entry["value"].rstrip()
    if trap := _trap(value):
        offset, message = trap
        column = entry.start("value") + offset
        report.extend([file.diagnostic(number, column, "unquoted", message, help=QUOTE_OR_FOLD_IT)])
        return value.replace(":", ";") if offset else json.dumps(value, ensure_ascii=False)
    if entry["key"] not in _PROSE_KEYS and value[0] in "[{“‘":
        return _CURLY_ITEM.sub(r'\1"\2"', value)
    return value


def _trap(value: str) -> tuple[int, str] | None:
    """Where in a value YAML would misread it, and how."""
    if value.startswith(("{{", "{%")):
        return 0, f"YAML reads `{value[:2]}` at the start of a value as a mapping, not as text"
    if value[0] in ">|%@`":
        return 0, f"YAML gives `{value[0]}` a meaning of its own at the start of a value"
    if value[0] not in "[{\"'“‘&*!" and (colon := re.search(r":( |$)", value.split(" #")[0])):
        return colon.start(), "YAML reads this colon as the end of a key"
    return None
