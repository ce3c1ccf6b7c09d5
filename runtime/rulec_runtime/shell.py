"""Spells the commands in hints so that they can be pasted into the user's shell."""

import os
import re
import shlex

from rulec_runtime import system

_PLAIN = re.compile(r"(?!-\D)[\w./\\:=+-]+")
# What PowerShell or cmd acts on even between double quotes. PowerShell takes curly quotes for straight ones.
_LIVE_IN_DOUBLE_QUOTES = re.compile(r'["`“”„]|\$[\w$?^:{(]|%\w+%|\\$')
_SINGLE_QUOTE = re.compile("['‘’‚‛]")


def argument(text: str) -> str:
    """Text as one argument. On Windows it suits both PowerShell and cmd, if any spelling does."""
    if not system.IS_WINDOWS:
        return shlex.quote(text)
    if _PLAIN.fullmatch(text):
        return text
    if not _LIVE_IN_DOUBLE_QUOTES.search(text):
        return f'"{text}"'
    return _for_cmd(text) if _is_cmd() else _for_powershell(text)


def setting_variable(name: str, value: str) -> str:
    """The command that sets a variable of the environment."""
    if not system.IS_WINDOWS:
        return f"export {name}={value}"
    return f"set {name}={value}" if _is_cmd() else f"$env:{name}={value}"


def _is_cmd() -> bool:
    """Only cmd sets PROMPT. A PowerShell started from it inherits that, but adds the user's own modules."""
    home = os.environ.get("USERPROFILE")
    has_own_modules = home and home in os.environ.get("PSMODULEPATH", "")
    return "PROMPT" in os.environ and not has_own_modules


def _for_cmd(text: str) -> str:
    # A backslash before a quote would escape it.
    escaped = re.sub(r'\\+(?="|$)', r"\g<0>\g<0>", text).replace('"', '""')
    # With quotes in it, a name is that of no variable.
    return '"' + re.sub(r"%(\w+)(?=%)", r'%"\1"', escaped) + '"'


def _for_powershell(text: str) -> str:
    # Version 5.1, which comes with Windows, hands a double quote to a program unescaped.
    return "'" + _SINGLE_QUOTE.sub(r"\g<0>\g<0>", text).replace('"', '\\"') + "'"
