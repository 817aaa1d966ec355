--- Exports a piece of a result to a new buffer.

local rpc = require("lasker.rpc")

local M = {}

M.FORMATS = { "singular", "latex", "macaulay2", "sage", "proof" }
M.PIECES = { "decomposition", "primes", "hull" }

local FILETYPES = { singular = "singular", proof = "singular", latex = "tex", sage = "python" }

--- One of a value's answers, or a part of its decomposition.
---@class lasker.Piece
---@field what "decomposition"|"hull"|"localization"
---@field at? string
---@field part? "primes"|integer A component's index, from 0.

---@param word string One of `PIECES`, or the number of a component.
---@return lasker.Piece?
function M.piece_named(word)
  if word == "decomposition" or word == "hull" then
    return { what = word }
  elseif word == "primes" then
    return { what = "decomposition", part = word }
  elseif word:match("^[1-9]%d*$") then
    return { what = "decomposition", part = tonumber(word) - 1 }
  end
  rpc.complain(("`%s` is neither a component's number nor one of %s."):format(word, table.concat(M.PIECES, ", ")))
end

---@param result table The answer to `lasker/result`.
---@return { label: string, piece: lasker.Piece }[]
local function pieces_of(result)
  local pieces = {}
  local function add(label, piece)
    table.insert(pieces, { label = label, piece = piece })
  end
  if result.decomposition then
    add("Decomposition", M.piece_named("decomposition"))
    add("Primes alone", M.piece_named("primes"))
  end
  if result.hull then
    add("Hull", M.piece_named("hull"))
  end
  for _, localization in ipairs(result.localizations) do
    add("Localization at " .. localization.at, { what = "localization", at = localization.at })
  end
  for number, component in ipairs(result.decomposition and result.decomposition.components or {}) do
    local prime = vim.fn.strcharpart(table.concat(component.prime, ", "), 0, 60)
    add(("Component %d: dim %d, prime (%s)"):format(number, component.dim, prime), M.piece_named(tostring(number)))
  end
  return pieces
end

---@param text string
---@param filetype? string
local function open(text, filetype)
  vim.cmd.new()
  vim.bo.buftype, vim.bo.bufhidden, vim.bo.swapfile = "nofile", "wipe", false
  vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.split(text, "\n", { trimempty = true }))
  vim.bo.filetype = filetype or ""
end

---@param client vim.lsp.Client
---@param result table
---@param format? string
---@param piece? lasker.Piece
local function export(client, result, format, piece)
  if not piece then
    local pieces = pieces_of(result)
    if #pieces == 0 then
      return rpc.complain(("nothing is computed for `%s` yet. Run `:Lasker decompose`."):format(result.target.name))
    end
    local function label(choice)
      return choice.label
    end
    return vim.ui.select(pieces, { prompt = "Export which result?", format_item = label }, function(choice)
      return choice and export(client, result, format, choice.piece)
    end)
  elseif not format then
    return vim.ui.select(M.FORMATS, { prompt = "Export as", format_item = tostring }, function(choice)
      return choice and export(client, result, choice, piece)
    end)
  end
  ---@param evaluator? "singular"
  local function request(evaluator)
    local params = vim.tbl_extend("force", result.target, piece, { format = format, evaluator = evaluator })
    rpc.request(client, "lasker/export", params, function(exported)
      open(exported.text, FILETYPES[format])
    end)
  end
  if format ~= "proof" or result.evaluator ~= "singular" then
    return request()
  end
  local options = { prompt = "A proof runs the script again", format_item = tostring }
  vim.ui.select({ "Start Singular" }, options, function(choice)
    return choice and request("singular")
  end)
end

--- Asks for the format and the piece unless `words` name them.
---@param client vim.lsp.Client
---@param target lasker.Target
---@param words string[]
function M.export(client, target, words)
  local format, piece
  for _, word in ipairs(words) do
    if vim.list_contains(M.FORMATS, word) then
      format = word
    elseif format or word:match("^%d") or vim.list_contains(M.PIECES, word) then
      piece = M.piece_named(word)
      if not piece then
        return
      end
    else
      return rpc.complain(("there is no format `%s`. Choose from %s."):format(word, table.concat(M.FORMATS, ", ")))
    end
  end
  rpc.request(client, "lasker/result", target, function(result)
    if not result then
      return rpc.complain("there is no ideal or module here.")
    end
    result.target.pass = target.pass
    export(client, result, format, piece)
  end)
end

return M
