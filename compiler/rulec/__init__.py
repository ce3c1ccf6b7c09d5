"""A rules-as-data compiler for exchange rule filings.

The names in `__all__` are public. Every module and package under `rulec` is private, and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rulec_runtime.errors import Diagnostic, RulecError

if TYPE_CHECKING:
    from rulec.api.redline import Segment, redline
    from rulec.api.rulebook import Comparison, Filing, Rulebook, load
    from rulec.api.version import Explanation, Version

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
    **dict.fromkeys(("Comparison", "Filing", "Rulebook", "load"), "rulec.api.rulebook"),
    **dict.fromkeys(("Segment", "redline"), "rulec.api.redline"),
    **dict.fromkeys(("Explanation", "Version"), "rulec.api.version"),
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'rulec' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
