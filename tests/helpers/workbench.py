"""Runs the workbench for tests, in this process or as the real server."""

import re
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass

import httpx2
from lxml import html
from starlette.testclient import TestClient

from rulec.workbench.app import create
from rulec.workbench.watch import Watch

# In seconds. Generous, because nothing here is a test of speed.
PATIENCE = 90


class Client(TestClient):
    """Asks a workbench that runs in this process."""

    def __init__(self, watch):
        super().__init__(create(watch), base_url="http://127.0.0.1")
        self.watch = watch

    def page(self, path, status=200, **query):
        """A parsed page, once the quick checks are in. It does not wait for proofs."""
        deadline = time.monotonic() + PATIENCE
        while "The checks are running" in (reply := self.get(path, params=query or None)).text:
            assert time.monotonic() < deadline
            time.sleep(0.02)
        assert reply.status_code == status, reply.text
        return html.fromstring(reply.text)


@contextmanager
def in_process(folder):
    watch = Watch(folder)
    with Client(watch) as client:
        yield client
    watch.close()


@dataclass
class Server:
    process: subprocess.Popen
    url: str
    http: httpx2.Client


@contextmanager
def real_server(folder):
    """Runs `rulec serve` on a folder, at any free port."""
    command = [sys.executable, "-m", "rulec", "serve", "--port", "0", "--rules", str(folder)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())
            assert url, process.stderr.read()
            with httpx2.Client(base_url=url[0], timeout=PATIENCE, trust_env=False) as http:
                yield Server(process, url[0], http)
        finally:
            process.kill()


def said(page, path):
    """The words of whatever an XPath finds."""
    return [" ".join(element.text_content().split()) for element in page.xpath(path)]
