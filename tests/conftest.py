import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--record", action="store_true", help="write expected output again")


@pytest.fixture(scope="session", autouse=True)
def own_environment(tmp_path_factory):
    os.environ["RULEC_CACHE"] = str(tmp_path_factory.mktemp("cache"))
    os.environ["XDG_STATE_HOME"] = str(tmp_path_factory.mktemp("state"))
    os.environ["COLUMNS"] = "100"


@pytest.fixture(scope="session")
def shared():
    """Outside material (filings, chains, drafters' redlines) that may not be committed."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the folder of outside material, ../shared, is absent")
    return folder


@pytest.fixture
def example(tmp_path):
    """A copy of the example rulebook that a test may change."""
    return Path(shutil.copytree(ROOT / "rulesets" / "example", tmp_path / "example"))


@pytest.fixture
def cli():
    """Runs `rulec` in this process. The result has exit_code, stdout and stderr."""
    from click.testing import CliRunner

    from rulec.cli.main import main

    return lambda *args: CliRunner().invoke(main, [str(arg) for arg in args], catch_exceptions=False)


@pytest.fixture
def recorded(request):
    """Compares text with a file of expected output, which `pytest --record` writes again."""

    def compare(text, path):
        if request.config.getoption("--record"):
            path.write_text(text, encoding="utf-8")
        assert text == path.read_text(encoding="utf-8")

    return compare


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


@pytest.fixture
def desk(tmp_path, cli, monkeypatch):
    from helpers.desk import Desk

    monkeypatch.setenv("RULEC_DEBUG", "1")
    return Desk(tmp_path / "book", cli)


@pytest.fixture
def windows(monkeypatch):
    from helpers.windows import Windows

    imitation = Windows(monkeypatch)
    yield imitation
    imitation.close_all()
