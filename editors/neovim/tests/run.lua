--- The plugin in real Neovim, against the real server. editors/test runs this with `nvim -l`.
--- An argument chooses the tests whose names contain it.

dofile(vim.fs.joinpath(vim.fs.dirname(vim.fs.abspath(arg[0])), "init.lua"))

local harness = require("harness")
harness.filter = arg[1] or ""
for _, suite in ipairs({ "answers", "scripts", "typing", "documents" }) do
  require(suite)
end
harness.finish()
