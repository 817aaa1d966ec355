--- Keeps a buffer's lenses fresh, and draws them above their lines.
---
--- Neovim 0.11 puts them at the end of the line, where the results stand, and 0.12 misses the
--- server's requests to refresh them once the buffer has been edited.

local M = {}

local DELAY_MS = 150
--- In 0.11, `vim.lsp.codelens.run()` knows only the lenses that were saved.
local RUN_ASKS_SERVER = vim.fn.has("nvim-0.12") == 1
local namespace = vim.api.nvim_create_namespace("lasker.lenses")

---@param buffer integer
---@param lenses lsp.CodeLens[]
local function draw(buffer, lenses)
  ---@type table<integer, string[]>
  local titles = vim.defaulttable(function()
    return {}
  end)
  for _, lens in ipairs(lenses) do
    table.insert(titles[lens.range.start.line], lens.command.title)
  end
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for row, list in pairs(titles) do
    local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1]
    if line then
      local margin = (" "):rep(vim.fn.strdisplaywidth(line:match("^%s*")))
      local chunks = { { margin .. table.concat(list, " | "), "LspCodeLens" } }
      -- There is no room above the first line.
      local place = row > 0 and { virt_lines = { chunks }, virt_lines_above = true } or { virt_text = chunks }
      vim.api.nvim_buf_set_extmark(buffer, namespace, row, 0, place)
    end
  end
end

--- Unlike `vim.lsp.codelens.refresh`, this is not dropped while an earlier request is under way.
---@param buffer integer
function M.refresh(buffer)
  local client = require("lasker.client").of(buffer)
  if not client then
    return
  end
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  local turn = (vim.b[buffer].lasker_lens_turn or 0) + 1
  vim.b[buffer].lasker_lens_turn = turn
  client:request("textDocument/codeLens", params, function(err, lenses)
    if not err and vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].lasker_lens_turn == turn then
      if not RUN_ASKS_SERVER then
        vim.lsp.codelens.save(lenses or {}, buffer, client.id)
      end
      draw(buffer, lenses or {})
    end
  end, buffer)
end

---@param client vim.lsp.Client
---@param buffer integer
function M.follow(client, buffer)
  if vim.lsp.codelens.enable then
    -- They would be drawn twice for a user who has turned Neovim's own on.
    vim.lsp.codelens.enable(false, { client_id = client.id })
  end
  M.refresh(buffer)
  local group = vim.api.nvim_create_augroup("lasker.lenses." .. buffer, {})
  vim.api.nvim_create_autocmd({ "TextChanged", "InsertLeave", "LspDetach" }, {
    group = group,
    buffer = buffer,
    callback = function()
      local tick = vim.b[buffer].changedtick
      vim.defer_fn(function()
        if not vim.api.nvim_buf_is_loaded(buffer) then
          return
        elseif not require("lasker.client").of(buffer) then
          draw(buffer, {})
        elseif vim.b[buffer].changedtick == tick then
          M.refresh(buffer)
        end
      end, DELAY_MS)
    end,
  })
end

return M
