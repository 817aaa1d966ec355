--- Live values, passes, and running a script.

local lasker = require("lasker")
local user = require("user")
local test = require("harness").test

test("a value, an output and a run-time error show unasked, and follow an edit", function()
  lasker.configure({ automatic = true, automaticBudget = 60 })
  user.opens("powers.sing")
  user.sees(user.hints, "= 1")
  user.sees(user.hints, "333")
  user.sees(user.problems, "11: run-time")
  vim.fn.setline(3, "ideal I = xy, yz;")
  user.sees(user.hints, "222")
  assert(not user.sees(user.hints, "= 2"):find("333"))
  lasker.configure({ outputHints = false })
  user.sees_nothing(function()
    return user.hints():match("222") or ""
  end)
end)

test("the table of passes shows where the powers of an edge ideal gain a prime", function()
  lasker.configure({ automatic = true, automaticBudget = 60 })
  user.opens("powers.sing")
  user.moves_to("J =")
  user.sees(user.hints, "k = 3: ")
  user.runs_lens("3 passes")
  user.sees(function()
    return user.window():match("k = 2[^\n]*") or ""
  end, "(x, y, z)")
  vim.cmd("Lasker pass 1")
  user.sees_nothing(function()
    return user.window():match("prime `%(x, y, z%)`") or ""
  end)
end)

for evaluator, message in pairs({ lasker = "index 5", singular = "wrong range" }) do
  test((":Lasker run %s prints the output, and links the error to its line"):format(evaluator), function()
    user.opens("powers.sing")
    vim.fn.setline(5, "size(I) * 112;")
    vim.cmd("Lasker run " .. evaluator)
    user.sees(user.terminal, "336")
    assert(user.sees(user.quickfix, "powers.sing:11: "):find(message), user.quickfix())
    vim.cmd("silent cfirst")
    user.sees(user.file, "powers.sing:11")
    vim.fn.setline(5, "size(I) * 113;")
    vim.cmd("Lasker run " .. evaluator)
    assert(not user.sees(user.terminal, "339"):find("336"))
  end)
end
