--- Attaches the server to buffers that hold Singular code.

local M = {}

M.INSTALL_ADVICE = "Run `cargo install --locked --path server` in Lasker's source folder, "
  .. 'or name the binary: require("lasker").setup({ cmd = { "/path/to/lasker", "lsp" } })'

local PROSE_TYPES = { markdown = true, quarto = true, rmd = true }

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

--- Neovim gives all unnamed buffers one address, and cannot find them by it. Nothing is written.
---@param buffer integer
local function give_name(buffer)
  local number = 0
  local name
  repeat
    number = number + 1
    name = vim.fs.abspath(("Untitled-%d.sing"):format(number))
  until vim.fn.bufexists(name) == 0 and not vim.uv.fs_stat(name)
  vim.api.nvim_buf_set_name(buffer, name)
end

--- Recognizes code that is typed or pasted into plain text. Only once, so that the user's own choice stands.
---@param buffer integer
local function claim(buffer)
  local options = vim.bo[buffer]
  if options.buftype ~= "" or (options.filetype ~= "" and options.filetype ~= "text") then
    return
  end
  local name = vim.api.nvim_buf_get_name(buffer)
  local found = vim.filetype.match({ buf = buffer, filename = name ~= "" and name or "unnamed" })
  if found == "singular" and not vim.b[buffer].lasker_was_claimed then
    vim.b[buffer].lasker_was_claimed = true
    options.filetype = found
  end
end

---@param buffer integer
local function attach(buffer)
  local is_unnamed = vim.api.nvim_buf_get_name(buffer) == ""
  if vim.bo[buffer].buftype ~= "" or M.of(buffer) or not holds_singular(buffer) then
    return
  elseif is_unnamed and vim.bo[buffer].filetype ~= "singular" then
    return
  end
  local config = vim.deepcopy(vim.lsp.config.lasker)
  if vim.fn.executable(config.cmd[1]) == 0 then
    local message = ("Lasker: cannot find `%s`. %s"):format(config.cmd[1], M.INSTALL_ADVICE)
    vim.notify_once(message, vim.log.levels.WARN)
    return
  end
  if is_unnamed then
    give_name(buffer)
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

---@param action fun(client: vim.lsp.Client, target: lasker.Target, command: string)
---@return fun(command: lsp.Command, context: table)
local function on_target(action)
  return function(command, context)
    action(assert(vim.lsp.get_client_by_id(context.client_id)), command.arguments[1], command.command)
  end
end

local compute = on_target(function(client, target, command)
  require("lasker.computations").start(client, command, target)
end)

--- The commands of lenses, code actions and completions that have a part on this side.
local commands = {
  ["lasker.decompose"] = compute,
  ["lasker.hull"] = compute,
  ["lasker.localize"] = on_target(function(client, target)
    require("lasker.computations").localize(client, target)
  end),
  ["lasker.show"] = on_target(function(client, target)
    require("lasker.window").show(client, target)
  end),
  ["editor.action.triggerParameterHints"] = function()
    vim.schedule(function()
      vim.lsp.buf.signature_help({ focusable = false })
    end)
  end,
}

---@param client vim.lsp.Client
---@param buffer integer
local function on_attach(client, buffer)
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  require("lasker.lenses").follow(client, buffer)
  -- Without this, an accepted completion gets neither its brackets nor its `LIB`.
  vim.lsp.completion.enable(true, client.id, buffer)
  local options = vim.bo[buffer]
  if PROSE_TYPES[options.filetype] and options.formatexpr == "v:lua.vim.lsp.formatexpr()" then
    -- Any number but 0 leaves `gq` to Neovim. An empty value would be taken over again.
    options.formatexpr = "1"
  end
end

---@param options lasker.Options
function M.setup(options)
  vim.lsp.config("lasker", {
    cmd = options.cmd or { "lasker", "lsp" },
    root_markers = { "lasker.toml", ".git" },
    settings = { lasker = options.settings or vim.empty_dict() },
    capabilities = {
      workspace = { codeLens = { refreshSupport = true } },
      experimental = { laskerNotifications = true, laskerShow = true, triggerParameterHints = true },
    },
    handlers = handlers,
    commands = commands,
    on_attach = on_attach,
    on_exit = vim.schedule_wrap(function(_, _, client_id)
      require("lasker.jobs").update(client_id, {})
    end),
  })
  local group = vim.api.nvim_create_augroup("lasker", {})
  vim.api.nvim_create_autocmd({ "TextChanged", "InsertLeave" }, {
    group = group,
    nested = true,
    callback = function(event)
      claim(event.buf)
    end,
  })
  -- Prose may gain its first Singular block after it was opened.
  vim.api.nvim_create_autocmd({ "FileType", "BufWritePost" }, {
    group = group,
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
