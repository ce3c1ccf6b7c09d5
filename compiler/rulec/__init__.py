"""A rules-as-data compiler for exchange rule filings.

The names in `__all__` are public. Every module and package under `rulec` is private, and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rulec_runtime.errors import Diagnostic, RulecError

if TYPE_CHECKING:
    from rulec.analysis.comparison import Comparison
    from rulec.rulebook import Filing, Rulebook, load
    from rulec.text.redline import Segment, redline
    from rulec.version import Explanation, Version

__all__ = [
    "Comparison",
    "Diagnostic",
    "Explanation",
    "Filing",
    "Rulebook",
    "RulecError",
    "Segment",
    "Version",
    "load",
    "redline",
]

# Each is imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "Comparison": "rulec.analysis.comparison",
    **dict.fromkeys(("Filing", "Rulebook", "load"), "rulec.rulebook"),
    **dict.fromkeys(("Segment", "redline"), "rulec.text.redline"),
    **dict.fromkeys(("Explanation", "Version"), "rulec.version"),
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'rulec' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
