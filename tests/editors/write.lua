-- Uses what Neovim 0.11 has built in.

local await = ...

local function errors() return #vim.diagnostic.get(0) end

local function go_to(pattern)
  assert(vim.fn.search(pattern, "cw") > 0, pattern .. " is not in " .. table.concat(vim.fn.getline(1, "$"), "\n"))
  return vim.fn.line(".") - 1, vim.fn.col(".") - 1
end

await("the server", function() return vim.lsp.get_clients({ bufnr = 0 })[1] ~= nil end)
local client = vim.lsp.get_clients({ bufnr = 0 })[1]
assert(client.root_dir == vim.fn.getcwd())

-- The grammar loads, and all its queries compile.
vim.treesitter.start()
vim.treesitter.get_parser():parse(true)
for _, query in ipairs({ "highlights", "locals", "indents", "folds" }) do
  assert(vim.treesitter.query.get("polarity", query), query)
end
local captures = vim.treesitter.get_captures_at_pos(0, go_to("ink:"))
assert(captures[#captures].capture == "function.method")

await("semantic tokens", function()
  local tokens = vim.lsp.semantic_tokens.get_at_pos(0, go_to("Left =>")) or {}
  return tokens[1] and tokens[1].type == "enumMember"
end)

vim.lsp.inlay_hint.enable()
await("a hint", function() return #vim.lsp.inlay_hint.get({ bufnr = 0 }) == 1 end)

-- A change on disk is noticed with no edit.
os.rename("route.pol", "away.pol")
await("a missing import", function() return errors() > 0 end)
os.rename("away.pol", "route.pol")
await("the import", function() return errors() == 0 end)

-- A method is completed in a declaration that lacks its brace.
vim.api.nvim_buf_set_lines(0, -1, -1, true, { "", "let twice(route: Route): Route { route.mi" })
local line = vim.fn.line("$") - 1
local place = { line = line, character = #vim.fn.getline("$") }
local params = { textDocument = vim.lsp.util.make_text_document_params(), position = place }
local items = client:request_sync("textDocument/completion", params, 60000, vim.fn.bufnr()).result.items
vim.lsp.util.apply_text_edits({ items[1].textEdit }, vim.fn.bufnr(), client.offset_encoding)
vim.fn.setline("$", vim.fn.getline("$") .. " }")

-- The rename reaches two files that are closed.
go_to("mirrored }")
vim.lsp.buf.references()
await("references", function() return #vim.fn.getqflist() == 5 end)
vim.cmd("cclose")
vim.lsp.buf.rename("reflected")
await("the rename", function() return vim.fn.search("reflected", "cnw") > 0 end)
