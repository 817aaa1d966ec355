--- The window that shows all that is known of one ideal or module, and follows its changes.

local M = {}

local MAX_HEIGHT = 20

--- What the window shows, while it is open.
---@type { buffer: integer, client: vim.lsp.Client, target: lasker.Target }?
local shown

---@return boolean
local function is_open()
  return shown ~= nil and vim.api.nvim_buf_is_loaded(shown.buffer)
end

---@return integer buffer
local function create()
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, "lasker://result")
  local window = vim.api.nvim_open_win(buffer, false, { split = "below", win = -1, height = MAX_HEIGHT })
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].filetype = "markdown"
  pcall(vim.treesitter.start, buffer)
  local options = { wrap = true, linebreak = true, conceallevel = 2, concealcursor = "n", number = false }
  for option, value in pairs(options) do
    vim.wo[window][0][option] = value
  end
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Close the result" })
  return buffer
end

---@param buffer integer
---@param markdown string
local function fill(buffer, markdown)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(markdown, "\n", { trimempty = true }))
  vim.bo[buffer].modifiable = false
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    local height = vim.api.nvim_win_text_height(window, {}).all
    vim.api.nvim_win_set_height(window, math.min(height + 1, MAX_HEIGHT, math.floor(vim.o.lines / 2)))
  end
end

--- Shows the target's results, and starts its decomposition if there are none yet.
---@param client vim.lsp.Client
---@param target lasker.Target
function M.open(client, target)
  client:request("lasker/result", target, function(err, result)
    if err or not result then
      local reason = err and err.message or "there is no ideal or module here."
      return vim.notify("Lasker: " .. reason, vim.log.levels.WARN)
    end
    shown = { buffer = is_open() and shown.buffer or create(), client = client, target = result.target }
    fill(shown.buffer, result.markdown)
    if not (result.summary or result.running or result.error) then
      client:exec_cmd({ title = "Decompose", command = "lasker.decompose", arguments = { result.target } })
    end
  end)
end

---@param uri string The document whose results changed.
function M.refresh(uri)
  local current = shown
  if not current or not is_open() or current.target.uri ~= uri then
    return
  end
  current.client:request("lasker/result", current.target, function(err, result)
    if err or shown ~= current or not is_open() then
      return
    end
    current.target = result and result.target or current.target
    fill(current.buffer, result and result.markdown or ("`%s` is no longer in the script."):format(current.target.name))
  end)
end

return M
