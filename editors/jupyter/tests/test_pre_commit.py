"""The hook definition, through real pre-commit."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

HOOKS = Path(__file__).parents[3] / ".pre-commit-hooks.yaml"
GIT = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]


def commit(folder):
    subprocess.run([*GIT, "add", "."], cwd=folder, check=True)
    return subprocess.run([*GIT, "commit", "-m", "Change"], cwd=folder, capture_output=True, text=True, check=False)


def test_a_commit_is_refused_until_the_notebook_is_mended(tmp_path, monkeypatch, notebook):
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "cache"))
    hooks, project = tmp_path / "hooks", tmp_path / "project"
    for folder in [hooks, project]:
        subprocess.run([*GIT, "init", "--quiet", folder], check=True)
    shutil.copy(HOOKS, hooks)
    assert commit(hooks).returncode == 0
    revision = subprocess.check_output([*GIT, "rev-parse", "HEAD"], cwd=hooks, text=True).strip()

    chosen = [{"id": "lasker-check", "args": ["--run"]}, {"id": "lasker-fmt"}]
    config = {"repos": [{"repo": str(hooks), "rev": revision, "hooks": chosen}]}
    (project / ".pre-commit-config.yaml").write_text(json.dumps(config))
    subprocess.run([sys.executable, "-m", "pre_commit", "install"], cwd=project, check=True)
    (project / "README.md").write_text("No Singular code here.\n")
    (project / "ring.sing").write_text("ring r = 0, x, dp;\n")

    (project / "cells.ipynb").write_text(json.dumps(notebook))
    (project / "report.Rmd").write_text("```{singular}\nint n = missing;\n```\n")
    refused = commit(project)
    assert refused.returncode != 0
    assert "other-ring" in refused.stderr and "stale-output" in refused.stderr
    assert "report.Rmd:2" in refused.stderr

    (project / "report.Rmd").unlink()
    (project / "cells.ipynb").write_text(json.dumps({**notebook, "cells": notebook["cells"][:1]}))
    accepted = commit(project)
    assert accepted.returncode == 0, accepted.stderr
    assert accepted.stderr.count("Passed") == 2
