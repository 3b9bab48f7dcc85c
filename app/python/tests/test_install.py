"""The package installs with pip, with no network."""
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[1]
CHECK = """
import importlib.metadata, pathlib, subprocess, muxbench
assert pathlib.Path(muxbench.__file__).with_name("py.typed").exists()
version = subprocess.check_output(["muxctl", "--version"], text=True).split()[1]
assert importlib.metadata.version("muxbench") == version
assert importlib.metadata.metadata("muxbench")["License"] == "MIT"
with muxbench.open("sim") as bench:
    assert bench.device("max4397").status()["thermal"] == "ok"
"""


def run(*command):
    subprocess.run(command, check=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip(source, home, monkeypatch):
    clone = home / "clone"
    shutil.copytree(SOURCE, clone / "app/python")
    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", ".",
            clone / "app/python")
        requirement = next(home.glob("muxbench-*-py3-none-any.whl"))
    else:
        for command in ["init"], ["add", "."], ["commit", "-m", "test"]:
            run("git", "-C", clone, "-c", "user.name=test", "-c", "user.email=", *command)
        requirement = f"git+{clone.as_uri()}#subdirectory=app/python"
    run(sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation",
        "--target", "site", requirement)
    monkeypatch.setenv("PYTHONPATH", str(home / "site"))
    run(sys.executable, "-c", CHECK)
