"""Past each limit there is a quick, clear refusal. The commands run under caps on memory and processor time."""

import subprocess
import sys

import pytest

from helpers.books import SETTINGS, section

resource = pytest.importorskip("resource")
HEAD = "format: 1\nbaseline: 2020-01-02\n"


def asking(**rules):
    return section(rules=rules, decisions={"ask": ["result"]})


def chain(length, step):
    return {
        "rule_0(n as integer)": "n",
        **{f"rule_{n}(n as integer)": step.format(f"rule_{n - 1}(n)") for n in range(1, length)},
    }


HUNDRED = str(list(range(100)))
TOO_MUCH = {
    "file size": lambda: HEAD + "#" * 17 * 2**20,
    "YAML nesting": lambda: HEAD + "changes: " + "[" * 100_000,
    "aliases": lambda: (
        HEAD + "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 40))
    ),
    "aliased text": lambda: HEAD + f"a: &a {'x' * 500_000}\nb: [{'*a, ' * 5000}]",
    "outline": lambda: (
        HEAD + "changes:\n" + "".join(f"  - add: Rule 1{'(a)' * depth}\n" for depth in range(32))
    ),
    "brackets": lambda: asking(result="(" * 50_000 + "1" + ")" * 50_000),
    "digits": lambda: asking(result="9" * 100_000),
    "rules within rules": lambda: asking(**chain(2000, "{} + 1"), result="rule_1999(1)"),
    "calls": lambda: asking(**chain(60, "{0} + {0}"), result="rule_59(0)"),
    "a growing figure": lambda: asking(result="repeat n from 3 then n * n until no within 100 rounds"),
    "a growing fraction": lambda: asking(result="repeat n from 1 / 3 then n * n until no within 100 rounds"),
    "a growing list": lambda: asking(
        result="repeat ones from [1] then ones + ones until no within 100 rounds"
    ),
    "nested lists": lambda: asking(
        wide="1 to 9,000", deep="wide for each n in wide", result="deep for each n in wide"
    ),
    "records": lambda: asking(
        r0="1", **{f"r{n}": f"record(a = r{n - 1}, b = r{n - 1})" for n in range(1, 60)}, result="r59"
    ),
    "rounds": lambda: asking(result="repeat n from 1 then n until no within 999,999,999 rounds"),
    "range": lambda: asking(result="$0 to $1,000,000 by $0.01"),
    "loops": lambda: asking(result="sum(sum(1 to 90,000) for each n in 1 to 90,000)"),
    "template work": lambda: section(text=f"{{% for a in {HUNDRED} %}}" * 6 + "{% endfor %}" * 6),
    "template output": lambda: section(
        text=f"{{% for a in {HUNDRED} %}}" * 2 + "x" * 5000 + "{% endfor %}" * 2
    ),
}


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.parametrize("what", TOO_MUCH)
def test_a_clear_refusal(what, tmp_path):
    (tmp_path / "filings").mkdir()
    (tmp_path / "rulebook.yaml").write_text(SETTINGS)
    (tmp_path / "filings" / "large.yaml").write_text(TOO_MUCH[what]())
    command = [sys.executable, "-m", "rulec", "eval", "ask"]
    result = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, preexec_fn=capped, check=False
    )
    assert result.returncode == 1
    assert "[limit]" in result.stderr.splitlines()[0]
    assert len(result.stderr) < 20_000
