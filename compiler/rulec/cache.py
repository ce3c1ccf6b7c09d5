"""Private. Keeps checked rulebooks in the user's own cache folder, keyed by their content and by rulec's."""

import gc
import hashlib
import os
import pickle
import sys
from contextlib import suppress
from pathlib import Path

import rulec_runtime
from rulec.driver import History, build
from rulec.source.folder import Folder
from rulec_runtime.errors import RulecError
from rulec_runtime.files import replacing

_MOST_ENTRIES = 20


def _folder() -> Path | None:
    chosen = os.environ.get("RULEC_CACHE")
    if chosen is None:
        from platformdirs import user_cache_path

        return user_cache_path("rulec")
    return None if chosen in ("", "off") else Path(chosen)


def _key(folder: Folder) -> str:
    digest = hashlib.sha256(sys.version.encode())
    for package in (Path(__file__).parent, Path(rulec_runtime.__file__).parent):
        for parent, folders, names in os.walk(package):
            folders[:] = sorted(name for name in folders if name not in ("__pycache__", "rulesets"))
            for name in sorted(names):
                digest.update(Path(parent, name).read_bytes())
    for name, data in (folder.settings, *folder.filings):
        digest.update(f"{name!a} {len(data)} ".encode() + data)
    return digest.hexdigest()


def _is_private(entry: Path) -> bool:
    """Unpickling runs code, so an entry that someone else could have written is never read."""
    status = entry.stat()
    return not hasattr(os, "getuid") or (status.st_uid == os.getuid() and not status.st_mode & 0o022)


def _seal(key: str, payload: bytes) -> bytes:
    return hashlib.sha256(key.encode() + payload).digest()


def _read(entry: Path, key: str) -> History | None:
    with suppress(OSError):
        data = entry.read_bytes() if _is_private(entry) else b""
        if data[:32] == _seal(key, data[32:]):
            history: History = pickle.loads(data[32:])
            return history
    return None


def _write(entry: Path, key: str, history: History) -> None:
    with suppress(OSError, RulecError, RecursionError):
        payload = pickle.dumps(history, pickle.HIGHEST_PROTOCOL)
        entry.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        entry.unlink(missing_ok=True)
        with replacing(entry) as scratch:
            scratch.touch(mode=0o600)
            scratch.write_bytes(_seal(key, payload) + payload)
        for stale in sorted(entry.parent.glob("*.rulebook"), key=lambda one: one.stat().st_mtime)[
            :-_MOST_ENTRIES
        ]:
            stale.unlink()


def checked_history(folder: Folder) -> History:
    # These passes make many objects that last. Collecting meanwhile would only slow them.
    collecting = gc.isenabled()
    gc.disable()
    try:
        place = _folder()
        if place is None:
            return build(folder)
        key = _key(folder)
        entry = place / f"{key[:32]}.rulebook"
        history = _read(entry, key)
        if history is None:
            _write(entry, key, history := build(folder))
        return history
    finally:
        if collecting:
            gc.enable()
