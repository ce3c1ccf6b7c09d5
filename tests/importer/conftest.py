from pathlib import Path

import pytest


@pytest.fixture
def outside(tmp_path, monkeypatch):
    """An empty working folder with no rulebook above it."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    return tmp_path / "work"


@pytest.fixture
def inside(example, monkeypatch):
    monkeypatch.chdir(example)
    return example


@pytest.fixture
def ok(cli):
    """Runs a command that must succeed."""

    def run(*args):
        result = cli(*args)
        assert result.exit_code == 0, result.stderr
        return result

    return run


@pytest.fixture
def document(tmp_path):
    def write(text, name="rules.md"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def contents():
    return lambda folder=".": {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}
