--- The subcommands of `:Lasker`.

local computations = require("lasker.computations")
local exports = require("lasker.exports")
local rpc = require("lasker.rpc")
local run = require("lasker.run")
local window = require("lasker.window")

local M = {}

---@alias lasker.Subcommand fun(client: vim.lsp.Client, target: lasker.Target, argument?: string)

---@param command string
---@param keys? table
---@return lasker.Subcommand
local function computing(command, keys)
  return function(client, target, name)
    computations.start(client, command, vim.tbl_extend("force", target, { name = name }, keys or {}))
  end
end

---@param format "singular"|"latex"
---@return lasker.Subcommand
local function inserting(format)
  return function(client, target, word)
    local piece = exports.piece_named(word or "decomposition")
    if piece then
      rpc.execute(client, "lasker.insert", vim.tbl_extend("force", target, piece, { format = format }))
    end
  end
end

---@type table<string, lasker.Subcommand>
local on_target = {
  decompose = computing("lasker.decompose"),
  conjugates = computing("lasker.decompose", { absolute = true }),
  hull = computing("lasker.hull"),
  localize = function(client, target, at)
    computations.localize(client, rpc.with(target, { at = at }))
  end,
  cancel = function(client)
    rpc.execute(client, "lasker.cancel")
  end,
  result = function(client, target, name)
    window.show(client, rpc.with(target, { name = name }), function(result)
      if not (result.summary or result.running or result.errorWasAsked) then
        rpc.execute(client, "lasker.decompose", result.target)
      end
    end)
  end,
  pass = function(client, target, number)
    if number and not number:match("^[1-9]%d*$") then
      return rpc.complain("a pass is named by its number, from 1.")
    end
    target.pass = tonumber(number)
    window.show(client, target)
  end,
  insert = inserting("singular"),
  latex = inserting("latex"),
  export = function(client, target, words)
    exports.export(client, target, vim.split(words or "", "%s+", { trimempty = true }))
  end,
}

--- These need no server.
---@type table<string, fun(argument?: string)>
local plain = { run = run.run, pin = window.toggle_pin }

---@return string[]
local function names()
  local list = vim.list_extend(vim.tbl_keys(on_target), vim.tbl_keys(plain))
  table.sort(list)
  return list
end

--- What the result window shows if the cursor is in it, and otherwise what is selected or at the cursor.
---@param has_selection boolean
---@return vim.lsp.Client?, lasker.Target?
local function subject(has_selection)
  local client, target = window.subject_under_cursor()
  if client then
    return client, target
  end
  client = require("lasker.client").of(0)
  target = client and rpc.target_at_cursor(client)
  if client and has_selection and vim.fn.visualmode() == "v" then
    target.range = vim.lsp.util.make_given_range_params(nil, nil, 0, client.offset_encoding).range
  end
  return client, target
end

---@param call { args: string, range: integer, line1: integer, line2: integer }
function M.run(call)
  local name, argument = call.args:match("^(%S*)%s*(.-)%s*$")
  name, argument = name == "" and "result" or name, argument ~= "" and argument or nil
  if plain[name] then
    return plain[name](argument)
  elseif not on_target[name] then
    return rpc.complain(("there is no subcommand `%s`. Choose from %s."):format(name, table.concat(names(), ", ")))
  end
  local is_selection = call.range > 0 and call.line1 == vim.fn.line("'<") and call.line2 == vim.fn.line("'>")
  local client, target = subject(is_selection)
  if not (client and target) then
    return rpc.complain("the server is not attached to this buffer. See `:checkhealth lasker`.")
  end
  on_target[name](client, target, argument)
end

---@param prefix string The word being typed.
---@param line string The whole command line.
---@return string[]
function M.complete(prefix, line)
  local chosen = line:match("Lasker%s+(%S+)%s")
  local arguments = {
    insert = exports.PIECES,
    latex = exports.PIECES,
    export = line:match("export%s+%S+%s") and exports.PIECES or exports.FORMATS,
    run = run.EVALUATORS,
  }
  return vim.tbl_filter(function(word)
    return vim.startswith(word, prefix)
  end, chosen and (arguments[chosen] or {}) or names())
end

return M
