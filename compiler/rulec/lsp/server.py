"""Routes the protocol's messages. What needs only the text is answered at once, and the rest waits its turn."""

from collections.abc import Callable
from importlib.metadata import version
from typing import BinaryIO, TypeVar

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from rulec.lsp.answers import completion, fixes, hover, key_completion, navigation, outline, pages
from rulec.lsp.answers.question import Question
from rulec.lsp.workspace import Workspace

T = TypeVar("T")


class RulecServer(LanguageServer):
    def __init__(self) -> None:
        # Whole texts, since pygls misplaces a partial change after the line separators that Word pastes in.
        super().__init__("rulec", version("rulec"), types.TextDocumentSyncKind.Full)
        self.editor = Workspace(self)

    async def ask(self, uri: str, position: types.Position, answer: Callable[[Question], T]) -> T | None:
        if not (file := self.editor.files.get(uri)):
            return None
        text = file.text
        return await file.rulebook.scheduler.ask(
            lambda rulebook: answer(
                Question(rulebook, file.path, text, text.offset(position), file.rulebook.uri)
            )
        )

    def stop_checking(self) -> None:
        for rulebook in self.editor.rulebooks.values():
            rulebook.scheduler.stop()


server = RulecServer()


def serve(requests: BinaryIO, replies: BinaryIO) -> None:
    try:
        server.start_io(requests, replies)
    finally:
        server.stop_checking()


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def _opened(params: types.DidOpenTextDocumentParams) -> None:
    server.editor.opened(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def _edited(params: types.DidChangeTextDocumentParams) -> None:
    server.editor.edited(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def _saved(params: types.DidSaveTextDocumentParams) -> None:
    server.editor.saved(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def _closed(params: types.DidCloseTextDocumentParams) -> None:
    server.editor.closed(params.text_document.uri)


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def _changed_on_disk(params: types.DidChangeWatchedFilesParams) -> None:
    for change in params.changes:
        server.editor.changed_on_disk(change.uri)


@server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[".", '"', "("]))
async def _complete(params: types.CompletionParams) -> types.CompletionList | None:
    if not (file := server.editor.files.get(params.text_document.uri)):
        return None
    keys = key_completion.complete(file.text, file.text.offset(params.position), is_settings=file.is_settings)
    return keys or await server.ask(params.text_document.uri, params.position, completion.complete)


@server.feature(types.TEXT_DOCUMENT_HOVER)
async def _hover(params: types.HoverParams) -> types.Hover | None:
    return await server.ask(params.text_document.uri, params.position, hover.hover)


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
async def _definition(params: types.DefinitionParams) -> list[types.Location] | None:
    return await server.ask(params.text_document.uri, params.position, navigation.definitions)


@server.feature(types.TEXT_DOCUMENT_REFERENCES)
async def _references(params: types.ReferenceParams) -> list[types.Location] | None:
    def answer(question: Question) -> list[types.Location]:
        return navigation.references(question, with_declarations=params.context.include_declaration)

    return await server.ask(params.text_document.uri, params.position, answer)


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def _outline(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol] | None:
    file = server.editor.files.get(params.text_document.uri)
    return outline.of_file(file.text) if file else None


@server.feature(types.WORKSPACE_SYMBOL)
async def _search(params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    found = []
    for rulebook in list(server.editor.rulebooks.values()):
        found += await rulebook.scheduler.ask(outline.search(params.query, rulebook.uri))
    return found


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
async def _fixes(params: types.CodeActionParams) -> list[types.CodeAction] | None:
    def answer(question: Question) -> list[types.CodeAction]:
        return fixes.on_lines(question, params.range.start.line, params.range.end.line)

    return await server.ask(params.text_document.uri, params.range.start, answer)


@server.command("rulec.workbenchPage")
async def _workbench_page(uri: str) -> dict[str, str] | None:
    return await server.ask(uri, types.Position(0, 0), pages.workbench_page)
