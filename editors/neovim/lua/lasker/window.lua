--- The window that shows all that is known of one ideal or module. It follows that value's changes,
--- and the cursor unless it is pinned.

local rpc = require("lasker.rpc")

local M = {}

local MAX_HEIGHT = 20
--- The cursor must rest this long, so that passing over a line does not fetch its answer.
local FOLLOW_DELAY_MS = 120

---@type integer?
local buffer
---@type { client: vim.lsp.Client, target: lasker.Target }?
local shown
local is_pinned = false
--- What was asked for and has not come yet. A later question replaces it.
---@type lasker.Question?
local awaited

---@class lasker.Question
---@field client vim.lsp.Client
---@field target lasker.Target
---@field on_answer fun(result?: table)

---@return boolean
function M.is_open()
  return buffer ~= nil and vim.api.nvim_buf_is_loaded(buffer)
end

---@param question lasker.Question
local function ask(question)
  local this = vim.tbl_extend("force", {}, question)
  awaited = this
  rpc.request(this.client, "lasker/result", this.target, function(result)
    if awaited == this then
      awaited = nil
      this.on_answer(result)
    end
  end)
end

local function draw_title()
  local target = assert(shown).target
  local file = vim.fn.fnamemodify(vim.uri_to_fname(target.uri), ":~:.")
  local place = ("%s · %s:%d"):format(target.name, file, target.position.line + 1)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.wo[window][0].winbar = " " .. place:gsub("%%", "%%%%") .. "%=" .. (is_pinned and "pinned " or "")
  end
end

---@param markdown string
local function fill(markdown)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(markdown, "\n", { trimempty = true }))
  vim.bo[buffer].modifiable = false
  draw_title()
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    local height = vim.api.nvim_win_text_height(window, {}).all
    vim.api.nvim_win_set_height(window, math.min(height + 2, MAX_HEIGHT, math.floor(vim.o.lines / 2)))
  end
end

---@param client vim.lsp.Client
---@param result table The answer to `lasker/result`.
---@param pass? integer
local function display(client, result, pass)
  shown = { client = client, target = rpc.with(result.target, { pass = pass }) }
  local nothing = result.running and "Computing…" or "Nothing is computed for its present value."
  fill(vim.trim(result.markdown) ~= "" and result.markdown or nothing)
end

local function reload()
  local client, target = assert(shown).client, shown.target
  local function on_answer(result)
    if M.is_open() and result then
      display(client, result, target.pass)
    elseif M.is_open() then
      fill(("`%s` is no longer in the script."):format(target.name))
    end
  end
  ask({ client = client, target = target, on_answer = on_answer })
end

local function follow_cursor()
  local client = require("lasker.client").of(0)
  if not client or is_pinned or not M.is_open() then
    return
  end
  local function on_answer(result)
    if not M.is_open() then
      return
    elseif result and not vim.deep_equal(rpc.with(result.target, { pass = shown.target.pass }), shown.target) then
      return display(client, result)
    end
    -- The value stays, and so does the pass that was chosen.
    reload()
  end
  ask({ client = client, target = rpc.target_at_cursor(client), on_answer = on_answer })
end

local timer = assert(vim.uv.new_timer())

local function create()
  buffer, is_pinned = vim.api.nvim_create_buf(false, true), false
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
  vim.keymap.set("n", "p", M.toggle_pin, { buffer = buffer, desc = "Pin the result, or let it follow the cursor" })
  vim.api.nvim_create_autocmd("CursorMoved", {
    group = vim.api.nvim_create_augroup("lasker.window", {}),
    callback = function()
      timer:start(FOLLOW_DELAY_MS, 0, vim.schedule_wrap(follow_cursor))
      return not M.is_open()
    end,
  })
end

---@param client vim.lsp.Client
---@param target lasker.Target
---@param on_shown? fun(result: table)
function M.show(client, target, on_shown)
  timer:stop()
  local function on_answer(result)
    if not result then
      return rpc.complain("there is no ideal or module here.")
    elseif not M.is_open() then
      create()
    end
    display(client, result, target.pass)
    return on_shown and on_shown(result)
  end
  ask({ client = client, target = target, on_answer = on_answer })
end

---@param uri string The document whose results changed.
function M.refresh(uri)
  if awaited and awaited.target.uri == uri then
    ask(awaited)
  elseif not awaited and shown and M.is_open() and shown.target.uri == uri then
    reload()
  end
end

function M.toggle_pin()
  if not M.is_open() then
    return rpc.complain("the result window is not open.")
  end
  is_pinned = not is_pinned
  draw_title()
end

--- What the window shows, if the cursor is in it.
---@return vim.lsp.Client?, lasker.Target?
function M.subject_under_cursor()
  if shown and vim.api.nvim_get_current_buf() == buffer then
    return shown.client, vim.deepcopy(shown.target)
  end
end

return M
