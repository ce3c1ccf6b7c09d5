"""Remedies as data: the setting that would put a fault right, whatever the user's interface calls it.

The interface puts a `Speller` in the `RunContext`, and every message that proposes a remedy is spelled by it.
Spelling cannot wait until messages are printed, because those of bad rows are written into the output file.
A fault that stops a run also has its remedies in `parts["remedies"]`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum


class Setting(Enum):
    """Something that the user can set or ask for."""

    ENCODING = "encoding"
    HEADER_ROW = "header row"
    SHEET = "sheet"
    DECIMAL_MARK = "decimal mark"
    DATE_ORDER = "date order"
    COLUMN = "column"
    # The OTHER of `COLUMN where OTHER=WORD`.
    TESTED_COLUMN = "tested column"
    CONSTANT = "constant"
    FILL = "fill"
    DATE_COLUMN = "date column"
    COLLECT = "collect"
    GROUP_BY = "group by"
    JOIN_ON = "join on"
    WHERE = "where"
    SCHEDULER = "scheduler"
    COUNT_BY = "count by"
    RUN_AT_VERSION = "run at one version"
    JSON_REPORT = "JSON report"


@dataclass(frozen=True)
class Remedy:
    """A setting, with the value to give it and the input that it is for, where those are known."""

    setting: Setting
    value: str | None = None
    input: str | None = None


Speller = Callable[[Remedy], str]


def in_words(remedy: Remedy) -> str:
    """Spells a remedy where there is no interface to do so."""
    words = f"the setting `{remedy.setting.value}`"
    if remedy.input:
        words += f" for `{remedy.input}`"
    if remedy.value:
        words += f" as `{remedy.value}`"
    return words
