"""An editor for tests: pygls's client, speaking to `rulec lsp` in a process of its own.

In a text, `¦` marks the cursor.
"""

import asyncio
import re
import sys
from collections import defaultdict
from pathlib import Path

from lsprotocol import types
from pygls.lsp.client import LanguageClient
from pygls.uris import to_fs_path

PATIENCE_SECONDS = 60
HEAD = "format: 2\nfiling: SR-EX-2025-001\nstatus: draft\nchanges:\n"
CAP = HEAD + "  - amend: Options 7, Section 2(c)\n"


def position(text, offset):
    lines = re.split("\r?\n", text[:offset])
    return types.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)


def offset(text, position):
    start = [0, *(found.end() for found in re.finditer("\n", text))][position.line]
    return start + len(text[start:].encode("utf-16-le")[: position.character * 2].decode("utf-16-le"))


def covered(text, range):
    return text[offset(text, range.start) : offset(text, range.end)]


def edited(text, edit):
    return text[: offset(text, edit.range.start)] + edit.new_text + text[offset(text, edit.range.end) :]


def uri_of(file):
    return file if isinstance(file, str) else file.as_uri()


class Editor:
    def __init__(self, folder, command=("-m", "rulec", "lsp")):
        self.loop = asyncio.new_event_loop()
        self.texts, self.versions = {}, defaultdict(int)
        self.published, self.registered = [], []
        self.client = self.run(self._start(folder, command))

    async def _start(self, folder, command):
        client = LanguageClient("tests", "1")
        client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: self.published.append(params))
        client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: self.registered.append(params))
        await client.start_io(sys.executable, *command, cwd=folder)
        watching = types.DidChangeWatchedFilesClientCapabilities(True, True)
        workspace = types.WorkspaceClientCapabilities(did_change_watched_files=watching)
        await client.initialize_async(types.InitializeParams(types.ClientCapabilities(workspace=workspace)))
        client.initialized(types.InitializedParams())
        return client

    def run(self, work):
        return self.loop.run_until_complete(asyncio.wait_for(work, PATIENCE_SECONDS))

    def notify(self, method, params):
        async def send():
            self.client.protocol.notify(method, params)

        self.run(send())

    def request(self, method, params):
        async def send():
            return await self.client.protocol.send_request_async(method, params)

        return self.run(send())

    def until(self, condition):
        async def wait():
            while not condition():
                await asyncio.sleep(0.01)

        self.run(wait())

    def quit(self):
        self.request(types.SHUTDOWN, None)
        self.notify(types.EXIT, None)
        self.run(self.client.stop())
        self.loop.close()

    def put(self, file, text=None):
        """Opens a file, or replaces its text, and gives the cursor's position."""
        uri, marked = uri_of(file), file.read_text(encoding="utf-8") if text is None else text
        is_open, self.texts[uri] = uri in self.texts, marked.replace("¦", "")
        self.versions[uri] += 1
        if is_open:
            document = types.VersionedTextDocumentIdentifier(version=self.versions[uri], uri=uri)
            change = types.TextDocumentContentChangeWholeDocument(self.texts[uri])
            self.notify(types.TEXT_DOCUMENT_DID_CHANGE, types.DidChangeTextDocumentParams(document, [change]))
        else:
            item = types.TextDocumentItem(uri, "yaml", self.versions[uri], self.texts[uri])
            self.notify(types.TEXT_DOCUMENT_DID_OPEN, types.DidOpenTextDocumentParams(item))
        return position(marked, max(marked.find("¦"), 0))

    def close(self, file):
        del self.texts[uri_of(file)]
        self.notify(types.TEXT_DOCUMENT_DID_CLOSE, types.DidCloseTextDocumentParams(self.document(file)))

    def close_all(self):
        for uri in list(self.texts):
            self.close(uri)

    def changed_on_disk(self, path):
        event = types.FileEvent(path.as_uri(), types.FileChangeType.Changed)
        self.notify(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, types.DidChangeWatchedFilesParams([event]))

    def document(self, file):
        return types.TextDocumentIdentifier(uri_of(file))

    def latest(self, file):
        return next((sent for sent in reversed(self.published) if sent.uri == uri_of(file)), None)

    def codes(self, file):
        sent = self.latest(file)
        return sent and [found.code for found in sent.diagnostics]

    def faults(self, file, text=None):
        self.put(file, text)
        self.until(lambda: (sent := self.latest(file)) and sent.version == self.versions[uri_of(file)])
        return list(self.latest(file).diagnostics)

    def fixes(self, file, text):
        """The text as each quick fix leaves it, by title."""
        self.faults(file, text)
        whole = types.Range(types.Position(0, 0), position(text, len(text)))
        params = types.CodeActionParams(self.document(file), whole, types.CodeActionContext([]))
        actions = self.request(types.TEXT_DOCUMENT_CODE_ACTION, params)
        return {action.title: edited(text, action.edit.changes[uri_of(file)][0]) for action in actions}

    def completions(self, file, text):
        """The text as each offer leaves it, by label."""
        params = types.CompletionParams(self.document(file), self.put(file, text))
        found = self.request(types.TEXT_DOCUMENT_COMPLETION, params)
        items = found.items if found else ()
        return {item.label: edited(self.texts[uri_of(file)], item.text_edit) for item in items}

    def hover(self, file, text):
        found = self.request(
            types.TEXT_DOCUMENT_HOVER, types.HoverParams(self.document(file), self.put(file, text))
        )
        return found and found.contents.value

    def definitions(self, file, text):
        params = types.DefinitionParams(self.document(file), self.put(file, text))
        return self.places(self.request(types.TEXT_DOCUMENT_DEFINITION, params))

    def references(self, file, text, declarations=True):
        context, cursor = types.ReferenceContext(declarations), self.put(file, text)
        params = types.ReferenceParams(context=context, text_document=self.document(file), position=cursor)
        return self.places(self.request(types.TEXT_DOCUMENT_REFERENCES, params))

    def places(self, locations):
        """Each as its file's name, its line from 1, and its words."""
        found = []
        for location in locations or ():
            path = Path(to_fs_path(location.uri))
            text = self.texts.get(location.uri) or path.read_text(encoding="utf-8")
            found.append((path.stem, location.range.start.line + 1, covered(text, location.range)))
        return found


def pointing(path, words):
    """A file's text, with the cursor where these words have it."""
    text = path.read_text(encoding="utf-8")
    assert words.replace("¦", "") in text
    return text.replace(words.replace("¦", ""), words, 1)
