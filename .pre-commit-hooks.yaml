# Both hooks use the `lasker` on the PATH. Scripts named .lib or .tst are left out, since other
# tools use those endings; add them with `files:`.
- id: lasker-check
  name: lasker check
  description: Checks Singular scripts and notebooks. With `args [--run]` it also finds stale outputs.
  entry: lasker check
  language: system
  files: \.(sing|sng|singular|ipynb|md|markdown|qmd|[Rr]md)$
  require_serial: true

- id: lasker-fmt
  name: lasker fmt
  description: Formats Singular scripts.
  entry: lasker fmt
  language: system
  files: \.(sing|sng|singular)$
