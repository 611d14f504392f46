"""The server as pytest-lsp sees it. Its library, pygls, converts positions and applies edits."""

import ast
import asyncio
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.uris import to_fs_path
from pygls.workspace import PositionCodec, TextDocument

pytestmark = pytest.mark.asyncio


class Editor:
    def __init__(self, client, project, encoding):
        self.client, self.project, self.codec = client, project, PositionCodec(encoding)

    def document(self, name):
        text = self.project.texts()[name]
        return TextDocument((self.project.root / name).as_uri(), text, position_codec=self.codec)

    async def open(self, name):
        document = self.document(name)
        item = types.TextDocumentItem(document.uri, "polarity", 1, document.source)
        published = self.client.protocol.wait_for_notification_async(
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
        )
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        await asyncio.wait_for(published, 60)
        return types.TextDocumentIdentifier(document.uri)

    def position(self, name, word):
        lines = self.document(name).lines
        line = next(at for at, text in enumerate(lines) if word in text)
        return types.Position(line, self.codec.client_num_units(lines[line].split(word)[0]))

    def apply(self, uri, edits):
        path = Path(to_fs_path(uri))
        document = self.document(str(path.relative_to(self.project.root)))
        for edit in reversed(edits):
            document.apply_change(types.TextDocumentContentChangePartial(edit.range, edit.new_text))
        path.write_bytes(document.source.encode())

    def apply_all(self, edit):
        for uri, edits in (edit.changes or {}).items():
            self.apply(uri, edits)
        for change in edit.document_changes or []:
            self.apply(change.text_document.uri, change.edits)

    async def take(self, name, word, title):
        document, cursor = await self.open(name), self.position(name, word)
        params = types.CodeActionParams(
            document, types.Range(cursor, cursor), types.CodeActionContext([])
        )
        actions = await self.client.text_document_code_action_async(params)
        [action] = [it for it in actions if it.title == title]
        if action.command is None:
            self.apply_all((await self.client.code_action_resolve_async(action)).edit)
            return

        @self.client.feature(types.WORKSPACE_APPLY_EDIT)
        def apply_edit(params):
            self.apply_all(params.edit)
            return types.ApplyWorkspaceEditResult(applied=True)

        # lsprotocol takes an action that has a command for a command, and prints the field.
        fields = ast.literal_eval(action.command)
        command = types.ExecuteCommandParams(fields["command"], fields["arguments"])
        await self.client.workspace_execute_command_async(command)


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim@v0.6.1", "neovim@v0.11.0", "emacs"],
    config=pytest_lsp.ClientServerConfig(server_command=["polar", "lsp"]),
)
async def client(request, lsp_client: pytest_lsp.LanguageClient):
    @lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)
    def register(params):
        return None

    params = types.InitializeParams(pytest_lsp.client_capabilities(request.param))
    result = await lsp_client.initialize_session(params)
    lsp_client.encoding = result.capabilities.position_encoding
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def editor(client, project):
    return Editor(client, project, client.encoding)


async def test_refunctionalizing_does_what_the_command_does(editor, project):
    expected = project.after("polar-xfunc", "Route", "--in-place")
    await editor.take("measure.pol", "ink:", "Refunctionalize Route")
    assert project.texts() == expected


async def test_lifting_does_what_the_command_does(editor, project):
    expected = project.after("polar", "lift", "Fun", "--in-place")
    await editor.take("main.pol", "steps.plus", "Lift this comatch")
    assert project.texts() == expected


async def test_formatting_does_what_the_command_does(editor, project):
    path = project.root / "route.pol"
    path.write_bytes(path.read_bytes().replace(b" => ", b"=>").replace(b"(steps", b"( steps"))
    expected = project.after("polar-fmt")
    params = types.DocumentFormattingParams(
        await editor.open("route.pol"), types.FormattingOptions(4, insert_spaces=True)
    )
    editor.apply(path.as_uri(), await editor.client.text_document_formatting_async(params))
    assert project.texts() == expected


async def test_diagnostics_and_navigation_find_their_places(editor, project):
    path, client = project.root / "main.pol", editor.client
    path.write_bytes(path.read_bytes().replace(b">> Left", b">> Lft"))
    document = await editor.open("main.pol")
    [error] = client.diagnostics[document.uri]
    assert error.range.start == editor.position("main.pol", "Lft")

    cursor = editor.position("main.pol", "𝔽orward(S(Z))")
    hover = await client.text_document_hover_async(types.HoverParams(document, cursor))
    assert "Walks ahead" in hover.contents.value
    found = await client.text_document_definition_async(types.DefinitionParams(document, cursor))
    assert to_fs_path(found.uri) == str(project.root / "route.pol")
    assert found.range.end == editor.position("route.pol", "(steps: Nat)")
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    assert [symbol.name for symbol in symbols] == ["corner", "main"]
