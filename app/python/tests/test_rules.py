"""Python and muxctl follow the bench's rules for settings, and for flags that reading clears."""
import json
import subprocess
from pathlib import Path

import pytest

import muxbench

ALERT_FIELDS = "alert_on, alert_on_ready, alert_polarity, alert_latch"
SUPPLY = """\
format: 2
id: supply
address: 0x30
write: register
fields:
  volts: {register: 1, bits: "7:0", range: {from: 0, step: 0.1, unit: V}}
"""


def muxctl(command, status=0):
    done = subprocess.run(["muxctl", "-a", "sim", *command.split()], capture_output=True,
                          text=True, timeout=60)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def record(bench, action):
    with bench.record("bus.csv", replace=True):
        action()
    return muxctl("log bus.csv --format wire").stdout


@pytest.fixture
def monitor(bench):
    bench.sim.fit("ina226")
    return bench.device("ina226")


def test_flags_are_read_only_if_named_or_asked_for(bench, monitor):
    muxctl("preset save p.yaml ina226 --clear")
    for action, reads_flags in [
        (monitor.get, False),
        (lambda: monitor.get("alert_limit"), False),
        (lambda: monitor.get("alert_on"), True),
        (lambda: monitor.get("alert_on", "alert_limit"), True),
        (monitor.status, True),
        (lambda: monitor.status(clear=False), False),
        (lambda: monitor.status("bus_voltage"), False),
        (lambda: monitor.status("alert", clear=False), True),
        (lambda: monitor.wait_for(maker="0x5449"), False),
    ]:
        assert ("S 40 W A 06 A" in record(bench, action)) == reads_flags
    for command, reads_flags in [
        ("get ina226", False), ("get ina226 alert_on", True),
        ("get ina226 alert_on alert_limit", True),
        ("status ina226", False), ("status ina226 --clear", True),
        ("status ina226 bus_voltage", False), ("status ina226 alert", True),
        ("status ina226 bus_voltage --watch --rate 100 --seconds 0.03", False),
        ("preset diff p.yaml", False), ("preset diff p.yaml --clear", True),
        ("preset save - ina226", False), ("preset save - ina226 --clear", True),
    ]:
        wire = record(bench, lambda command=command: muxctl(command))
        assert ("S 40 W A 06 A" in wire) == reads_flags, command


def test_status_shows_only_the_named_signals(monitor):
    assert list(monitor.status("alert", "power")) == ["alert", "power"]
    assert monitor.status(clear=False)["alert"].source == "unknown"
    assert list(json.loads(muxctl("--json status ina226 alert").stdout)["fields"]) == ["alert"]
    assert len(muxctl("status ina226 alert power").stdout.splitlines()) == 2
    assert "alert" in muxctl("status ina226 alret", status=2).stderr
    assert "muxctl place" in muxctl("status mm1630 s1_plug", status=2).stderr


def test_diff_counts_only_what_it_read(bench, monitor):
    monitor.set(alert_on="bus_over")
    muxctl("preset save p.yaml ina226 --clear")
    good = muxctl("preset diff p.yaml --strict --clear")
    assert (good.stdout, good.stderr) == ("# ina226@0x40: 12 of 12 fields match; read back\n", "")
    bench.sim.power_cycle()
    assert muxctl("preset diff p.yaml").stdout == (
        f"# ina226@0x40: 8 fields match. 4 were not read: {ALERT_FIELDS}\n")
    strict = muxctl("preset diff p.yaml --strict", status=3)
    assert ALERT_FIELDS in strict.stderr and "Add --clear" in strict.stderr
    assert "11 of 12 fields match" in muxctl("preset diff p.yaml --clear", status=3).stdout


def test_a_second_diff_behind_a_switch_passes(bench):
    for channel in "ch1", "ch2":
        bench.device("adg728", via=f"pca9548a:{channel}").set(d="s1")
    bench.device("pca9548a").set(bus="ch1")
    muxctl("preset save p.yaml --all")
    assert muxctl("preset diff p.yaml").stdout == muxctl("preset diff p.yaml").stdout


def test_a_plain_register_that_was_just_read_is_read(bench):
    bench.sim.fit("registers@0x50")
    bench.device("registers@0x50").set("0x10=0x55")
    muxctl("preset save p.yaml registers@0x50")
    assert "assumed" not in muxctl("preset diff p.yaml --strict --all").stdout
    assert bench.device("registers@0x50").get("0x10")["0x10"].source == "read"


def test_two_values_for_a_field_are_refused(tv):
    with pytest.raises(muxbench.InputError, match="tv_video"):
        tv.set("tv_video=vcr", tv_video="enc")
    with pytest.raises(muxbench.InputError, match="twice"):
        tv.wait_for("thermal=ok", thermal="shutdown")


def test_a_blocked_route_gives_a_warning(tv, caplog):
    tv.set(tv_video="enc", en_tv_cvbs=False)
    assert "en_tv_cvbs" in caplog.text


def test_one_field_costs_one_read(bench, monitor):
    assert len(record(bench, lambda: monitor.get("calibration")).splitlines()) == 1


def test_an_own_label_is_a_value(bench):
    bench.sim.fit("adg728")
    muxctl("preset save q.yaml adg728 --label s2=Probe")
    switch = bench.device("adg728")
    switch.set(d="Probe")
    assert switch.get("d")["d"] == "s2"


def test_a_fine_range_takes_the_nearest_value(bench, caplog):
    Path("supply.yaml").write_text(SUPPLY)
    bench.sim.fit("./supply.yaml")
    supply = bench.device("./supply.yaml")
    # 13.23 V is 132.3 steps.
    assert "S 30 W A 01 A 84 A P" in record(bench, lambda: supply.set(volts="13.23V"))
    assert "nearest" in caplog.text


def test_a_script_runs(bench):
    Path("s.i2c").write_text("w2@0x4a 6 0x18\nsleep 0.001\nw1@0x4a 6 r1\n")
    assert bench.run("s.i2c") == [b"\x18"]


@pytest.mark.parametrize("wrong", [{"a": 1}, [1], b"x", 1.5, -1, 2**70, None, "", object()],
                         ids=lambda wrong: type(wrong).__name__)
def test_a_wrong_argument_gets_a_clear_error(bench, tv, wrong):
    def start_recording(path):
        with bench.record(path):
            pass

    always_wrong = [
        bench.device, bench.apply, bench.transfer, bench.run, start_recording,
        bench.sim.fit, bench.sim.remove, bench.sim.refuse, tv.set, tv.route, tv.get, tv.status,
        tv.values, tv.wait_for, tv.act, lambda value: bench.sim.set(tv, value),
        lambda value: tv.set(tv_video=value), bench.route, bench.set_pins, bench.sequence,
        bench.power_cycled,
    ]
    wrong_unless_empty = [
        bench.sim.inputs, muxbench.open, lambda value: muxbench.open("sim", author=value),
        lambda value: muxbench.open("sim", speed=value),
        lambda value: muxbench.open("sim", board=value),
        lambda value: bench.device("max4397", via=value),
        lambda value: bench.transfer("r1@0x4a", via=value),
    ]
    for call in always_wrong + (wrong_unless_empty if wrong else []):
        with pytest.raises(muxbench.InputError) as caught:
            call(wrong)
        assert caught.value.remedy and "version" not in str(caught.value)


def test_a_flag_or_a_time_is_not_a_string(tv):
    for action in (lambda: tv.status(clear="no"),
                   lambda: tv.wait_for(thermal="ok", timeout="1")):
        with pytest.raises(muxbench.InputError, match="cannot be"):
            action()
