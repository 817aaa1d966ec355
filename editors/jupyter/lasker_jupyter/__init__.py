"""A kernel for Singular's language, and a check of notebooks each time Jupyter saves them.

Installing the package adds the kernel. One line in ``jupyter_server_config.py`` enables the check::

    c.FileContentsManager.post_save_hook = "lasker_jupyter.post_save_hook"
"""

from ._hook import post_save_hook

__all__ = ["post_save_hook"]
