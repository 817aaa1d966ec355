--- Completion, fixes and recognition while code is typed.

local typist = require("typist")
local user = require("user")
local test = require("harness").test

test("omni completion narrows to what is typed, and an accepted call opens its signature", function()
  local other = typist.starts("circle.sing")
  other.types(":set completeopt=menuone<CR>Goideal G = groeb<C-x><C-o>")
  local menu = user.sees(other.menu, "groebner")
  assert(vim.startswith(menu, "groebner") and not menu:find("\nstd"), menu)
  other.types("<C-y>")
  user.sees(other.buffer, "ideal G = groebner()")
  user.sees(other.popups, "groebner(")
end)

test("a type in capitals is offered its own spelling first", function()
  user.opens("circle.sing")
  vim.fn.append("$", "Ideal K = x, y;")
  user.sees(user.problems, "6: ")
  user.moves_to("Ideal K")
  user.picks(vim.lsp.buf.code_action, "")
  user.sees(user.buffer, "\nideal K = x, y;")
  assert(not user.buffer():find("LIB"))
end)

test("code that is typed into an unnamed buffer or a .txt is recognized", function()
  for _, file in ipairs({ false, "new.txt" }) do
    local other = typist.starts(file or nil)
    other.types("iring r = 0, x, dp;<CR>size(J);<Esc>")
    user.sees(other.problems, "2: undefined-name")
    user.sees(other.file, file or "Untitled-1.sing")
    other.types(":Lasker run<CR>")
    user.sees(other.quickfix, (file or "Untitled-1.sing") .. ":2:")
    typist.stops()
  end
end)
