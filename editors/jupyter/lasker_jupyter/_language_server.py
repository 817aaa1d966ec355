"""Tells jupyterlab-lsp how to start Lasker's language server."""

from ._binary import MISSING, find_binary


def specification(_manager: object) -> dict[str, dict[str, object]]:
    return {
        "lasker": {
            "version": 2,
            "argv": [find_binary() or "lasker", "lsp"],
            "display_name": "Lasker",
            "languages": ["singular"],
            "mime_types": ["text/x-singular"],
            "troubleshoot": f"If the server does not start, Jupyter {MISSING}.",
        }
    }
