"""Times `rulec.redline` against word-level difflib on a long repetitive paragraph with two words changed."""

from difflib import SequenceMatcher
from timeit import repeat

import rulec

old = ["the", "fee", "is", "due"] * 1000
new = ["rebate" if at in (5, 3990) else word for at, word in enumerate(old)]
before, after = " ".join(old), " ".join(new)


def with_difflib() -> int:
    steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return sum(b - a + d - c for tag, a, b, c, d in steps if tag != "equal")


def with_rulec() -> int:
    return sum(
        len(segment.text.split()) for segment in rulec.redline(before, after) if segment.kind != "keep"
    )


if __name__ == "__main__":
    ours, theirs = (min(repeat(run, number=1, repeat=3)) for run in (with_rulec, with_difflib))
    print(f"words marked: rulec {with_rulec()}, difflib {with_difflib()}")
    print(f"rulec is {theirs / ours:.0f} times as fast")
