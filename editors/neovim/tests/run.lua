--- The plugin in real Neovim, against the real server. editors/test runs this with `nvim -l`.

local tests_folder = vim.fs.dirname(vim.fs.abspath(arg[0]))
local plugin = vim.fs.dirname(tests_folder)
local user = dofile(vim.fs.joinpath(tests_folder, "user.lua"))

vim.opt.runtimepath:prepend(plugin)
vim.cmd("filetype plugin on | syntax on")
local lasker = require("lasker")
lasker.setup({ cmd = { vim.env.LASKER, "lsp" }, settings = { automatic = false } })

local passed, failed = 0, 0

local function test(name, body)
  local ok, why = xpcall(body, debug.traceback)
  io.stdout:write(ok and ("ok    %s\n"):format(name) or ("FAIL  %s\n%s\n"):format(name, why))
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  lasker.configure({ automatic = false })
  vim.cmd("silent %bwipeout!")
end

test("the three lenses of the paper's module give hints and a hover", function()
  user.opens("module.sing")
  user.moves_to("M =")
  user.runs_lens("Decompose")
  user.sees(user.hints, "4 components · dim 3 · 3 embedded ✓")
  user.runs_lens("Hull")
  user.sees(user.hover, "Equidimensional hull")
  user.runs_lens("Localize", "(y)")
  local hover = user.sees(user.hover, "Localization")
  for _, prime in ipairs({ "0", "x", "y", "z" }) do
    assert(hover:find(("prime `(%s)`"):format(prime), 1, true), hover)
  end
end)

test("a ring error is shown, and its fix mends it", function()
  user.opens("two-rings.sing")
  user.sees(user.problems, "5: other-ring")
  user.moves_to("I + ")
  user.picks(vim.lsp.buf.code_action, "imap")
  user.sees(user.buffer, "ideal J = imap(r, I) + ideal(z);")
  user.sees_nothing(user.problems)
end)

test("diagnostics stay fresh during a long job, which can be cancelled", function()
  user.opens("cyclic.sing")
  user.moves_to("C =")
  user.runs_lens("Decompose")
  user.sees(lasker.status, "Decompose C")
  vim.fn.append("$", { "ring s = 0, t, dp;", "size(C);" })
  user.sees(user.problems, "other-ring")
  user.sees(user.lenses, "Cancel")
  assert(lasker.status():find("Decompose C"), "the job ended with the edit")
  vim.cmd("Lasker cancel")
  user.sees_nothing(lasker.status)
  user.sees(user.lenses, "Decompose")
end)

test("the result window follows commands and edits", function()
  user.opens("two-rings.sing")
  user.moves_to("I =")
  user.sees(user.lenses, "Decompose")
  vim.cmd("Lasker result")
  local function window()
    local buffer = vim.fn.bufnr("lasker://result")
    return buffer > 0 and user.buffer(buffer) or ""
  end
  user.sees(window, "prime `(x, y)`")
  vim.cmd("Lasker localize x")
  user.sees(window, "Localization")
  vim.fn.setline(".", "ideal I = y3;")
  vim.cmd("Lasker decompose")
  assert(not user.sees(window, "primary `(y³)`"):find("(x, y)", 1, true))
end)

test("a changed setting holds at once", function()
  user.opens("module.sing")
  user.moves_to("M =")
  user.sees(user.lenses, "Decompose")
  lasker.configure({ automatic = true, automaticBudget = 60 })
  user.sees(user.hints, "4 components")
end)

test("fenced blocks share one state", function()
  user.opens("notes.md")
  local problems = user.sees(user.problems, "12: other-ring")
  assert(not problems:find("\n%d"), problems)
  user.moves_to("I =")
  user.runs_lens("Decompose")
  user.sees(user.hints, "dim 1 · 1 embedded")
end)

test("a file of another name is claimed by its content", function()
  local function filetype(text, ending)
    local path = vim.fn.tempname() .. (ending or ".lib")
    vim.fn.writefile({ text }, path)
    vim.cmd.edit(path)
    return vim.bo.filetype
  end
  assert(filetype('LIB "primdec.lib";') == "singular")
  assert(vim.fn.synIDattr(vim.fn.synID(1, 1, 1), "name") == "singularInclude")
  assert(filetype("EESchema-LIBRARY Version 2.4") ~= "singular")
  for _, ending in ipairs({ ".txt", ".s", "" }) do
    assert(filetype("ring r = 0, x, dp;", ending) == "singular", ending)
    assert(filetype("The ring r = 0, x is nice;", ending) ~= "singular", ending)
  end
end)

test("the health check finds the binary, or says what to do", function()
  vim.cmd("silent checkhealth lasker")
  user.sees(user.buffer, "at " .. vim.env.LASKER)
  lasker.setup({ cmd = { "no-such-lasker", "lsp" } })
  vim.cmd("silent checkhealth lasker")
  user.sees(user.buffer, "cargo install")
end)

io.stdout:write(("neovim: %d passed, %d failed\n"):format(passed, failed))
os.exit(failed == 0 and 0 or 1, true)
