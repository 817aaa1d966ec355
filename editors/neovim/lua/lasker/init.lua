--- Lasker for Neovim: starts the language server for Singular code, and adds `:Lasker`.

local M = {}

---@class lasker.Options
---@field cmd? string[] The server's command line. Default: `{ "lasker", "lsp" }`.
---@field settings? table<string, any> The server's settings, such as `timeout`.
---@field open_result? boolean Whether a computation opens the result window. Default: true.
---@field run_with? "lasker"|"singular" What `:Lasker run` uses. Default: "lasker".

---@param options? lasker.Options
function M.setup(options)
  if vim.fn.has("nvim-0.11") == 0 then
    vim.notify("Lasker needs Neovim 0.11 or later.", vim.log.levels.ERROR)
    return
  end
  -- A folder added to 'runtimepath' late has missed the search for file types.
  vim.cmd.runtime("ftdetect/singular.lua")
  options = options or {}
  local own = require("lasker.options")
  own.open_result, own.run_with = options.open_result ~= false, options.run_with or "lasker"
  require("lasker.client").setup(options)
  local commands = require("lasker.commands")
  vim.api.nvim_create_user_command("Lasker", commands.run, {
    nargs = "*",
    range = true,
    complete = commands.complete,
    desc = "Act on the ideal or module at the cursor, or run the script",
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
