--- Comments, words, indentation and hints in Singular code.

vim.bo.commentstring = "// %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,://"
vim.opt_local.iskeyword:append("@-@")
vim.bo.suffixesadd = ".lib"
vim.bo.cindent = true
-- `#` is the list of optional arguments, not a directive for the first column.
vim.opt_local.cinkeys:remove("0#")

-- Unless a colour scheme says otherwise hints are nearly invisible, and here they carry the answers.
if vim.api.nvim_get_hl(0, { name = "LspInlayHint" }).link == "NonText" then
  vim.opt_local.winhighlight:append({ LspInlayHint = "Comment" })
end

vim.b.undo_ftplugin = "setlocal commentstring< comments< iskeyword< suffixesadd< cindent< cinkeys< winhighlight<"
