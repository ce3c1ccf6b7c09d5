"""Places in the rule files that generated code came from, and the faults that it raises at them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

from rulec_runtime import limits
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.phrasing import listed


@dataclass(frozen=True)
class Site:
    """Where a rule's definition, or a part of one, is written. `row` names a table's row or cell."""

    rule: str
    citation: str
    file: str
    line: int
    column: int
    row: str = ""

    @property
    def position(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def fault(self, code: str, what_it_does: str, **details: Any) -> RulecError:
        """An error at this place, whose message begins with the rule's name."""
        return self.error(code, f"`{self.rule}` {what_it_does}", **details)

    def error(self, code: str, message: str, **details: Any) -> RulecError:
        """An error at this place, with the message as it is given."""
        place = {"file": self.file, "line": self.line, "column": self.column, "citation": self.citation}
        return fault(code, message, **place, **details)

    def __str__(self) -> str:
        return f"{self.row} of the table in {self.citation}" if self.row else self.citation


# For arithmetic that no rule asked for.
NOWHERE = Site("", "", "", 0, 0)


def undecided(sites: Sequence[Site], wins: Sequence[bool]) -> RulecError:
    """The error for a rule of which several definitions won, or none.

    If several won, their sites are the fault's part `rivals`.
    """
    rivals = [site for site, won in zip(sites, wins, strict=True) if won]
    if not rivals:
        return no_value(sites)
    if all(site.row for site in rivals):
        code, advice = "table-overlap", "correct the bands, or add a reading that says which row to `prefer`"
    else:
        code, advice = "conflict", "say which one prevails, with `notwithstanding` or a reading"
    return rivals[0].error(
        code,
        f"{describe_conflict(rivals)}, with no rank between them",
        related=tuple(f"{site.position}, in {site}" for site in rivals[1:]),
        help=advice,
        parts={"rivals": tuple(rivals)},
    )


def describe_conflict(rivals: Sequence[Site]) -> str:
    """Says which definitions of a rule won together."""
    return f"`{rivals[0].rule}` is decided by {listed(map(str, rivals))} at once"


def no_value(sites: Sequence[Site]) -> RulecError:
    """The error for a rule of which no definition won."""
    first = sites[0]
    if all(site.row for site in sites):
        message = "has no value: the facts fall in no band of the table"
        return first.fault("table-gap", message, help="widen a band, or add one")
    provisions = listed(dict.fromkeys(site.citation for site in sites), "or")
    message = f"has no value: no condition in {provisions} is met"
    return first.fault("no-value", message, help="say what holds in the remaining case")


def absent(what: str, at: Site) -> NoReturn:
    """Stops a rule that needs the value of something optional that has none."""
    advice = "test it with `is given` first, or supply a fallback with `otherwise`"
    raise at.fault("absent-value", f"needs `{what}`, which has no value here", help=advice)


def refuse(reason: str, at: Site) -> NoReturn:
    """Stops at a `refuse` in the rules."""
    raise at.error("refused", reason)


def too_large() -> RulecError:
    return fault("limit", f"a figure grew past the limit of {limits.RESULT_DIGITS} digits")
