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

        @client.feature(types.WORKSPACE_APPLY_EDIT)
        def apply_edit(params):
            self.apply_all(params.edit)
            return types.ApplyWorkspaceEditResult(applied=True)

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

    capabilities = pytest_lsp.client_capabilities(request.param)
    params = types.InitializeParams(capabilities, initialization_options={"inlayHints": True})
    result = await lsp_client.initialize_session(params)
    lsp_client.offer = result.capabilities
    lsp_client.encoding = result.capabilities.position_encoding
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def editor(client, project):
    return Editor(client, project, client.encoding)


async def test_refunctionalizing_does_what_the_command_does(editor, project):
    expected = project.after("polar", "xfunc", "Route", "--in-place")
    await editor.take("measure.pol", "ink:", "Refunctionalize Route")
    assert project.texts() == expected


async def test_lifting_does_what_the_command_does(editor, project):
    expected = project.after("polar", "lift", "Fun", "--in-place")
    await editor.take("main.pol", "steps.plus", "Lift this comatch")
    assert project.texts() == expected


async def test_formatting_does_what_the_command_does(editor, project):
    path = project.root / "route.pol"
    path.write_bytes(path.read_bytes().replace(b" => ", b"=>").replace(b"(steps", b"( steps"))
    expected = project.after("polar", "fmt")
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


def append(project, name, text):
    path = project.root / name
    path.write_bytes(path.read_bytes() + text.encode())


async def test_completion_and_signature_help_work_in_an_unfinished_declaration(editor, project):
    append(project, "main.pol", "let far(n: Nat): Route { Then(𝔽orward(n), corner.mi )")
    document, client = await editor.open("main.pol"), editor.client
    cursor = editor.position("main.pol", " )")
    help = await client.text_document_signature_help_async(types.SignatureHelpParams(document, cursor))
    assert help.signatures[0].label == "Then(first: Route, second: Route): Route"
    assert help.active_parameter == 1
    found = await client.text_document_completion_async(types.CompletionParams(document, cursor))
    [item] = found.items
    editor.apply(document.uri, [item.text_edit])
    assert project.texts()["main.pol"].endswith("corner.mirrored )")


async def test_references_and_symbols_cover_closed_files(editor, project):
    document, client = await editor.open("main.pol"), editor.client
    cursor = editor.position("main.pol", "𝔽orward(S(Z))")
    context = types.ReferenceContext(include_declaration=False)
    params = types.ReferenceParams(context, document, cursor)
    found = await client.text_document_references_async(params)
    assert [Path(it.uri).stem for it in found] == ["main"] * 2 + ["measure"] * 3 + ["route"] * 2
    params = types.DocumentHighlightParams(document, cursor)
    here = await client.text_document_document_highlight_async(params)
    assert [it.range for it in here] == [it.range for it in found[:2]]
    [symbol] = await client.workspace_symbol_async(types.WorkspaceSymbolParams("orward"))
    assert (symbol.name, symbol.container_name) == ("𝔽orward", "Route")


async def test_renaming_does_what_the_command_does(editor, project):
    expected = project.after("polar", "rename", "𝔽orward", "Ahead", "--in-place")
    document, client = await editor.open("main.pol"), editor.client
    cursor = editor.position("main.pol", "𝔽orward(S(Z))")
    name = await client.text_document_prepare_rename_async(types.PrepareRenameParams(document, cursor))
    assert (name.start, name.end) == (cursor, editor.position("main.pol", "(S(Z)) }"))
    params = types.RenameParams(document, cursor, "Ahead")
    editor.apply_all(await client.text_document_rename_async(params))
    assert project.texts() == expected


async def test_tokens_and_hints_find_their_places(editor, project):
    document, client = await editor.open("measure.pol"), editor.client
    params = types.SemanticTokensParams(document)
    data = (await client.text_document_semantic_tokens_full_async(params)).data
    legend, line, column, tokens = client.offer.semantic_tokens_provider.legend, 0, 0, {}
    for lines, columns, _, kind, _ in zip(*[iter(data)] * 5):
        line, column = line + lines, columns + (0 if lines else column)
        tokens[line, column] = legend.token_types[kind]
    places = [editor.position("measure.pol", it) for it in ["Nat {", "𝔽orward", "ink:", "resize.ap"]]
    kinds = [tokens[it.line, it.character] for it in places]
    assert kinds == ["type", "enumMember", "method", "variable"]

    whole = types.Range(types.Position(0, 0), types.Position(99, 0))
    [hint] = await client.text_document_inlay_hint_async(types.InlayHintParams(document, whole))
    assert hint.label == "a := Nat, b := Nat, "
    assert hint.position == editor.position("measure.pol", "steps)),")


@pytest.mark.parametrize(
    ("goal", "title", "case"),
    [("Nat", "Split on `n`", "S(pred) => ?,"), ("Nat -> Nat", "Start a comatch", ".ap(a, b, x) => ?")],
)
async def test_a_hole_is_filled_with_cases(editor, project, goal, title, case):
    append(project, "main.pol", f"let later(n: Nat): {goal} {{ ? }}")
    await editor.take("main.pol", "?", title)
    assert case in project.texts()["main.pol"]


async def test_lifting_all_and_inlining_do_what_the_commands_do(editor, project):
    append(project, "measure.pol", "let same: Nat -> Nat { \\ap(_, _, kept) => kept }")
    expected = project.after("polar", "lift", "Fun", "--in-place")
    await editor.take("main.pol", "steps.plus", "Lift all comatches of Fun")
    assert project.texts() == expected

    expected = project.after("polar", "inline", "Same", "--in-place")
    await editor.open("main.pol")
    await editor.take("measure.pol", "Same }", "Inline Same")
    assert project.texts() == expected
