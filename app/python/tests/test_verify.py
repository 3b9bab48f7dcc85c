"""Bench.verify, and the parameters of a chip."""
import pytest

import muxbench

RAIL = """format: 3
devices: [{chip: ina226, parameters: {shunt: 100m}, fields: {calibration: 512}}]
"""


def test_a_unit_passes_until_it_has_an_alarm(bench, tv):
    assert bench.verify()
    bench.sim.set(tv, thermal="shutdown")
    result = bench.verify()
    assert not result
    assert [(check.kind, check.subject, check.value) for check in result.failed] == [
        ("alarm", "max4397@0x4a.thermal", "shutdown")]
    assert "failed: max4397@0x4a.thermal: is shutdown" in str(result)


def test_a_chip_that_cannot_be_read_fails_only_with_strict(bench):
    bench.apply("demo-board")
    assert "mm1630@0x49" in [check.subject for check in bench.verify("demo-board").not_checked]
    assert bench.verify("demo-board").passed
    assert not bench.verify("demo-board", strict=True).passed


def test_a_missing_preset_raises(bench):
    with pytest.raises(muxbench.InputError):
        bench.verify("./missing.yaml")


def test_a_device_follows_the_shunt_of_a_preset(home, monkeypatch):
    # Register 0x04 counts 5000 steps of 0.00512 / (512 x shunt) amperes.
    monkeypatch.setenv("RIG_TARGETS", "40:words:412700000000000013880200")
    (home / "rail.yaml").write_text(RAIL)
    with muxbench.open("ftdi") as bench:
        rail = bench.device("ina226")
        assert rail.status("current")["current"].amount == pytest.approx(25)
        bench.apply("rail.yaml")
        for device in (rail, bench.device(bench.devices()[0].chip)):
            assert device.status("current")["current"].amount == pytest.approx(0.5)
