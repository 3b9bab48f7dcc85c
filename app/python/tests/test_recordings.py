"""The readings in a recording, and the unit of a value."""
import pytest

import muxbench

# Register 0x02 counts 7200 steps of 1.25 mV, and 0x04 counts 5000 of 0.00512 / (512 x shunt) A.
MONITOR = "40:words:412700001c20000013880200"


def test_a_recording_gives_what_was_read_live(monkeypatch):
    monkeypatch.setenv("RIG_TARGETS", MONITOR)
    with muxbench.open("ftdi") as bench, bench.record("bus.csv"):
        rail = bench.device("ina226:shunt=100m@0x40")
        values = [rail.status("current")["current"] for _ in range(3)]
    assert (values[0], values[0].amount, values[0].unit) == ("0.5a", pytest.approx(0.5), "A")
    current = muxbench.load_readings("bus.csv", "current")["ina226@0x40.current"]
    assert [(sample.amount, sample.unit) for sample in current] == [(0.5, "A")] * 3
    assert 0 <= current[0].time < current[1].time < current[2].time


def test_only_a_field_of_numbers_has_a_unit(tv):
    assert tv.get()["tv_video"].unit == ""
    assert "dB" in {value.unit for value in tv.get().values()}


def test_what_is_left_out_gives_a_warning(home, caplog):
    (home / "-bus.txt").write_text("S 40 W A 04 A Sr 40 R A 13 A 88 N P\n")
    readings = muxbench.load_readings("-bus.txt", chips=["ina226@0x40"])
    assert readings["ina226@0x40.current"] == []
    assert "1 reading is left out" in caplog.text
    with pytest.raises(muxbench.InputError, match="no reading of"):
        muxbench.load_readings("-bus.txt", "power", chips="ina226@0x40")
    with pytest.raises(muxbench.InputError, match=r"missing\.csv"):
        muxbench.load_readings("missing.csv")
