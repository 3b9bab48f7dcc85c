"""Several programs on one holder, and what happens when one of them fails."""
import contextlib
import fcntl
import json
import os
import re
import signal
import socket
import stat
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import muxbench

SOCKETS = ".local/state/muxbench/sockets"
HELLO = {"call": "hello", "protocol": 1, "adapter": "sim", "author": "test"}
LAMP = """\
format: 1
id: lamp
address: 0x4a
write: register
fields:
  light: {register: 0, bits: %d, values: [dark, lit]}
"""
STARTS_ON_CH0 = """\
format: 2
id: mux
address: 0x70
write: block
channels: bus
registers:
  0: {power_on: 0x08}
matrix:
  channels: {kind: digital, inputs: {ch0: , ch1: , none: }}
fields:
  bus: {route: channels, register: 0, bits: "3:0", values: {none: 0, ch0: 8, ch1: 9}}
"""


def muxctl(*args, **options):
    return subprocess.run(["muxctl", *args], capture_output=True, text=True, timeout=60, **options)


def python(code):
    return subprocess.Popen([sys.executable, "-uc", f"import muxbench, os, time\n{code}"],
                            stdout=subprocess.PIPE, text=True)


def connect(*messages):
    client = socket.socket(socket.AF_UNIX)
    client.connect(f"{SOCKETS}/sim.sock")
    client.settimeout(60)
    client.sendall(b"".join(json.dumps(message).encode() + b"\n" for message in messages))
    return client


def sockets():
    return list(Path(SOCKETS).glob("*.sock"))


def test_muxctl_gives_the_same_results_as_alone(serve, home, monkeypatch):
    commands = [
        "set max4397 tv_video=enc en_tv_cvbs=on --log a.csv", "log a.csv --format wire",
        "get max4397", "--json get max4397", "matrix max4397", "status max4397", "scan",
        "set -n max4397 tv_video=vcr", "set max4397 tv_video=nothing", "set max4379 a=b",
        "set max4397@0x4b tv_video=enc", "--speed 400k set lv71081e sv1=enc_mix",
        "transfer w3@0x48 0x02 0x80 0x80", "--json transfer w1@0x4a 6 r1", "transfer r1@0x50",
        "devices add tv max4397", "devices", "preset save p.yaml tv", "reset tv",
        "preset diff p.yaml", "preset apply p.yaml", "resend", "get tv", "devices remove tv",
        "power-cycled", "get lv71081e",
        "set lv71081e sv1=mute", "sim power-cycle", "set lv71081e sv2=mute", "sim show",
        "preset save lv.yaml mm1519", "preset apply lv.yaml", "preset diff lv.yaml",
        "status ina226 --clear", "status ina226", "preset save sent.yaml mm1519",
    ]
    # Each run of muxctl alone finds a new rig, so only the simulator keeps its state in both.
    results = []
    for shared in False, True:
        folder = home / str(shared)
        folder.mkdir()
        monkeypatch.setenv("XDG_STATE_HOME", str(folder / "state"))
        if shared:
            serve("sim")
        runs = [muxctl("-a", "sim", *command.split(), cwd=folder) for command in commands]
        results.append([
            (run.args, run.returncode,
             re.sub(r'"time_ns":\d+', "", run.stdout + run.stderr).replace(f"{folder}/", ""))
            for run in runs])
    assert {status for _, status, _ in results[0]} == {0, 1, 2, 3}
    for alone, shared in zip(*results):
        assert shared == alone


@pytest.mark.parametrize("command, result", [
    ("set left d=s2", "d=s2 #"),
    ("get left", "d=none #"),
    ("transfer r1@0x4c --via sw:ch2", "0x00\n"),
    ("scan --via sw:ch2", "named left"),
])
def test_a_switch_that_lost_power_is_selected_again(command, result, serve):
    serve("sim")
    for step in ("devices add sw pca9548a", "devices add left adg728 --via sw:ch2",
                 "set left d=s1", "sim power-cycle", command):
        done = muxctl("-a", "sim", *step.split())
        assert done.returncode == 0, done.stderr
    assert result in done.stdout


def test_an_absent_chip_behind_a_switch_is_tried_once(bench):
    left = bench.device("adg728", via="pca9548a:ch2")
    left.set(d="s1")
    bench.sim.remove(left)
    with bench.record("bus.csv"), pytest.raises(muxbench.BusError, match="No answer"):
        left.set(d="s2")
    assert muxctl("log", "bus.csv", "--format", "wire").stdout.count("S 4c R N") == 1


def test_a_switch_that_starts_with_a_channel_on_never_leads_to_the_twin(bench, home):
    (home / "mux.yaml").write_text(STARTS_ON_CH0)
    for step in ("sw mux.yaml", "zero adg728 --via sw:ch0", "one adg728 --via sw:ch1"):
        assert muxctl("-a", "sim", "devices", "add", *step.split()).returncode == 0
    zero, one = bench.device("zero"), bench.device("one")
    one.set(d="s1")
    bench.sim.power_cycle()
    one.set(d="s2")
    assert (zero.get()["d"], one.get()["d"]) == ("none", "s2")


def test_any_spelling_finds_the_holder(serve, home, monkeypatch):
    serve("sim")
    serve("ftdi")
    monkeypatch.setenv("RIG_OUT", str(home / "nowhere"))
    assert muxctl("set", "max4397", "tv_video=enc").returncode == 0
    assert "S 4a W A 06 A 18 A P" in (home / "wire.txt").read_text()
    second = muxctl("-a", "ftdi:RIG00001", "serve")
    assert second.returncode == 1 and "already" in second.stderr
    monkeypatch.setenv("PATH", "")
    for spelling in "ftdi", "ftdi:RIG00001":
        with muxbench.open(spelling) as bench:
            assert bench.device("max4397").get()["tv_video"] == "enc"


def test_doctor_and_listen_go_through_the_holder(serve, wait_until):
    alone = muxctl("doctor")
    holder = serve("ftdi")
    shared = muxctl("doctor")
    assert shared.returncode == alone.returncode
    measured = re.compile(r"(?m)^\w+ +(Round trip|Clock|Listening|Commands) .*(\n .*)?")
    assert measured.sub(r"\1", shared.stdout) == measured.sub(r"\1", alone.stdout)
    for victim, status in ("listener", 0), ("holder", 1):
        with subprocess.Popen(["muxctl", "listen"]) as listener:
            wait_until(lambda: "listening" in muxctl("scan").stderr)
            (listener if victim == "listener" else holder).send_signal(signal.SIGINT)
            assert listener.wait(30) == status
        assert muxctl("scan").returncode == 0


def test_the_holder_uses_the_clients_description_as_it_is_now(serve, home):
    serve("ftdi")
    for bit, byte in (0, "01"), (1, "02"):
        (home / "lamp.yaml").write_text(LAMP % bit)
        assert muxctl("reset", "./lamp.yaml").returncode == 0
        assert muxctl("set", "./lamp.yaml", "light=lit").returncode == 0
        assert (home / "wire.txt").read_text().endswith(f"S 4a W A 00 A {byte} A P\n")
    with muxbench.open() as bench:
        assert bench.device("lamp.yaml").get() == {"light": "lit"}
    assert muxctl("get", "lamp").returncode == 2


def test_the_holder_finds_a_description_that_is_newer_than_itself(serve, home):
    serve("sim")
    assert muxctl("-a", "sim", "get", "lamp").returncode == 2
    (home / ".local/share/muxbench/chips").mkdir(parents=True)
    (home / ".local/share/muxbench/chips/lamp.yaml").write_text(LAMP % 0)
    assert muxctl("-a", "sim", "set", "lamp", "light=lit").returncode == 0


def test_a_description_that_replaces_a_shipped_one_counts_at_once(serve, home):
    serve("ftdi")
    assert muxctl("get", "max4397").returncode == 0
    own = home / ".local/share/muxbench/chips/max4397.yaml"
    own.parent.mkdir(parents=True)
    own.write_text(LAMP.replace("lamp", "max4397") % 7)
    assert muxctl("set", "max4397", "light=lit").returncode == 0
    with muxbench.open() as bench:
        assert bench.device("max4397").get() == {"light": "lit"}
    own.unlink()
    assert muxctl("set", "max4397", "tv_video=enc").returncode == 0


def test_only_the_user_can_reach_it_even_on_a_long_path(home, monkeypatch):
    state = home / ("long" * 40)
    (state / "muxbench/sockets").mkdir(parents=True, mode=0o777)
    monkeypatch.setenv("XDG_STATE_HOME", str(state))
    with muxbench.open("sim"):
        for path in state / "muxbench/sockets", state / "muxbench/sockets/sim.sock":
            assert stat.S_IMODE(path.stat().st_mode) & 0o077 == 0
        assert "already" in muxctl("-a", "sim", "serve").stderr


def test_a_holder_on_another_machine_with_the_same_home_blocks_nothing(wait_until):
    # From here, such a holder is a lock that is taken and a socket that refuses to connect.
    Path(SOCKETS).mkdir(parents=True)
    with open(f"{SOCKETS}/sim.lock", "w") as lock, socket.socket(socket.AF_UNIX) as other:
        fcntl.flock(lock, fcntl.LOCK_EX)
        other.bind(f"{SOCKETS}/sim.sock")
        with muxbench.open("sim") as bench:
            assert "already" in muxctl("-a", "sim", "serve").stderr
            assert muxctl("-a", "sim", "set", "max4397", "tv_video=enc").returncode == 0
            assert bench.device("max4397").get()["tv_video"] == "enc"
        wait_until(lambda: len(sockets()) == 1)
        assert Path(SOCKETS, "sim.sock").is_socket()


def test_a_holder_that_has_only_the_plain_name_is_found(serve):
    serve("sim")
    plain = Path(SOCKETS, "sim.sock")
    own = plain.resolve()
    own.replace(plain)
    own.with_suffix(".lock").unlink()
    assert "already" in muxctl("-a", "sim", "serve").stderr
    with muxbench.open("sim") as bench:
        assert bench.device("max4397").status()["thermal"] == "ok"


def test_a_holder_that_python_starts_ends_with_its_last_client(wait_until):
    with python("b = muxbench.open('sim'); print(); time.sleep(60)") as starter:
        starter.stdout.readline()
        with muxbench.open("sim") as bench:
            starter.kill()
            starter.wait()
            bench.device("max4397").set(tv_video="enc")
    wait_until(lambda: not sockets())
    with python("muxbench.open('sim'); os.kill(os.getpid(), 9)") as killed:
        assert killed.wait() == -signal.SIGKILL
    wait_until(lambda: not sockets())


def test_scripts_may_start_together(wait_until):
    scripts = [python("muxbench.open('sim').device('max4397').set(tv_video='enc')")
               for _ in range(4)]
    for script in scripts:
        with script:
            assert script.wait() == 0
    wait_until(lambda: not sockets())


def test_a_dead_holder_gives_an_error_and_blocks_nothing(serve):
    holder = serve("sim")
    with muxbench.open("sim") as bench:
        tv = bench.device("max4397")
        holder.kill()
        holder.wait()
        for _ in range(2):
            with pytest.raises(muxbench.GoneError, match="has gone"):
                tv.set(tv_video="enc")
    assert sockets()
    assert muxctl("-a", "sim", "set", "max4397", "tv_video=enc").returncode == 0
    with muxbench.open("sim") as bench:
        assert bench.device("max4397").get()["tv_video"] == "enc"


@pytest.mark.parametrize("victim, how, status", [("client", signal.SIGINT, -signal.SIGINT),
                                                 ("client", signal.SIGKILL, -signal.SIGKILL),
                                                 ("holder", signal.SIGKILL, 1)])
def test_a_script_that_is_cut_short(victim, how, status, serve, home):
    holder = serve("ftdi")
    (home / "s.i2c").write_text("w1@0x4a 0 r1\n" + "sleep 0.2\nw2@0x4a 6 0x18\n" * 3000)
    with subprocess.Popen(["muxctl", "run", "s.i2c"], stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True) as client:
        assert client.stdout.readline() == "0x47\n"
        (client if victim == "client" else holder).send_signal(how)
        assert client.wait(30) == status
        assert victim == "client" or "has gone" in client.stderr.read()
    assert muxctl("get", "max4397").returncode == 0


def test_an_unplug_ends_the_holder(serve, home):
    holder = serve("ftdi")
    with muxbench.open() as bench:
        tv = bench.device("max4397")
        (home / "unplugged").touch()
        with pytest.raises(muxbench.GoneError, match="unplugged"):
            tv.set(tv_video="enc")
    assert holder.wait(30) == 1


def test_changes_are_not_interleaved(home):
    def switch(name, inputs):
        with muxbench.open("sim", author=name) as bench:
            tv = bench.device("max4397")
            for n in range(20):
                tv.set(tv_video=inputs[n % 2], vcr_video=inputs[n % 2])

    with muxbench.open("sim") as bench, bench.record("log.csv"):
        threads = [threading.Thread(target=switch, args=args)
                   for args in [("one", ["enc", "mute"]), ("two", ["mute", "enc"])]]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    writes = re.findall(r"S 4a W A (0[68]) A \w\w A P", (home / "log.csv").read_text())
    assert len(writes) >= 40 and writes == writes[:2] * (len(writes) // 2)


@pytest.mark.parametrize("line, cause", [
    (b"\xff\x00 nonsense", "not a JSON object"),
    (b'{"a":' + b"[" * 100000, "not a JSON object"),
    (b'{"call":"\\ud800\\u0041"}', "not a JSON object"),
    (b'{"call":"' + b"x" * (9 << 20), "over 8 MiB"),
    (b'{"call":"fly"}', "missing or wrong"),
    (b'{"call":"apply","changes":[1]}', "missing or wrong"),
    (b'{"call":"read"}', ""),
    (b'{"call":"send","batch":[{"messages":[]}]}', ""),
    (b'{"call":"send","batch":[{"messages":[{"address":300,"data":""}]}]}', "missing or wrong"),
], ids=range(9))
def test_nonsense_is_refused_and_harms_nobody(line, cause, serve):
    serve("sim")
    with muxbench.open("sim") as bench, connect(HELLO) as client, client.makefile("rb") as replies:
        assert "error" not in json.loads(replies.readline())
        with contextlib.suppress(ConnectionError):
            client.sendall(line + b"\n")
        assert cause in json.loads(replies.readline())["error"]["message"]
        bench.device("max4397").set(tv_video="enc")


def test_another_protocol_is_refused(serve):
    serve("sim")
    with connect({**HELLO, "protocol": 99}) as client, client.makefile("rb") as replies:
        assert "protocol 1, not 99" in json.loads(replies.readline())["error"]["message"]


def test_stalled_clients_keep_nobody_waiting(serve):
    serve("sim")
    deaf = {**HELLO, "hears_all": True, "entry": True}
    with connect(), connect(deaf) as client, muxbench.open("sim") as bench:
        client.sendall(b'{"call":')
        for _ in range(40):
            bench.mark("x" * 50000)
        assert bench.device("max4397").status()["thermal"] == "ok"


def test_ctrl_c_in_python_cancels_the_call(serve):
    serve("sim")
    long_call = [{"messages": [{"address": 0x4a, "data": ""}], "wait_us": 3000_000_000}]
    with muxbench.open("sim") as bench:
        timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            bench._call("send", batch=long_call, changes=[])
        assert bench.transfer("w1@0x4a 0 r1") == b"\x47"
