--- Lasker for Neovim: starts the language server for Singular code, and adds `:Lasker`.

local M = {}

---@class lasker.Options
---@field cmd? string[] The server's command line. Default: `{ "lasker", "lsp" }`.
---@field settings? table<string, any> The server's settings, such as `timeout`.

---@param options? lasker.Options
function M.setup(options)
  if vim.fn.has("nvim-0.11") == 0 then
    vim.notify("Lasker needs Neovim 0.11 or later.", vim.log.levels.ERROR)
    return
  end
  -- A folder added to 'runtimepath' late has missed the search for file types.
  vim.cmd.runtime("ftdetect/singular.lua")
  require("lasker.client").setup(options or {})
  local commands = require("lasker.commands")
  vim.api.nvim_create_user_command("Lasker", commands.run, {
    nargs = "*",
    complete = commands.complete,
    desc = "Act on the ideal or module at the cursor",
  })
end

--- Changes settings of the running server, and of those that start later.
---@param settings table<string, any>
function M.configure(settings)
  require("lasker.client").configure(settings)
end

--- The jobs that are running or queued, in one short line for a status line. Empty when idle.
---@return string
function M.status()
  return require("lasker.jobs").summary()
end

return M
