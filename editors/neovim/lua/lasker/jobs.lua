--- The jobs that the servers report, for the status line.

local M = {}

---@class lasker.Job
---@field title string
---@field state "running"|"queued"

---@type table<integer, lasker.Job[]>
local jobs_by_client = {}

---@param client_id integer
---@param jobs lasker.Job[]
function M.update(client_id, jobs)
  jobs_by_client[client_id] = jobs
  vim.cmd.redrawstatus({ bang = true })
end

---@return string
function M.summary()
  ---@type lasker.Job[]
  local jobs = {}
  for _, list in pairs(jobs_by_client) do
    vim.list_extend(jobs, list)
  end
  if #jobs == 0 then
    return ""
  end
  local others = #jobs > 1 and (" (+%d)"):format(#jobs - 1) or ""
  return jobs[1].title .. "…" .. others
end

return M
