"""Stands in for Windows' treatment of files. On Windows itself, files are really held open."""

import errno
import os
from pathlib import Path

from rulec_runtime import replacing, system

IS_REAL = os.name == "nt"


def denied(path):
    return PermissionError(errno.EACCES, "Access is denied", str(path))


class Windows:
    def __init__(self, monkeypatch):
        self._shares_reading = {}
        self._handles = []
        monkeypatch.setattr(system, "IS_WINDOWS", True)
        monkeypatch.setattr(replacing, "_PAUSES_SECONDS", (0,))
        monkeypatch.delenv("PROMPT", raising=False)
        if not IS_REAL:
            self._imitate(monkeypatch)

    def hold(self, path, *, shares_reading=True):
        """Keeps a file open, as Word and Excel do."""
        self._shares_reading[Path(path).resolve()] = shares_reading
        if IS_REAL:
            import _winapi

            access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
            handle = _winapi.CreateFile(
                str(path), access, int(shares_reading), 0, _winapi.OPEN_EXISTING, 0, 0
            )
            self._handles.append(handle)

    def close_all(self):
        self._shares_reading.clear()
        while self._handles:
            import _winapi

            _winapi.CloseHandle(self._handles.pop())

    def _imitate(self, monkeypatch):
        real_replace, real_open = Path.replace, Path.open

        def replace(source, target):
            if target.is_dir() or target.resolve() in self._shares_reading:
                raise denied(target)
            return real_replace(source, target)

        def open(path, mode="r", *args, **options):
            shares_reading = self._shares_reading.get(path.resolve())
            if shares_reading is False or (shares_reading and mode not in ("r", "rb")):
                raise denied(path)
            return real_open(path, mode, *args, **options)

        monkeypatch.setattr(Path, "replace", replace)
        monkeypatch.setattr(Path, "open", open)
