"""The real server, on a port of its own."""

import shutil
import signal
import socket
import sys
import time
from contextlib import suppress

import psutil
import pytest

from rulec.source.folder import bundled
from rulec.workbench.http.guard import ADDRESS_BYTES, BODY_BYTES

EVALUATE = "/api/evaluate/execution_fee"


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def slow_proof(server):
    """Checking the whole BX rulebook takes the solver several seconds."""
    eventually(lambda: "The proofs are running" in server.http.get("/").text)
    children = psutil.Process(server.process.pid).children
    (worker,) = eventually(lambda: [child for child in children() if not has_ended(child)])
    eventually(lambda: worker.num_threads() > 1)
    return worker


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:8750"}, 200),
        ({"Host": "rules.example"}, 400),
        ({"Host": "127.0.0.1.example"}, 400),
        ({"Origin": "http://127.0.0.1"}, 200),
        ({"Origin": "http://rules.example"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 200),
    ],
)
def test_foreign_requests_are_refused(client, headers, status):
    for path in ("/rules", "/api/versions", "/static/base.css"):
        assert client.get(path, headers=headers).status_code == status


@pytest.mark.parametrize(
    "path",
    [
        "/rulebook.yaml",
        "/filings/baseline.yaml",
        "/static/..%2Fapp.py",
        "/static/%2E%2E",
        "/static/base.html",
    ],
)
def test_no_other_file_is_served(client, path):
    assert client.get(path).status_code == 404


def test_it_listens_on_loopback_limits_requests_and_writes_nothing(serve, example):
    def contents():
        return {
            path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes())
            for path in example.rglob("*")
        }

    before, server = contents(), serve(example)
    connections = psutil.Process(server.process.pid).net_connections()
    assert [one.laddr.ip for one in connections if one.status == psutil.CONN_LISTEN] == ["127.0.0.1"]
    for path in (
        "/",
        "/rules",
        "/api/diff?filing=SR-EX-2024-002",
        "/api/exhibit?filing=SR-EX-2024-002&format=docx",
    ):
        assert server.http.get(path).status_code == 200
    assert server.http.post(EVALUATE, content=b" " * (BODY_BYTES + 1)).status_code == 413
    assert server.http.post(EVALUATE, content=iter([b" " * BODY_BYTES, b"{}"])).status_code == 413
    assert server.http.get("/rules?q=" + "a" * ADDRESS_BYTES).status_code == 414
    assert contents() == before


def test_it_starts_on_broken_files_and_recovers(serve, example, edit):
    edit("baseline", "min(contracts, cap)", "min(contracts, cape)")
    server = serve(example)
    assert "<mark>cape</mark>" in server.http.get("/rules").text
    edit("baseline", "cape", "cap")
    assert "one invoice a month" in server.http.get("/rules").text


def test_a_folder_that_is_no_rulebook(cli, tmp_path):
    result = cli("serve", "--rules", tmp_path)
    assert result.exit_code == 1
    assert "there is no rulebook.yaml" in result.stderr


def test_a_port_in_use(cli, example):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = cli("serve", "--rules", example, "--port", taken.getsockname()[1])
    assert result.exit_code == 1
    assert "is in use" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")
def test_a_proof_holds_up_no_page_and_is_dropped_when_stale(serve, tmp_path):
    book = shutil.copytree(bundled("bx"), tmp_path / "bx")
    server = serve(book)
    worker = slow_proof(server)
    # A stopped process can never finish, so the pages cannot have waited for it and its end is no accident.
    worker.suspend()
    assert "The proofs are running" in server.http.get("/").text
    with (book / "rulebook.yaml").open("a") as settings:
        settings.write("# A save.\n")
    server.http.get("/state")
    eventually(lambda: has_ended(worker))

    worker = slow_proof(server)
    with (book / "rulebook.yaml").open("a") as settings:
        settings.write("broken: [\n")
    server.http.get("/state")
    eventually(lambda: has_ended(worker))

    # The last good save is still on show, so its proofs begin again.
    slow_proof(server).kill()
    eventually(lambda: "The proofs stopped before they had an answer" in server.http.get("/").text)
    assert "found no fault in any version" not in server.http.get("/").text


@pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_proofs_end_with_the_server(serve, name):
    server = serve(bundled("bx"))
    worker = slow_proof(server)
    worked = at_first = sum(worker.cpu_times()[:2])
    server.process.send_signal(getattr(signal, name))
    while not has_ended(worker):
        with suppress(psutil.NoSuchProcess):
            worked = sum(worker.cpu_times()[:2])
        time.sleep(0.02)
    assert worked - at_first < 3, "it ran on to the end of its proof"
    assert "Traceback" not in server.process.communicate()[1]
    assert server.process.returncode == (0 if name == "SIGINT" else -signal.SIGKILL)
