--- Requests to the server, and messages to the user.

local M = {}

--- An ideal or module, as the server's commands name it.
---@class lasker.Target
---@field uri string
---@field position? lsp.Position
---@field range? lsp.Range A selected expression.
---@field name? string
---@field pass? integer
---@field at? string
---@field evaluator? "lasker"|"singular"

---@param message string
function M.complain(message)
  vim.notify("Lasker: " .. message, vim.log.levels.WARN)
end

--- From Neovim 0.12 on, JSON's null arrives as `vim.NIL`, which counts as true.
---@param value any
---@return any
local function without_nulls(value)
  if type(value) == "table" then
    for key, item in pairs(value) do
      value[key] = without_nulls(item)
    end
  elseif value == vim.NIL then
    return nil
  end
  return value
end

--- A refusal is shown to the user, and `on_answer` is then not called.
---@param client vim.lsp.Client
---@param method string
---@param params table
---@param on_answer? fun(answer: any)
function M.request(client, method, params, on_answer)
  client:request(method, params, function(err, answer)
    if err then
      M.complain(err.message)
    elseif on_answer then
      on_answer(without_nulls(answer))
    end
  end)
end

---@param client vim.lsp.Client
---@param command string
---@param argument? table
---@param on_accepted? fun()
function M.execute(client, command, argument, on_accepted)
  M.request(client, "workspace/executeCommand", { command = command, arguments = { argument } }, on_accepted)
end

---@param client vim.lsp.Client
---@return lasker.Target
function M.target_at_cursor(client)
  local cursor = vim.lsp.util.make_position_params(0, client.offset_encoding)
  return { uri = cursor.textDocument.uri, position = cursor.position }
end

---@param target lasker.Target
---@param keys table
---@return lasker.Target
function M.with(target, keys)
  return vim.tbl_extend("force", target, keys)
end

return M
