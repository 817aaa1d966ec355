--- Comments, words and indentation of Singular code.

vim.bo.commentstring = "// %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,://"
vim.opt_local.iskeyword:append("@-@")
vim.bo.suffixesadd = ".lib"
vim.bo.cindent = true
-- `#` is the list of optional arguments, not a directive for the first column.
vim.opt_local.cinkeys:remove("0#")

vim.b.undo_ftplugin = "setlocal commentstring< comments< iskeyword< suffixesadd< cindent< cinkeys<"
