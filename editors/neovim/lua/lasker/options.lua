--- The plugin's own options, as `setup` has set them.

return {
  ---@type boolean
  open_result = true,
  ---@type "lasker"|"singular"
  run_with = "lasker",
}
