"""Bench.save and Bench.diff agree with muxctl."""
import subprocess

import pytest

import muxbench


def muxctl(*args):
    return subprocess.run(["muxctl", "-a", "sim", *args], capture_output=True, check=False)


def test_a_saved_preset_matches_until_a_field_changes(bench, tv):
    tv.set(tv_video="enc")
    bench.save("golden.yaml", tv)
    assert bench.diff("golden.yaml", strict=True).same
    tv.set(tv_video="mute")
    result = bench.diff("golden.yaml")
    assert not result.same
    assert result.differences == [muxbench.Difference(tv.name, "tv_video", "mute", "enc", "read")]
    assert str(result) == f"{tv.name}.tv_video: mute (read); the preset has enc"
    with pytest.raises(TypeError):
        bool(result)


def test_it_saves_what_muxctl_saves(bench, home, caplog):
    bench.apply("demo-board")
    bench.save("python.yaml", name="Unit", note="First")
    assert "from what was last sent" in caplog.text
    muxctl("preset", "save", "muxctl.yaml", "--all", "--name", "Unit", "--note", "First")
    assert (home / "python.yaml").read_text() == (home / "muxctl.yaml").read_text()


def test_a_chip_that_cannot_be_read_differs_only_with_strict(bench):
    bench.apply("demo-board")
    result = bench.diff("demo-board", strict=True)
    assert (result.same, result.differences) == (False, [])
    assert any(name.startswith("mm1630@0x49.") for name in result.not_read)
    assert muxctl("preset", "diff", "demo-board", "--strict").returncode == 3
    assert bench.diff("demo-board").same


def test_a_file_is_replaced_only_when_asked(bench, tv, home):
    (home / "old.yaml").write_text("old")
    with pytest.raises(muxbench.FileError, match="replace=True"):
        bench.save("old.yaml", tv)
    assert (home / "old.yaml").read_text() == "old"
    bench.save("old.yaml", tv, "max4397", replace=True)
    assert (home / "old.yaml").read_text().count("chip: max4397") == 1
