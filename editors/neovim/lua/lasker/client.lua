--- Attaches the server to buffers that hold Singular code.

local M = {}

M.INSTALL_ADVICE = "Run `cargo install --locked --path server` in Lasker's source folder, "
  .. 'or name the binary: require("lasker").setup({ cmd = { "/path/to/lasker", "lsp" } })'

local PROSE_TYPES = { markdown = true, quarto = true }

---@param buffer integer
---@return vim.lsp.Client?
function M.of(buffer)
  return vim.lsp.get_clients({ name = "lasker", bufnr = buffer })[1]
end

---@param buffer integer
---@return boolean
local function holds_singular(buffer)
  local filetype = vim.bo[buffer].filetype
  if not PROSE_TYPES[filetype] then
    return filetype == "singular"
  end
  return vim.iter(vim.api.nvim_buf_get_lines(buffer, 0, -1, false)):any(function(line)
    return line:lower():find("[`~][`~][`~]%s*{?%.?singular") ~= nil
  end)
end

---@param buffer integer
local function attach(buffer)
  local is_file = vim.bo[buffer].buftype == "" and vim.api.nvim_buf_get_name(buffer) ~= ""
  if not is_file or M.of(buffer) or not holds_singular(buffer) then
    return
  end
  local config = vim.deepcopy(vim.lsp.config.lasker)
  if vim.fn.executable(config.cmd[1]) == 0 then
    local message = ("Lasker: cannot find `%s`. %s"):format(config.cmd[1], M.INSTALL_ADVICE)
    vim.notify_once(message, vim.log.levels.WARN)
    return
  end
  config.root_dir = vim.fs.root(buffer, config.root_markers)
  config.init_options = config.settings
  vim.lsp.start(config, { bufnr = buffer })
end

---@type table<string, lsp.Handler>
local handlers = {
  ["workspace/codeLens/refresh"] = function(_, _, context)
    local client = vim.lsp.get_client_by_id(context.client_id)
    for buffer in pairs(client and client.attached_buffers or {}) do
      require("lasker.lenses").refresh(buffer)
    end
    return vim.NIL
  end,
  -- Neovim draws a line's hints once for each version of the text and each refresh. If it redraws
  -- before the answer to a refresh arrives, the new hints stay hidden, so a change gets a second one.
  ["textDocument/inlayHint"] = function(err, hints, context)
    if not vim.api.nvim_buf_is_loaded(context.bufnr) then
      return
    end
    local variables = vim.b[context.bufnr]
    local now = { version = context.version, hints = vim.inspect(hints) }
    local before = variables.lasker_hints or {}
    variables.lasker_hints = now
    vim.lsp.handlers["textDocument/inlayHint"](err, hints, context)
    if before.version == now.version and before.hints ~= now.hints then
      vim.lsp.handlers["workspace/inlayHint/refresh"](nil, nil, context)
    end
  end,
  ["lasker/jobs"] = function(_, params, context)
    require("lasker.jobs").update(context.client_id, params.jobs)
  end,
  ["lasker/resultsChanged"] = function(_, params)
    require("lasker.window").refresh(params.uri)
  end,
}

---@param options lasker.Options
function M.setup(options)
  vim.lsp.config("lasker", {
    cmd = options.cmd or { "lasker", "lsp" },
    root_markers = { "lasker.toml", ".git" },
    settings = { lasker = options.settings or vim.empty_dict() },
    capabilities = {
      workspace = { codeLens = { refreshSupport = true } },
      experimental = { laskerNotifications = true },
    },
    handlers = handlers,
    commands = {
      ["lasker.localize"] = function(command, context)
        local client = assert(vim.lsp.get_client_by_id(context.client_id))
        require("lasker.commands").localize(client, command.arguments[1])
      end,
    },
    on_attach = function(_, buffer)
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
      require("lasker.lenses").follow(buffer)
    end,
    on_exit = vim.schedule_wrap(function(_, _, client_id)
      require("lasker.jobs").update(client_id, {})
    end),
  })
  -- Prose may gain its first Singular block, and a new buffer its name, after it was opened.
  vim.api.nvim_create_autocmd({ "FileType", "BufWritePost" }, {
    group = vim.api.nvim_create_augroup("lasker", {}),
    callback = function(event)
      attach(event.buf)
    end,
  })
  vim.iter(vim.api.nvim_list_bufs()):filter(vim.api.nvim_buf_is_loaded):each(attach)
end

---@param settings table<string, any>
function M.configure(settings)
  vim.lsp.config("lasker", { settings = { lasker = settings } })
  for _, client in ipairs(vim.lsp.get_clients({ name = "lasker" })) do
    client.settings = vim.lsp.config.lasker.settings
    client:notify("workspace/didChangeConfiguration", { settings = client.settings })
  end
end

return M
