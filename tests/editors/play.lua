-- Runs the script that $SCRIPT names, saves, and leaves with a failure if anything goes wrong.

local function await(what, condition)
  assert(vim.wait(60000, condition), "waited in vain for " .. what)
end

local succeeded, problem = pcall(function()
  assert(loadfile(vim.env.SCRIPT))(await)
  vim.cmd("wall")
end)
print(problem or "")
vim.cmd(succeeded and "qall!" or "cquit!")
