--- Recognizes Singular files. Other tools use `.lib` and `.tst` too, so those go by content,
--- as do scripts that are named `.txt`, `.inp` or nothing.

local LINES_READ = 200
local SIGNS = {
  '^%s*LIB%s*"',
  "^%s*ring%s+[%w_@]+%s*=.*;",
  "^%s*category%s*=%s*\"",
  "^%s*proc%s+[%w_@]+%s*%(",
  "^%s*static%s+proc%s",
}

---@param buffer integer
---@return string?
local function by_content(_, buffer)
  if not buffer or buffer < 0 then
    return nil
  end
  for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, LINES_READ, false)) do
    for _, sign in ipairs(SIGNS) do
      if line:find(sign) then
        return "singular"
      end
    end
  end
end

--- For a file whose name says nothing: its first code loads a library or declares a ring.
---@param buffer integer
---@return string?
local function by_first_code(_, buffer)
  if not buffer or buffer < 0 then
    return nil
  end
  for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, LINES_READ, false)) do
    if not (line:find("^%s*$") or line:find("^%s*//") or line:find("^%s*option%(")) then
      local is_code = line:find('^%s*LIB%s*"[^"]+"%s*;') or line:find("^%s*ring%s+[%w_@]+%s*=.*[,%[].*;")
      return is_code and "singular" or nil
    end
  end
end

vim.filetype.add({
  extension = { sing = "singular", sng = "singular", singular = "singular" },
  -- A pattern that declines leaves the file to Neovim's own rules; an extension would replace them.
  pattern = {
    [".*%.lib"] = by_content,
    [".*%.tst"] = by_content,
    [".*%.txt"] = by_first_code,
    [".*%.inp"] = by_first_code,
    [".*%.[cs]"] = by_first_code,
    [".*"] = { by_first_code, { priority = -math.huge } },
  },
})
