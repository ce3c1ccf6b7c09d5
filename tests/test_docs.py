"""Runs the examples in the README and the docs, each page in a folder of its own, from top to bottom.

A block with a `title` is written to that path. In a `console` block each command runs, and must print what follows
it, where `...` stands for any lines. A `python` block runs as it is.
"""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def squeezed(text):
    return " ".join(text.split())


def run_console(text, cli, monkeypatch):
    for command, shown in re.findall(
        r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text.replace("\\\n", " "), re.MULTILINE
    ):
        program, *arguments = shlex.split(command, comments=True)
        if program == "cd":
            monkeypatch.chdir(arguments[0])
            continue
        if program == "cat":
            printed = Path(arguments[0]).read_text(encoding="utf-8-sig")
        else:
            assert program == "rulec"
            result = cli(*arguments)
            printed = result.output
            assert result.exit_code == 0 or re.search("^error", shown, re.MULTILINE), f"{command}\n{printed}"
        parts = (re.escape(squeezed(part)) for part in re.split(r"^ *\.\.\.$", shown, flags=re.MULTILINE))
        assert not shown.strip() or re.fullmatch(".*".join(parts), squeezed(printed)), f"{command}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for language, title, block in BLOCK.findall(text):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(block, encoding="utf-8")
        elif language == "console":
            run_console(block, cli, monkeypatch)
        elif language == "python":
            exec(compile(block, page.name, "exec"), names)
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", BLOCK.sub("", text))
    assert [link for link in links if not (page.parent / link).exists()] == []
