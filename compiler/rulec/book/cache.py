"""Keeps work in the user's own cache folder, keyed by the rulebook's content and by rulec's own."""

import gc
import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

import rulec_runtime
from rulec.source.folder import Folder
from rulec_runtime.errors import RulecError
from rulec_runtime.files import replacing

T = TypeVar("T")
_MOST_ENTRIES = 40
_SUFFIX = ".cached"
# The libraries that have a say in what is cached.
_LIBRARIES = (
    "holidays",
    "jinja2",
    "jsonschema",
    "lark",
    "markupsafe",
    "num2words",
    "rapidfuzz",
    "yaml",
    "z3",
)


def _place() -> Path | None:
    chosen = os.environ.get("RULEC_CACHE")
    if chosen is None:
        from platformdirs import user_cache_path

        return user_cache_path("rulec")
    return None if chosen in ("", "off") else Path(chosen)


@cache
def _compiler_version() -> bytes:
    """A digest of the installed files, so that it changes with every edit and not only with each release."""
    digest = hashlib.sha256(sys.version.encode())
    for package in (Path(__file__).parents[1], Path(rulec_runtime.__file__).parent):
        for parent, folders, names in os.walk(package):
            folders[:] = sorted(name for name in folders if name not in ("__pycache__", "rulesets"))
            for name in sorted(names):
                digest.update(Path(parent, name).read_bytes())
    return digest.digest()


@cache
def _library_versions() -> bytes:
    """Changes whenever a library is installed again. Importing them all to ask would undo the gain of the cache."""
    stamps = []
    for spec in map(find_spec, _LIBRARIES):
        if spec and spec.origin:
            folder = Path(spec.origin).parent
            records = sorted(path.name for path in folder.parent.glob(f"*{spec.name}-*-info"))
            stamps.append((str(folder), records, Path(spec.origin).stat().st_mtime_ns))
    return repr(stamps).encode()


def _key(folder: Folder, purpose: object) -> bytes:
    digest = hashlib.sha256(_compiler_version() + _library_versions() + ascii(purpose).encode())
    for name, data in (folder.settings, *folder.filings):
        digest.update(f"{name!a} {len(data)} ".encode() + data)
    return digest.digest()


def _seal(key: bytes, payload: bytes) -> bytes:
    return hashlib.sha256(key + payload).digest()


def _read(entry: Path, key: bytes) -> bytes | None:
    """An entry's payload. Unpickling runs code, so one that is damaged, or open to other users, is passed over."""
    with suppress(OSError), entry.open("rb") as file:
        status = os.fstat(file.fileno())
        if not hasattr(os, "getuid") or (status.st_uid == os.getuid() and not status.st_mode & 0o022):
            seal, payload = file.read(32), file.read()
            return payload if seal == _seal(key, payload) else None
    return None


def _write(entry: Path, key: bytes, value: object) -> None:
    with suppress(OSError, RulecError, RecursionError):
        payload = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        entry.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        entry.unlink(missing_ok=True)
        with replacing(entry) as scratch:
            scratch.touch(mode=0o600)
            scratch.write_bytes(_seal(key, payload) + payload)
        oldest_first = sorted(entry.parent.glob(f"*{_SUFFIX}"), key=lambda path: path.stat().st_mtime)
        for stale in oldest_first[:-_MOST_ENTRIES]:
            stale.unlink()


def remembered(folder: Folder, purpose: object, work: Callable[[], T]) -> T:
    """The result of `work`, which may depend only on the rule files and on `purpose`."""
    # This work makes many objects that last, so collecting meanwhile would only slow it.
    collecting = gc.isenabled()
    gc.disable()
    try:
        place = _place()
        if place is None:
            return work()
        key = _key(folder, purpose)
        entry = place / (key.hex()[:32] + _SUFFIX)
        if payload := _read(entry, key):
            value: T = pickle.loads(payload)
        else:
            value = work()
            _write(entry, key, value)
        return value
    finally:
        if collecting:
            gc.enable()
