--- The configuration of each Neovim in the tests.

local tests_folder = vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, "S").source:sub(2)))
package.path = tests_folder .. "/?.lua;" .. package.path

vim.opt.runtimepath:prepend(vim.fs.dirname(tests_folder))
vim.cmd("filetype plugin on | syntax on")
vim.o.swapfile = false
-- What is deprecated today is gone in a later Neovim.
vim.deprecate = function(name)
  error(name .. " is deprecated")
end
require("lasker").setup({ cmd = { vim.env.LASKER, "lsp" }, settings = { automatic = false } })
