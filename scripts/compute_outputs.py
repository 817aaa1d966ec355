"""Runs a notebook's cells with Lasker, and stores what each prints as its output.

python3 scripts/compute_outputs.py target/release/lasker examples/paper.ipynb
"""

import json
import subprocess
import sys
from pathlib import Path

END_OF_CELL = "-- end of cell --"


def main(lasker: str, path: Path) -> None:
    notebook = json.loads(path.read_text(encoding="utf-8"))
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    script = "".join(f'{"".join(cell["source"])}\n"{END_OF_CELL}";\n' for cell in cells)
    printed = subprocess.check_output([lasker, "run", "-"], input=script, encoding="utf-8")
    outputs = printed.split(END_OF_CELL + "\n")[:-1]
    for count, (cell, text) in enumerate(zip(cells, outputs, strict=True), start=1):
        data = {"text/plain": text.splitlines(keepends=True)}
        result = {"output_type": "execute_result", "execution_count": count, "metadata": {}, "data": data}
        cell.update(execution_count=count, outputs=[result] if text else [])
    path.write_text(json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
