--- The subcommands of `:Lasker`.

local M = {}

--- An ideal or module, as the server's commands name it.
---@class lasker.Target
---@field uri string
---@field position? lsp.Position
---@field name? string
---@field at? string
---@field evaluator? "lasker"|"singular"

---@param message string
local function complain(message)
  vim.notify("Lasker: " .. message, vim.log.levels.WARN)
end

---@param client vim.lsp.Client
---@param command string
---@param argument? table
local function execute(client, command, argument)
  client:request("workspace/executeCommand", { command = command, arguments = { argument } }, function(err)
    if err then
      complain(err.message)
    end
  end)
end

--- Localizes at `target.at`, or else at an ideal that the user picks or types.
---@param client vim.lsp.Client
---@param target lasker.Target
function M.localize(client, target)
  ---@param at? string
  local function start(at)
    if at and at ~= "" then
      execute(client, "lasker.localize", vim.tbl_extend("force", target, { at = at }))
    end
  end
  if target.at then
    return start(target.at)
  end
  client:request("lasker/localizationChoices", target, function(err, choices)
    if err then
      return complain(err.message)
    end
    choices = choices or {}
    table.insert(choices, { label = "Another ideal…", detail = "type its generators or its name" })
    vim.ui.select(choices, {
      prompt = "Localize at",
      format_item = function(choice)
        return choice.label .. "  " .. choice.detail
      end,
    }, function(choice)
      if choice and choice.at then
        start(choice.at)
      elseif choice then
        vim.ui.input({ prompt = "Localize at: " }, start)
      end
    end)
  end)
end

---@param target lasker.Target
---@param name? string
---@return lasker.Target
local function named(target, name)
  return vim.tbl_extend("force", target, { name = name })
end

---@param format "singular"|"latex"
---@return lasker.Subcommand
local function inserting(format)
  return function(client, target, what)
    execute(client, "lasker.insert", vim.tbl_extend("force", target, { what = what, format = format }))
  end
end

---@alias lasker.Subcommand fun(client: vim.lsp.Client, target: lasker.Target, argument?: string)

---@type table<string, lasker.Subcommand>
local subcommands = {
  decompose = function(client, target, name)
    execute(client, "lasker.decompose", named(target, name))
  end,
  hull = function(client, target, name)
    execute(client, "lasker.hull", named(target, name))
  end,
  localize = function(client, target, at)
    M.localize(client, vim.tbl_extend("force", target, { at = at }))
  end,
  cancel = function(client)
    execute(client, "lasker.cancel")
  end,
  result = function(client, target, name)
    require("lasker.window").open(client, named(target, name))
  end,
  insert = inserting("singular"),
  latex = inserting("latex"),
}

---@return string[]
local function names()
  local list = vim.tbl_keys(subcommands)
  table.sort(list)
  return list
end

---@param call { args: string }
function M.run(call)
  local name, argument = call.args:match("^(%S*)%s*(.-)%s*$")
  local subcommand = subcommands[name == "" and "result" or name]
  if not subcommand then
    return complain(("there is no subcommand `%s`. Choose from %s."):format(name, table.concat(names(), ", ")))
  end
  local client = require("lasker.client").of(0)
  if not client then
    return complain("the server is not attached to this buffer. See `:checkhealth lasker`.")
  end
  local cursor = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local target = { uri = cursor.textDocument.uri, position = cursor.position }
  subcommand(client, target, argument ~= "" and argument or nil)
end

---@param prefix string The word being typed.
---@param line string The whole command line.
---@return string[]
function M.complete(prefix, line)
  local chosen = line:match("Lasker%s+(%S+)%s")
  local words = {}
  if not chosen then
    words = names()
  elseif chosen == "insert" or chosen == "latex" then
    words = { "decomposition", "hull" }
  end
  return vim.tbl_filter(function(word)
    return vim.startswith(word, prefix)
  end, words)
end

return M
