--- What a user does and sees in Neovim, for the tests.

local M = {}

local DEADLINE_MS = 120000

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

--- Opens a copy of a fixture, in a folder of its own.
function M.opens(name)
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder)
  assert(vim.uv.fs_copyfile(vim.fs.joinpath(vim.env.LASKER_FIXTURES, name), vim.fs.joinpath(folder, name)))
  vim.cmd.edit(vim.fs.joinpath(folder, name))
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
