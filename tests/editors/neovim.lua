-- What run.py has Neovim do.

local function await(what, holds)
  assert(vim.wait(120000, holds), "waited in vain for " .. what)
  print("ok: " .. what .. "\n")
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "mx", false)
end

vim.cmd.edit("main.lean")
await("the error", function()
  return #vim.diagnostic.get(0) == 1 and vim.diagnostic.get(0)[1].message:find("unknown identifier 'answr'") ~= nil
end)

press("]d")
press("4lie<Esc>")
await("the mending", function()
  return #vim.diagnostic.get(0) == 0
end)

press("K")
await("the hover", function()
  local window = vim.b.lsp_floating_preview
  local lines = window and vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false) or {}
  return table.concat(lines, " "):find("answer : .*The answer%.") ~= nil
end)

vim.cmd.write()
press("<C-]>")
await("the jump", function()
  return vim.fn.expand("%:t") == "numbers.lean" and vim.fn.line(".") == 4
end)
