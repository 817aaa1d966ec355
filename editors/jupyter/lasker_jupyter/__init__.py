"""Checks Singular notebooks with Lasker each time Jupyter saves them.

One line in ``jupyter_server_config.py`` enables it::

    c.FileContentsManager.post_save_hook = "lasker_jupyter.post_save_hook"
"""

from ._hook import post_save_hook

__all__ = ["post_save_hook"]
