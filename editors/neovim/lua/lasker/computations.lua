--- Starts decompositions, hulls and localizations, for lenses, code actions and `:Lasker` alike.

local rpc = require("lasker.rpc")

local M = {}

--- Starts the job, and opens the window in which its answer will stand.
---@param client vim.lsp.Client
---@param command string
---@param target lasker.Target
function M.start(client, command, target)
  rpc.execute(client, command, target, function()
    local window = require("lasker.window")
    if require("lasker.options").open_result or window.is_open() then
      window.show(client, target)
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
      M.start(client, "lasker.localize", rpc.with(target, { at = at }))
    end
  end
  if target.at then
    return start(target.at)
  end
  rpc.request(client, "lasker/localizationChoices", target, function(choices)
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

return M
