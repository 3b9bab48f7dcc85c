"""The package's calls. Expected bytes are from the MAX4397's datasheet."""
import pickle
import subprocess
import threading

import pytest

import muxbench


def muxctl(*args):
    return subprocess.run(["muxctl", "-a", "sim", *args], check=True, capture_output=True,
                          text=True).stdout


def test_a_change_reaches_the_wire(home):
    with muxbench.open("ftdi", speed="400k") as bench:
        assert not (home / "wire.txt").exists() or not (home / "wire.txt").read_text()
        bench.device("max4397").set(tv_video="enc")
        assert bench.transfer("w1@0x4a 0x0e r1") == b"\xc0"
        assert bench.scan() == [0x48, 0x4a]
    wire = (home / "wire.txt").read_text()
    assert "S 4a W A 06 A 18 A P" in wire


def test_values_carry_their_source(bench, tv):
    assert {"enc", "vcr", "mute"} < set(tv.values("tv_video"))
    assert "shutdown" in tv.values("thermal")
    tv.set(tv_video="Encoder", en_tv_cvbs=True, tv_mute=False, tv_volume="-10 dB")
    fields = tv.get()
    assert (fields["tv_video"], fields["en_tv_cvbs"], fields["tv_mute"]) == ("enc", "on", "off")
    assert (fields["tv_video"].source, fields["tv_video"].certainty) == ("read", "documented")
    assert (fields["tv_video"].label, fields["tv_volume"].amount) == ("Encoder", -10)
    assert list(tv.get("tv_mute")) == ["tv_mute"]
    assert pickle.loads(pickle.dumps(fields))["tv_video"].source == "read"

    blind = bench.device("mm1630")
    assert blind.get()["out1"].source == "assumed"
    blind.set(out1="v2")
    assert blind.get()["out1"].source == "sent"


def test_route_also_turns_the_output_on(tv):
    tv.set(tv_video="vcr")
    assert tv.get()["en_tv_cvbs"] == "off"
    tv.route(tv_video="enc")
    assert tv.get()["en_tv_cvbs"] == "on"


def test_bad_input_sends_nothing(home):
    with muxbench.open("ftdi") as bench:
        tv = bench.device("max4397")
        for action, cause in [(lambda: tv.set(tv_video="enc", tv_vido="enc"), "tv_vido"),
                              (lambda: tv.set(tv_video=None), "None"),
                              (lambda: tv.set(tv_video="a\0b"), "NUL"),
                              (lambda: tv.values("nothing"), "nothing"),
                              (lambda: tv.wait_for(thermal="hot"), "hot"),
                              (lambda: bench.device("max4379"), "max4379"),
                              (lambda: bench.apply("nothing.yaml"), "nothing.yaml"),
                              (lambda: bench.transfer("w2@0x4a 1"), "needs 2 bytes"),
                              (lambda: bench.mark("x" * (9 << 20)), "8 MiB"),
                              (lambda: bench.sim.power_cycle(), "not the simulator")]:
            with pytest.raises(muxbench.InputError, match=cause) as caught:
                action()
            assert caught.value.remedy and "\n" not in caught.value.cause
    assert (home / "wire.txt").read_text() == ""
    with pytest.raises(muxbench.InputError, match="closed"):
        tv.get()


def test_opening_fails_clearly(monkeypatch):
    with pytest.raises(muxbench.InputError, match="not a speed"):
        muxbench.open("sim", speed="quick")
    with pytest.raises(muxbench.InputError, match="not an adapter"):
        muxbench.open("usb")
    monkeypatch.setenv("RIG_FAULT", "absent")
    with pytest.raises(muxbench.AdapterError, match="No FTDI adapter"):
        muxbench.open()
    monkeypatch.setenv("PATH", "")
    with pytest.raises(muxbench.AdapterError, match="on PATH"):
        muxbench.open("sim")


def test_a_refused_byte_is_no_success(bench, tv):
    bench.sim.refuse()
    with pytest.raises(muxbench.BusError) as caught:
        tv.set(tv_video="enc")
    assert caught.value.code == "refused"
    assert tv.get()["tv_video"] == "mute"


def test_waiting_for_a_status(bench, tv):
    with pytest.raises(TimeoutError, match="it has thermal=ok"):
        tv.wait_for(thermal="shutdown", timeout=0.05)
    heater = threading.Timer(0.05, lambda: bench.sim.set(tv, thermal="shutdown"))
    heater.start()
    assert tv.wait_for(thermal="Shutdown", timeout=30)["thermal"].alarm
    heater.join()
    assert bench.sim.inputs(tv)["thermal"] == tv.status()["thermal"] == "shutdown"
    bench.sim.reset()
    assert tv.status()["thermal"] == "ok"


def test_a_power_cycle(bench, tv):
    tv.set(tv_video="enc")
    bench.sim.power_cycle()
    assert tv.get()["tv_video"] == "mute"
    tv.resend()
    assert tv.get()["tv_video"] == "enc"
    tv.reset()
    assert tv.get()["tv_video"] == "mute"


def test_a_log_has_all_programs_rows(bench, tv, home):
    with bench.record("log.csv"):
        tv.set(tv_video="enc")
        bench.mark('a "note" \U0001f4fa')
        bench.mark(1.25e-3)
        muxctl("set", "max4397", "tv_video=vcr")
    bench.mark("too late")
    text = muxctl("log", "log.csv")
    assert "0.00125" in text
    assert '"note" \U0001f4fa' in text and "Encoder → VCR" in text and "too late" not in text
    with pytest.raises(muxbench.FileError), bench.record("log.csv"):
        pass


def test_prohibited_raw_bytes_get_a_warning(bench, caplog):
    bench.transfer("w3@0x48 0x02 0x80 0x80")
    assert "prohibited" in caplog.text


def test_files_are_found_in_the_scripts_folder(serve, home):
    serve("sim")
    muxctl("set", "max4397", "tv_video=vcr")
    muxctl("preset", "save", "golden.yaml", "max4397")
    muxctl("devices", "add", "telly", "max4397")
    with muxbench.open("sim") as bench:
        tv = bench.device("telly")
        assert "telly" in [device.name for device in bench.devices()]
        tv.reset()
        bench.apply("golden.yaml")
        assert tv.get()["tv_video"] == "vcr"


def test_devices_behind_a_switch(bench):
    switch = bench.device("pca9548a")
    left, right = (bench.device("mm1630@0x49", via=f"pca9548a:ch{n}") for n in (1, 2))
    left.set(out1="v2")
    right.set(out1="v3")
    assert (left.path, left.get()["out1"], right.get()["out1"]) == ("0x70:ch1:0x49", "v2", "v3")
    switch.set(bus=["ch4", "ch5"])
    switch.set("bus-=ch4")
    assert switch.get()["bus"] == "ch5"
    switch.set(bus=[])
    assert switch.get()["bus"] == "none"


def test_plain_registers_are_read_only_where_asked():
    with muxbench.open("ftdi") as bench:
        device = bench.device("registers@0x4a")
        with pytest.raises(muxbench.InputError):
            device.get()
        assert device.get("0x00", "0x01") == {"0x00": "0x47", "0x01": "0x0f"}


def test_a_list_of_register_writes(home):
    (home / "list.h").write_text("row list[] = { { 0x10, 0x2a } };\n")
    muxctl("sim", "fit", "registers@0x21")
    with muxbench.open("sim") as bench:
        with pytest.raises(muxbench.InputError, match="exactly one chip"):
            bench.run(home / "list.h")
        bench.run(home / "list.h", chip="registers@0x21")
        assert bench.transfer("w1@0x21 0x10 r1") == b"\x2a"
