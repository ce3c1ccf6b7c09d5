"""Keeps work in a cache folder, keyed by what it depends on and by rulec's own content.

Reading an entry can run code. So each is signed with a secret that is kept apart, in the user's own profile, and
one that anyone else has written is never read.
"""

import gc
import hashlib
import hmac
import os
import pickle
import secrets
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

import rulec_runtime
from rulec.source.folder import Folder
from rulec_runtime.errors import RulecError
from rulec_runtime.replacing import replacing

T = TypeVar("T")
_MOST_ENTRIES = 40
_SECRET_BYTES = 32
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


def _secret_path() -> Path:
    from platformdirs import user_state_path

    return user_state_path("rulec") / "cache.key"


def _secret() -> bytes:
    """Raises OSError if there is none and none can be made, or if other users can get at it."""
    path = _secret_path()
    if not path.exists():
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with replacing(path) as scratch:
            scratch.touch(mode=0o600)
            scratch.write_bytes(secrets.token_bytes(_SECRET_BYTES))
    secret, status = path.read_bytes(), path.stat()
    # Windows keeps a profile private by its own means.
    is_exposed = hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o077)
    if is_exposed or len(secret) != _SECRET_BYTES:
        raise PermissionError(path)
    return secret


class Entry:
    """The place in the cache for one value. Where there is no cache, it holds nothing."""

    def __init__(self, purpose: object) -> None:
        self._folder = _place()
        named = ascii(purpose).encode()
        self._key = (
            hashlib.sha256(_compiler_version() + _library_versions() + named).digest()
            if self._folder
            else b""
        )

    def read(self) -> Any:
        """None if there is no entry, or it is damaged, or it is another's."""
        if self._folder is None:
            return None
        try:
            with self._path(self._folder).open("rb") as file:
                signature, payload = file.read(hashlib.sha256().digest_size), file.read()
            is_ours = hmac.compare_digest(signature, self._signature(payload))
        except (OSError, RulecError):
            return None
        return pickle.loads(payload) if is_ours else None

    def write(self, value: object) -> None:
        if self._folder is None:
            return
        with suppress(OSError, RulecError, RecursionError):
            payload, path = pickle.dumps(value, pickle.HIGHEST_PROTOCOL), self._path(self._folder)
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.unlink(missing_ok=True)
            with replacing(path) as scratch:
                scratch.touch(mode=0o600)
                scratch.write_bytes(self._signature(payload) + payload)
            oldest_first = sorted(self._folder.glob(f"*{_SUFFIX}"), key=lambda entry: entry.stat().st_mtime)
            for stale in oldest_first[:-_MOST_ENTRIES]:
                stale.unlink()

    def _path(self, folder: Path) -> Path:
        return folder / (self._key.hex()[:32] + _SUFFIX)

    def _signature(self, payload: bytes) -> bytes:
        return hmac.digest(_secret(), self._key + payload, "sha256")


@contextmanager
def without_collecting() -> Iterator[None]:
    """For work that makes many objects that last, which collecting garbage meanwhile would only slow."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting and not gc.get_freeze_count():
            # This makes them old, so that the next collection need not search them.
            gc.freeze()
            gc.unfreeze()
        if was_collecting:
            gc.enable()


def remembered(folder: Folder, purpose: object, work: Callable[[], T]) -> T:
    """The result of `work`, which may depend only on the rule files and on `purpose`."""
    entry = Entry((purpose, folder.digests))
    with without_collecting():
        value: T | None = entry.read()
        if value is None:
            value = work()
            entry.write(value)
    return value
