--- `:checkhealth lasker`

local M = {}

function M.check()
  local health = vim.health
  health.start("Lasker")
  if vim.fn.has("nvim-0.11") == 0 then
    return health.error("Neovim is older than 0.11", "Install Neovim 0.11 or later.")
  end
  local config = vim.lsp.config.lasker
  if not config then
    return health.error("The plugin is not set up", 'Add require("lasker").setup() to your init.lua.')
  end

  local binary = vim.fn.exepath(config.cmd[1])
  if binary == "" then
    return health.error(("Cannot find `%s`"):format(config.cmd[1]), require("lasker.client").INSTALL_ADVICE)
  end
  local version = vim.system({ binary, "--version" }, { text = true, timeout = 10000 }):wait()
  if version.code ~= 0 then
    return health.error(("`%s --version` failed: %s"):format(binary, version.stderr))
  end
  health.ok(("%s at %s"):format(vim.trim(version.stdout), binary))

  local singular = vim.fn.exepath("Singular")
  health.info(singular ~= "" and "Singular at " .. singular or "No Singular on the PATH. Lasker does not need it")

  local clients = vim.lsp.get_clients({ name = "lasker" })
  for _, client in ipairs(clients) do
    health.ok(("The server is attached to %d buffer(s)"):format(vim.tbl_count(client.attached_buffers)))
  end
  if #clients == 0 then
    health.info("The server starts when you open Singular code")
  end
end

return M
