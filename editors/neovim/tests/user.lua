--- What a user does and sees in Neovim, for the tests.

local M = {}

local DEADLINE_MS = 1000 * tonumber(vim.env.PATIENCE or 120)

--- Waits until `read()` gives a text that contains `wanted`, and returns that text.
function M.sees(read, wanted)
  local text
  local seen = vim.wait(DEADLINE_MS, function()
    text = read()
    return text:find(wanted, 1, true) ~= nil
  end, 50)
  assert(seen, ("never saw %q, only %q"):format(wanted, text))
  return text
end

function M.sees_nothing(read)
  M.sees(function()
    return "<" .. read() .. ">"
  end, "<>")
end

--- A fresh copy of the fixtures.
function M.project()
  local folder = vim.fn.tempname()
  assert(vim.system({ "cp", "-R", vim.env.LASKER_FIXTURES, folder }):wait().code == 0)
  return folder
end

function M.opens(name)
  vim.cmd.edit(vim.fs.joinpath(M.project(), name))
end

function M.moves_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "cW") > 0, "the buffer has no " .. text)
end

local function lines(items, describe)
  return table.concat(vim.tbl_map(describe, items), "\n")
end

function M.buffer(number)
  return table.concat(vim.api.nvim_buf_get_lines(number or 0, 0, -1, false), "\n")
end

function M.file()
  return ("%s:%d"):format(vim.api.nvim_buf_get_name(0), vim.fn.line("."))
end

function M.attached()
  return require("lasker.client").of(0) and "attached" or ""
end

--- The result window, under its title.
function M.window()
  local buffer = vim.fn.bufnr("lasker://result")
  local window = vim.fn.win_findbuf(buffer)[1]
  return window and vim.wo[window].winbar .. "\n" .. M.buffer(buffer) or ""
end

--- The text of all windows that `is_wanted`.
local function windows(is_wanted)
  return lines(vim.tbl_filter(is_wanted, vim.api.nvim_list_wins()), function(window)
    return M.buffer(vim.api.nvim_win_get_buf(window))
  end)
end

function M.terminal()
  return windows(function(window)
    return vim.fn.getwininfo(window)[1].terminal == 1
  end)
end

function M.popups()
  return windows(function(window)
    return vim.api.nvim_win_get_config(window).relative ~= ""
  end)
end

function M.menu()
  return lines(vim.fn.complete_info({ "items" }).items, function(item)
    return item.abbr
  end)
end

function M.quickfix()
  return lines(vim.fn.getqflist(), function(entry)
    return ("%s:%d: %s"):format(vim.fs.basename(vim.fn.bufname(entry.bufnr)), entry.lnum, entry.text)
  end)
end

function M.problems()
  return lines(vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } }), function(problem)
    return ("%d: %s: %s"):format(problem.lnum + 1, problem.code, problem.message)
  end)
end

--- The hints that are drawn, which need not be those that Neovim has received.
function M.hints()
  vim.cmd("redraw!")
  local namespace = vim.api.nvim_create_namespace("nvim.lsp.inlayhint")
  return lines(vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true }), function(mark)
    return lines(mark[4].virt_text, function(chunk)
      return chunk[1]
    end)
  end)
end

--- The lenses that are drawn above the cursor's line.
function M.lenses()
  local namespace, row = vim.api.nvim_create_namespace("lasker.lenses"), vim.fn.line(".") - 1
  return lines(vim.api.nvim_buf_get_extmarks(0, namespace, { row, 0 }, { row, -1 }, { details = true }), function(mark)
    return mark[4].virt_lines[1][1][1]
  end)
end

--- Presses K, and reads the floating window.
function M.hover()
  vim.lsp.buf.hover()
  local window
  vim.wait(DEADLINE_MS, function()
    window = vim.b.lsp_floating_preview
    return window ~= nil and vim.api.nvim_win_is_valid(window)
  end, 50)
  local text = M.buffer(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)
  return text
end

--- Does `action`, and in each list that then appears picks the item with the next of the given texts.
function M.picks(action, ...)
  local wanted, offered = { ... }, ""
  vim.ui.select = function(items, options, choose)
    offered = lines(items, options.format_item)
    for index, item in ipairs(items) do
      if options.format_item(item):find(wanted[1], 1, true) then
        table.remove(wanted, 1)
        return choose(item, index)
      end
    end
  end
  action()
  local picked = vim.wait(DEADLINE_MS, function()
    return #wanted == 0
  end, 50)
  assert(picked, ("was never offered %q, only %q"):format(wanted[1], offered))
end

function M.runs_lens(title, ...)
  M.sees(M.lenses, title)
  M.picks(vim.lsp.codelens.run, title, ...)
end

return M
