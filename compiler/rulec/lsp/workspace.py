"""The editor's open files: the rulebook to which each belongs, and what the editor has been told of it."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from lsprotocol import types
from pygls import uris
from pygls.lsp.server import LanguageServer

from rulec.lsp.answers.faults import as_published
from rulec.lsp.checking import CheckedRulebook, Findings
from rulec.lsp.files import RulebookFiles
from rulec.lsp.scheduling import Scheduler
from rulec.lsp.text import EditorText
from rulec.source.folder import settings_file
from rulec_runtime.errors import RulecError

_YAML = (".yaml", ".yml")


class OpenRulebook:
    """`root` is its real folder. `editor_root` is the editor's name for that, such as a link or a mapped drive."""

    def __init__(self, server: LanguageServer, editor_root: Path) -> None:
        self.root = editor_root.resolve()
        self.editor_root = editor_root
        self.uris: dict[Path, str] = {}
        files = RulebookFiles(self.root, server.workspace.position_codec)
        self.scheduler = Scheduler(CheckedRulebook(files), self._publish)
        self._server = server
        self._marked: dict[Path, str] = {}

    def uri(self, path: Path) -> str:
        """An open file keeps the editor's own spelling, since `c%3A` and `C:` are two files to some editors."""
        if path in self.uris:
            return self.uris[path]
        if path.is_relative_to(self.root):
            path = self.editor_root / path.relative_to(self.root)
        return uris.from_fs_path(str(path)) or path.as_uri()

    def _publish(self, findings: dict[Path, Findings], is_whole: bool) -> None:
        for path, uri in list(self._marked.items()) if is_whole else ():
            if path not in findings or uri != self.uri(path):
                del self._marked[path]
                self._send(uri, [], None)
        for path, found in findings.items():
            # If the text has changed since, these would mark the wrong words, and a newer check is on its way.
            if self.scheduler.texts.get(path, found.text) is found.text:
                self._marked[path] = self.uri(path)
                self._send(self.uri(path), as_published(found), found.text.version)

    def _send(self, uri: str, diagnostics: list[types.Diagnostic], version: int | None) -> None:
        published = types.PublishDiagnosticsParams(uri=uri, diagnostics=diagnostics, version=version)
        self._server.text_document_publish_diagnostics(published)


@dataclass(frozen=True)
class OpenFile:
    rulebook: OpenRulebook
    path: Path

    @property
    def text(self) -> EditorText:
        return self.rulebook.scheduler.texts[self.path]

    @property
    def is_settings(self) -> bool:
        return self.path.parent == self.rulebook.root and self.path.stem == "rulebook"


class Workspace:
    """A file that belongs to no rulebook is not in `files`, and nothing is said about it."""

    def __init__(self, server: LanguageServer) -> None:
        self.files: dict[str, OpenFile] = {}
        self.rulebooks: dict[Path, OpenRulebook] = {}
        self._server = server

    def opened(self, uri: str) -> None:
        text, path = self._text(uri), _path(uri)
        root = _rulebook_of(path, text) if path else None
        if path is None or root is None:
            return
        if root.resolve() not in self.rulebooks:
            self.rulebooks[root.resolve()] = OpenRulebook(self._server, root)
            self._watch(root)
        rulebook = self.rulebooks[root.resolve()]
        file = self.files[uri] = OpenFile(rulebook, rulebook.root / path.relative_to(root))
        rulebook.uris[file.path] = uri
        rulebook.scheduler.opened(file.path, text)

    def edited(self, uri: str) -> None:
        if file := self.files.get(uri):
            file.rulebook.uris[file.path] = uri
            file.rulebook.scheduler.edited(file.path, self._text(uri))

    def saved(self, uri: str) -> None:
        if file := self.files.get(uri):
            file.rulebook.scheduler.changed_on_disk()
        else:
            # Its folder may have become a rulebook since it was opened.
            self.opened(uri)

    def closed(self, uri: str) -> None:
        file = self.files.pop(uri, None)
        if file and file not in self.files.values():
            del file.rulebook.uris[file.path]
            file.rulebook.scheduler.closed(file.path)

    def changed_on_disk(self, uri: str) -> None:
        path = _path(uri)
        for rulebook in self.rulebooks.values():
            if path and any(_bears_on(root, path) for root in (rulebook.editor_root, rulebook.root)):
                rulebook.scheduler.changed_on_disk()

    def _text(self, uri: str) -> EditorText:
        document = self._server.workspace.get_text_document(uri)
        return EditorText(document.source, self._server.workspace.position_codec, document.version)

    def _watch(self, root: Path) -> None:
        workspace = self._server.client_capabilities.workspace
        watching = workspace.did_change_watched_files if workspace else None
        if not (watching and watching.dynamic_registration):
            return
        # Not only YAML files, since removing a folder gives one event, for the folder.
        pattern: str | types.RelativePattern = "**/*"
        if watching.relative_pattern_support:
            pattern = types.RelativePattern(base_uri=root.as_uri(), pattern="**/*")
        options = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher(pattern)])
        registration = types.Registration(root.as_uri(), types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        self._server.client_register_capability(types.RegistrationParams([registration]))


def _path(uri: str) -> Path | None:
    path = uris.to_fs_path(uri)
    return Path(path) if path and Path(path).is_absolute() else None


def _bears_on(root: Path, path: Path) -> bool:
    return path.is_relative_to(root / "filings") or (path.parent == root and path.suffix.lower() in _YAML)


def _rulebook_of(path: Path, text: EditorText) -> Path | None:
    """The folder of the rulebook of which a file is part."""
    if path.suffix.lower() not in _YAML:
        return None
    for folder in path.parents:
        is_beside = folder == path.parent and (path.stem == "rulebook" or "changes:" in text.source)
        if (is_beside or path.is_relative_to(folder / "filings")) and _has_settings(folder):
            return folder
    return None


def _has_settings(folder: Path) -> bool:
    with suppress(OSError):
        try:
            return settings_file(folder) is not None
        except RulecError:
            # They are misnamed or doubled, which the check will report.
            return True
    return False
