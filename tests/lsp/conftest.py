import pytest

from helpers.editor import Editor


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    """One server for a module, whose working folder is no rulebook. Each test gives it a rulebook of its own."""
    editor = Editor(tmp_path_factory.mktemp("elsewhere"))
    yield editor
    editor.quit()


@pytest.fixture
def editor(running):
    yield running
    running.close_all()


@pytest.fixture
def draft(example):
    """Where a draft goes in the example rulebook. It is not on disk."""
    return example / "filings" / "SR-EX-2025-001.yaml"
