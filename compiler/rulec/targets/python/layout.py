"""Wraps the lines of a generated module that people will read."""

import subprocess
import sys
from contextlib import suppress

_RUFF = ("-P", "-m", "ruff", "format", "--isolated", "--no-cache", "--line-length", "110", "-")


def wrapped(source: str) -> str:
    """The same code, laid out by ruff. Where ruff cannot be started, the code is as good with its long lines."""
    with suppress(OSError, subprocess.CalledProcessError):
        done = subprocess.run(
            [sys.executable, *_RUFF], input=source.encode(), capture_output=True, check=True
        )
        return done.stdout.decode()
    return source
