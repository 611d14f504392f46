-- Takes the action as a user would.

local await = ...

-- An unsaved mistake gets a diagnostic, and loses it again.
vim.api.nvim_buf_set_lines(0, -1, -1, true, { "let lost: Nowhere { ? }" })
await("an error", function() return #vim.diagnostic.get(0) > 0 end)
vim.api.nvim_buf_set_lines(0, -2, -1, true, {})
await("no error", function() return #vim.diagnostic.get(0) == 0 end)

vim.ui.select = function(choices, options, choose)
  assert(options.format_item(choices[1]):find("Refunctionalize Route"))
  choose(choices[1])
end
vim.fn.search("def Route.ink")
vim.lsp.buf.code_action()
await("the edit", function() return vim.fn.search("def Route.ink", "cnw") == 0 end)
