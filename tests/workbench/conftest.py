import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import httpx2
import pytest
from lxml import html
from starlette.testclient import TestClient

from rulec.source.folder import bundled
from rulec.workbench.app import create
from rulec.workbench.watch import Watch

# Generous, because nothing here is a test of speed.
PATIENCE = 90


@contextmanager
def in_process(folder):
    watch = Watch(folder)
    with TestClient(create(watch), base_url="http://127.0.0.1") as client:
        client.watch = watch
        client.page = lambda path, status=200, **query: _page(client, path, status, query)
        yield client
    watch.close()


def _page(client, path, status, query):
    """The page once the quick checks are in. It does not wait for proofs."""
    deadline = time.monotonic() + PATIENCE
    while "The checks are running" in (reply := client.get(path, params=query or None)).text:
        assert time.monotonic() < deadline
        time.sleep(0.02)
    assert reply.status_code == status, reply.text
    return html.fromstring(reply.text)


@pytest.fixture
def client(example):
    """The workbench on a copy of the example rulebook. `client.page` gives a parsed page."""
    with in_process(example) as client:
        yield client


@pytest.fixture(scope="module")
def bx():
    with in_process(bundled("bx")) as client:
        yield client


@pytest.fixture
def edit(example):
    def replace(name, old, new):
        path = example / "filings" / f"{name}.yaml"
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new), encoding="utf-8")

    return replace


@pytest.fixture
def said():
    """The words of whatever an XPath finds."""
    return lambda page, path: [" ".join(one.text_content().split()) for one in page.xpath(path)]


@dataclass
class Server:
    process: subprocess.Popen
    url: str
    http: httpx2.Client


@pytest.fixture
def serve():
    """Starts the real `rulec serve` on a folder."""
    with ExitStack() as stack:

        def start(folder):
            command = [sys.executable, "-m", "rulec", "serve", "--port", "0", "--rules", str(folder)]
            process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
            stack.enter_context(process)
            stack.callback(process.kill)
            url = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())
            assert url, process.stderr.read()
            http = stack.enter_context(httpx2.Client(base_url=url[0], timeout=PATIENCE, trust_env=False))
            return Server(process, url[0], http)

        yield start


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("there is no `chromium` on PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser):
    """A browser tab. The test fails if a script throws, or if anything is asked of another host."""
    with browser.new_context(viewport={"width": 1300, "height": 800}) as context:
        page, troubles = context.new_page(), []
        page.set_default_timeout(PATIENCE * 1000)
        page.on("pageerror", troubles.append)
        page.on("console", lambda said: "Content Security Policy" in said.text and troubles.append(said.text))
        page.on(
            "request", lambda asked: asked.url.startswith("http://127.0.0.1:") or troubles.append(asked.url)
        )
        yield page
    assert not troubles
