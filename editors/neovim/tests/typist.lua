--- A second Neovim that gets real keys. Insert mode and the cursor's events need a main loop, which `nvim -l` lacks.

local user = require("user")

local M = {}

local init = vim.fs.joinpath(vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)), "init.lua")
local channel

--- Gives `types(keys)`, and each reader of `user`, such as `hints`.
---@param file? string A fixture, to which the server is attached when this returns.
function M.starts(file)
  local command = { vim.v.progpath, "--clean", "--embed", "--headless", "-u", init, file }
  channel = vim.fn.jobstart(command, { rpc = true, cwd = user.project() })
  local other = setmetatable({}, {
    __index = function(_, reader)
      return function()
        -- A Neovim that waits for a key answers no other request.
        if vim.rpcrequest(channel, "nvim_get_mode").blocking then
          return "(waiting for a key)"
        end
        return vim.rpcrequest(channel, "nvim_exec_lua", "return require('user')[...]()", { reader })
      end
    end,
  })
  function other.types(keys)
    vim.rpcrequest(channel, "nvim_input", keys)
  end
  if file and vim.endswith(file, ".sing") then
    user.sees(other.attached, "attached")
  end
  return other
end

function M.stops()
  if channel then
    vim.fn.jobstop(channel)
    vim.fn.jobwait({ channel })
    channel = nil
  end
end

return M
