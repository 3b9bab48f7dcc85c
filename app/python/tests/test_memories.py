"""Dumping and programming, on the simulator and on the rig."""
from pathlib import Path

import pytest

import muxbench


def test_only_the_pages_that_differ_are_written_and_the_old_contents_are_kept(bench):
    memory = bench.device("24c04")
    done = memory.program(b"SN 0042", offset=0xfc)
    assert (done.pages, done.differing) == (2, 2)
    assert Path(done.backup).read_bytes() == b"\xff" * 512
    assert memory.dump() == b"\xff" * 0xfc + b"SN 0042" + b"\xff" * 0xfd
    assert bench.transfer("w1@0x51 0 r3") == b"042"
    assert memory.program(bytearray(b"SN 0043"), 0xfc, dry_run=True).differing == 1
    assert memory.dump(0xfc, 7) == b"SN 0042"
    with pytest.raises(muxbench.InputError, match="no cells"):
        memory.dump(0x100)
    assert memory.program(b"SN 0042", 0xfc) == muxbench.Programming(2, 0, None, 0)


def test_long_work_tells_of_its_progress(bench):
    told = []
    bench.device("24c02").program(bytes(16), progress=lambda *step: told.append(step))
    assert told == [("reading", 256, 256), ("writing", 8, 16), ("writing", 16, 16),
                    ("verifying", 16, 16)]


def test_a_dump_of_registers_says_which_were_not_read(tv):
    dump = tv.dump(0, 7)
    assert (dump[:2], dump[6], dump.not_read) == (b"\x47\x0f", 0x1f, [2, 3, 4, 5])


@pytest.mark.parametrize("data, offset", [(b"x", 256), (b"xy", 255), ("id.bin", 0), (4, 0),
                                          (b"x", -1)])
def test_data_that_cannot_be_programmed_changes_nothing(bench, data, offset):
    memory = bench.device("24c02")
    with pytest.raises(muxbench.InputError):
        memory.program(data, offset)
    assert memory.dump() == b"\xff" * 256


@pytest.mark.parametrize("part, fault, words", [("24c64", "write-protect", "write-protect"),
                                                ("24c32", "", "smaller")])
def test_a_part_that_cannot_hold_the_data_is_reported(monkeypatch, part, fault, words):
    monkeypatch.setenv("RIG_TARGETS", f"50:{part}")
    monkeypatch.setenv("RIG_FAULT", fault)
    with muxbench.open("ftdi", speed="400k") as bench:
        memory = bench.device("24c64")
        with pytest.raises(muxbench.BusError, match=words):
            memory.program(b"abc", 0x1000)
        assert memory.dump(0, 3) == b"\xff" * 3


def test_saving_all_devices_leaves_out_a_memory(bench, tv):
    tv.set(tv_video="enc")
    bench.device("24c02").program(b"SN 0042")
    bench.device("registers@0x54").set("0x00=0x42")
    bench.save("all.yaml")
    text = Path("all.yaml").read_text()
    assert "max4397" in text and "24c02" not in text and "registers" not in text
