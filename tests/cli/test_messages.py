"""Each file in bad/ is a faulty draft for the example rulebook, beside what `rulec check` says of it."""

import shutil
from pathlib import Path

import pytest

BAD = sorted(Path(__file__).with_name("bad").glob("*.yaml"))


@pytest.mark.parametrize("draft", BAD, ids=lambda path: path.stem)
def test_faults_are_explained(draft, example, cli, recorded, monkeypatch):
    for pending in example.glob("filings/SR-EX-2024-002*"):
        pending.unlink()
    shutil.copy(draft, example / "filings" / "draft.yaml")
    monkeypatch.chdir(example)
    result = cli("check")
    assert result.exit_code == 1
    recorded(result.stderr + result.stdout, draft.with_suffix(".txt"))
