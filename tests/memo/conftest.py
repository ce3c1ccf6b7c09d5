import json

import pytest

from helpers.books import write_book


@pytest.fixture
def filed(tmp_path):
    """Writes a rulebook of one rule, and a draft that amends it. Gives the flags that name the rulebook."""

    def write(rule, amendment=None, changes=None, **head):
        base = {
            "format": 2,
            "baseline": "2020-01-02",
            "changes": [{"add": "Rule 1", "scope": "fees", **rule}],
        }
        changes = changes or [{"amend": "Rule 1", **amendment}]
        draft = {"format": 2, "filing": "SR-T-1", "status": "pending", "filed": "2031-01-02", **head}
        files = (base, {"operative": "2031-03-03", **draft, "changes": changes})
        return "--rules", write_book(tmp_path / "book", *(json.dumps(file, indent=1) for file in files))

    return write


@pytest.fixture
def memo(ok, filed):
    def words(*rules, flags=(), **head):
        return " ".join(
            ok("memo", "SR-T-1", "--format", "text", *flags, *filed(*rules, **head)).stdout.split()
        )

    return words
