--- Runs a script in a terminal, with Lasker or with Singular. Its errors go into the quickfix list.

local rpc = require("lasker.rpc")

local M = {}

M.EVALUATORS = { "lasker", "singular" }

local HEIGHT = 12
--- An error's line is short, and a long output need not be kept twice.
local MAX_LINE = 4096

--- The terminal of the last run.
---@type integer?
local terminal

---@class lasker.Script
---@field buffer integer
---@field file string What is run. For a buffer that has no file it is a copy.
---@field folder string

---@param buffer integer
---@return lasker.Script
local function script_of(buffer)
  local file = vim.api.nvim_buf_get_name(buffer)
  if vim.bo[buffer].buftype == "" and vim.uv.fs_stat(file) then
    vim.cmd("silent update")
    return { buffer = buffer, file = file, folder = vim.fs.dirname(file) }
  end
  local copy = vim.fn.tempname() .. "." .. (file:match("%.(%w+)$") or "sing")
  vim.fn.writefile(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), copy)
  local folder = vim.fs.dirname(file)
  local has_folder = file ~= "" and vim.fn.isdirectory(folder) == 1
  return { buffer = buffer, file = copy, folder = has_folder and folder or vim.fn.getcwd() }
end

--- The line nearest to `guess` that holds `quote`. Singular's count goes astray after an error.
---@param buffer integer
---@param quote string
---@param guess integer
---@return integer
local function line_quoting(buffer, quote, guess)
  vim.fn.bufload(buffer)
  local best
  for number, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, -1, false)) do
    if line:find(quote, 1, true) and (not best or math.abs(number - guess) < math.abs(best - guess)) then
      best = number
    end
  end
  return best or guess
end

--- Gives a function that reads the output line by line, and returns an entry for each error's place.
---@param script lasker.Script
---@return fun(line: string): vim.quickfix.entry?
local function error_reader(script)
  local message
  local function buffer_of(file)
    local path = vim.fn.isabsolutepath(file) == 1 and file or vim.fs.joinpath(script.folder, file)
    local is_other = path ~= script.file and vim.fn.filereadable(path) == 1
    return is_other and vim.fn.bufadd(path) or script.buffer
  end
  return function(line)
    local file, number, column = line:match("^%s*%-%-> (.+):(%d+):(%d+)$")
    local place, guess, quote = line:match("%? error occurred in or before (.-) line (%d+):? ?`?(.-)`?$")
    local entry
    if file then
      entry = { bufnr = buffer_of(file), lnum = tonumber(number), col = tonumber(column) }
    elseif place and place ~= "STDIN" then
      local buffer = buffer_of((place:gsub("::%S+$", "")))
      entry = { bufnr = buffer, lnum = line_quoting(buffer, vim.trim(quote), tonumber(guess)) }
    elseif line:match("^error%S*: ") or line:match("^%s+%? leaving ") or line:match("^%s+%? expected ") then
      message = line:match("^error%S*: (.*)") or message
    else
      message = message or line:match("^%s+%? (.*)")
    end
    if entry then
      entry.text, entry.type, message = message or "error", "E", nil
    end
    return entry
  end
end

--- Gives the handler of the terminal's output, which comes in pieces and with colours.
---@param script lasker.Script
---@return fun(job: integer, pieces: string[])
local function error_collector(script)
  local title = "Lasker run " .. vim.fs.basename(vim.api.nvim_buf_get_name(script.buffer))
  vim.fn.setqflist({}, " ", { title = title })
  local list, read, pending = vim.fn.getqflist({ id = 0 }).id, error_reader(script), ""
  return function(_, pieces)
    for index, piece in ipairs(pieces) do
      pending = (pending .. piece):sub(1, MAX_LINE)
      if index < #pieces then
        local line = pending:gsub("\27%[[%d;?]*%a", ""):gsub("\r", "")
        local entry = vim.api.nvim_buf_is_valid(script.buffer) and read(line)
        pending = ""
        if entry then
          vim.fn.setqflist({}, "a", { id = list, items = { entry } })
        end
      end
    end
  end
end

--- A new buffer in the window of the last run, which ends that run, or else in a new window.
---@return integer window
local function terminal_window()
  local last = terminal and vim.api.nvim_buf_is_valid(terminal) and terminal
  local window = last and vim.fn.win_findbuf(last)[1]
  terminal = vim.api.nvim_create_buf(false, true)
  if window then
    vim.api.nvim_win_set_buf(window, terminal)
  else
    window = vim.api.nvim_open_win(terminal, false, { split = "below", win = -1, height = HEIGHT })
  end
  if last and vim.api.nvim_buf_is_valid(last) then
    vim.api.nvim_buf_delete(last, { force = true })
  end
  vim.keymap.set("n", "q", "<Cmd>bwipeout!<CR>", { buffer = terminal, desc = "End the run" })
  vim.keymap.set("n", "<CR>", "<Cmd>wincmd p | cfirst<CR>", { buffer = terminal, desc = "Go to the first error" })
  return window
end

---@param evaluator? string
function M.run(evaluator)
  evaluator = evaluator or require("lasker.options").run_with
  if not vim.list_contains(M.EVALUATORS, evaluator) then
    return rpc.complain(("a script runs with `lasker` or `singular`, not with `%s`."):format(evaluator))
  end
  local buffer = vim.api.nvim_get_current_buf()
  local is_script = vim.bo.filetype == "singular"
  if not (is_script or (evaluator == "lasker" and require("lasker.client").of(buffer))) then
    return rpc.complain("this buffer is not a Singular script.")
  end
  local name = evaluator == "lasker" and vim.lsp.config.lasker.cmd[1] or "Singular"
  local program = vim.fn.exepath(name)
  if program == "" then
    return rpc.complain(("cannot find `%s` on the PATH."):format(name))
  end
  local script = script_of(buffer)
  local command = { vim.fs.abspath(program), evaluator == "lasker" and "run" or "-q", script.file }
  vim.api.nvim_win_call(terminal_window(), function()
    vim.fn.jobstart(command, { term = true, cwd = script.folder, on_stdout = error_collector(script) })
    -- A cursor on the last line follows the output.
    vim.cmd("normal! G")
  end)
end

return M
