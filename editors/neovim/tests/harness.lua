--- Runs the tests, each with a server and buffers of its own, and counts them.

local M = { filter = "" }

local passed, failed = 0, 0

local function clean_up()
  require("typist").stops()
  vim.cmd("silent %bwipeout!")
  for _, client in ipairs(vim.lsp.get_clients()) do
    client:stop()
  end
  require("user").sees_nothing(function()
    return vim.lsp.get_clients()[1] and "a server" or ""
  end)
  require("lasker").configure({ automatic = false })
  vim.v.errmsg = ""
end

function M.test(name, body)
  if not name:find(M.filter, 1, true) then
    return
  end
  local ok, why = xpcall(function()
    body()
    assert(vim.v.errmsg == "", vim.v.errmsg)
  end, debug.traceback)
  io.stdout:write(ok and ("ok    %s\n"):format(name) or ("FAIL  %s\n%s\n"):format(name, why))
  io.stdout:flush()
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  clean_up()
end

function M.finish()
  io.stdout:write(("neovim %s: %d passed, %d failed\n"):format(vim.version(), passed, failed))
  vim.cmd.cquit({ count = failed == 0 and passed > 0 and 0 or 1, bang = true })
end

return M
