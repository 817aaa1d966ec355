"""Finds the ``lasker`` binary."""

import shutil
import sysconfig

MISSING = "cannot find the `lasker` binary; run `pip install .` in Lasker's source folder"


def find_binary() -> str | None:
    """The binary on the PATH, or else the one that pip put beside this Python."""
    return shutil.which("lasker") or shutil.which("lasker", path=sysconfig.get_path("scripts"))
