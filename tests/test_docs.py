"""Runs the examples in the README and the docs, each page in a folder of its own, from top to bottom.

A block with a `title` is written to that path, or with `replaces` takes the place of those words in that file. A
quotation under the comment `<!-- NAME.docx -->` is saved as that Word file. In a `console` block each command runs,
and must print what follows it, where `...` stands for any lines. A `python` block runs as it is.
"""

import re
import shlex
from pathlib import Path

import docx
import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(
    r'^```(?P<language>\w+)(?: title="(?P<title>[^"]+)")?(?: replaces="(?P<replaces>[^"]+)")?\n(?P<block>.*?)^```$'
    r"|^<!-- (?P<word_file>\S+\.docx) -->\n(?P<quotation>(?:>[^\n]*\n)+)",
    re.MULTILINE | re.DOTALL,
)


def squeezed(text):
    return " ".join(text.split())


def save_as_word(quotation, name):
    document = docx.Document()
    for paragraph in re.sub(r"^> ?", "", quotation, flags=re.MULTILINE).strip().split("\n\n"):
        if not paragraph.startswith("|"):
            document.add_paragraph(squeezed(paragraph))
            continue
        headings, _, *rows = (line.strip("|").split("|") for line in paragraph.splitlines())
        table = document.add_table(0, len(headings))
        for row in (headings, *rows):
            for cell, words in zip(table.add_row().cells, row, strict=True):
                cell.text = words.strip()
    document.save(name)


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
    for language, title, replaces, block, word_file, quotation in BLOCK.findall(text):
        if word_file:
            save_as_word(quotation, word_file)
        elif replaces:
            before, after = Path(title).read_text(encoding="utf-8").split(replaces)
            Path(title).write_text(before + block.strip() + after, encoding="utf-8")
        elif title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(block, encoding="utf-8")
        elif language == "console":
            run_console(block, cli, monkeypatch)
        elif language == "python":
            exec(compile(block, page.name, "exec"), names)


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
