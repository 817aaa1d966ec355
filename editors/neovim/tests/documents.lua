--- Which buffers the server gets, and how it starts.

local lasker = require("lasker")
local user = require("user")
local test = require("harness").test

test("fenced blocks share one state", function()
  user.opens("notes.md")
  local problems = user.sees(user.problems, "12: other-ring")
  assert(not problems:find("\n%d"), problems)
  user.moves_to("I =")
  user.runs_lens("Decompose")
  user.sees(user.hints, "dim 1 · 1 embedded")
end)

test("R Markdown is checked, and `gq` still wraps its prose", function()
  user.opens("report.Rmd")
  user.sees(user.problems, "9: other-ring")
  for _, name in ipairs({ "report.Rmd", "notes.md" }) do
    user.opens(name)
    user.sees(user.problems, "other-ring")
    vim.bo.textwidth = 12
    vim.fn.append("$", { "", "one two three four five" })
    vim.cmd("normal! Ggqq")
    assert(vim.endswith(user.buffer(), "one two\nthree four\nfive"), user.buffer())
  end
end)

test("behind a symbolic link, a definition opens no second copy of its file", function()
  local link = vim.fn.tempname()
  assert(vim.uv.fs_symlink(user.project(), link))
  vim.cmd.edit(link .. "/plane.inc")
  local included = vim.api.nvim_get_current_buf()
  vim.cmd.edit(link .. "/tangent.sing")
  user.sees(user.problems, "parabla")
  user.moves_to("parabola, line")
  vim.lsp.buf.definition()
  user.sees(user.file, "plane.inc")
  assert(vim.api.nvim_get_current_buf() == included)
end)

test("a relative library folder holds in a second workspace folder, for a name with a %", function()
  local folder = user.project() .. "/second"
  user.opens("module.sing")
  user.sees(user.attached, "attached")
  vim.lsp.buf.add_workspace_folder(folder)
  lasker.configure({ libraryPaths = { "shelf" } })
  vim.cmd.edit(vim.fn.fnameescape(folder .. "/100% sure.sing"))
  user.sees(user.problems, "4: undefined-name")
  user.moves_to("doubled")
  vim.lsp.buf.definition()
  user.sees(user.file, "shelf/shelved.lib")
end)

test("the server starts for a client that declares kinds which it does not know", function()
  vim.lsp.config("lasker", {
    capabilities = {
      textDocument = {
        hover = { contentFormat = { "asciidoc", "markdown" } },
        foldingRange = { foldingRangeKind = { valueSet = { "chapter" } } },
      },
      workspace = { workspaceEdit = { resourceOperations = { "copy" } } },
    },
  })
  user.opens("two-rings.sing")
  user.sees(user.problems, "other-ring")
  assert(require("lasker.client").of(0).capabilities.textDocument.hover.contentFormat[1] == "asciidoc")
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
