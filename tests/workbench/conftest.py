"""Fixtures that give a workbench, and a browser to look at it with."""

import os
import shutil
from contextlib import ExitStack

import pytest

from helpers.workbench import PATIENCE, in_process, real_server
from rulec.source.folder import bundled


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
    """Replaces words in one of the example rulebook's filings."""

    def replace(name, old, new):
        path = example / "filings" / f"{name}.yaml"
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new), encoding="utf-8")

    return replace


@pytest.fixture
def serve():
    """Starts the real `rulec serve` on a folder, and ends it with the test."""
    with ExitStack() as stack:
        yield lambda folder: stack.enter_context(real_server(folder))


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
    troubles = []

    def note_blocked_content(message):
        if "Content Security Policy" in message.text:
            troubles.append(message.text)

    def note_foreign_request(request):
        if not request.url.startswith("http://127.0.0.1:"):
            troubles.append(request.url)

    with browser.new_context(viewport={"width": 1300, "height": 800}) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE * 1000)
        page.on("pageerror", troubles.append)
        page.on("console", note_blocked_content)
        page.on("request", note_foreign_request)
        yield page
    assert not troubles
