#!/usr/bin/env python3
"""Writes the index of Singular's standard libraries that Lasker bundles.

The index holds facts only: which libraries there are, what each loads, the types that it defines,
and its procedures' names and parameter types. `analysis/src/library_index/mod.rs` reads it.
"""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

INDEX = Path(__file__).resolve().parent.parent / "analysis/src/library_index/index.txt"
HEADER = """\
# Made by scripts/index_libraries.py. Libraries are sorted by name, so that they can be bisected.
# `=` library, `<` what it loads, `%` a type that it defines, `-` a static procedure.
"""
TOKEN = re.compile(r'//[^\n]*|/\*.*?\*/|"(?:[^"\\]|\\.)*"|[\w@\']+|\S', re.DOTALL)


@dataclass
class Library:
    loads: list[str] = field(default_factory=list)
    types: list[str] = field(default_factory=list)
    procedures: dict[str, str] = field(default_factory=dict)  # name -> its line in the index


def parameter_type(words: list[str]) -> str:
    """`#` for the list of optional arguments, and `def` for a parameter without a type."""
    words = [word for word in words if word != "alias"]
    if words[-1] == "#":
        return "#"
    return words[0] if len(words) > 1 and words[1] != "(" else "def"


def parameter_types(tokens: list[str], start: int) -> list[str]:
    """The types in the parameter list at `start`. A procedure without a list takes anything."""
    if tokens[start] != "(":
        return ["#"]
    parameters: list[list[str]] = [[]]
    depth = 0
    for token in tokens[start:]:
        depth += (token == "(") - (token == ")")
        if depth == 0:
            break
        if token == "," and depth == 1:
            parameters.append([])
        elif token != "(" or depth > 1:
            parameters[-1].append(token)
    return [parameter_type(words) for words in parameters if words]


def read_library(text: str) -> Library:
    tokens = [token for token in TOKEN.findall(text) if not token.startswith(("//", "/*"))]
    tokens += [""] * 3
    library = Library()
    depth, owner, head, types = 0, "", "", []
    for at, token in enumerate(tokens):
        depth = max(0, depth + (token == "{") - (token == "}"))
        runs_on_loading = depth == 0 or owner == "mod_init"
        if depth == 0 and token == "proc":
            owner, types = tokens[at + 1], parameter_types(tokens, at + 2)
            head = ("-" if tokens[at - 1] == "static" else "") + owner
            library.procedures[owner] = f"{head}({','.join(types)})"
        elif depth == 0 and token == "example":
            owner = ""
        elif token == "parameter" and owner and "#" not in types:
            library.procedures[owner] = f"{head}({','.join([*types, '#'])})"
        elif token in ("LIB", "load") and runs_on_loading:
            library.loads += string_after(tokens, at)
        elif token == "newstruct" and (owner or depth == 0):
            library.types += string_after(tokens, at)
    return library


def string_after(tokens: list[str], at: int) -> list[str]:
    """The text of a command's first argument, if that is one string."""
    at += 1 + (tokens[at + 1] == "(")
    is_whole = tokens[at].startswith('"') and tokens[at + 1] != "+"
    return [tokens[at][1:-1]] if is_whole else []


def index_lines(folder: Path) -> Iterator[str]:
    for path in sorted(folder.glob("*.lib"), key=lambda path: path.name):
        library = read_library(path.read_text(encoding="latin-1"))
        yield f"={path.name}"
        yield from (f"<{name}" for name in dict.fromkeys(library.loads))
        yield from (f"%{name}" for name in dict.fromkeys(library.types))
        yield from library.procedures.values()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="Singular's share/singular/LIB")
    folder: Path = parser.parse_args().folder
    lines = list(index_lines(folder))
    if not lines:
        parser.error(f"{folder} holds no .lib file")
    INDEX.write_text(HEADER + "\n".join(lines) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
