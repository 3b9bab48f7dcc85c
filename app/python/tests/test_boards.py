"""Boards, routes, pins and sequences, on the rig."""
import json
import subprocess

import pytest

import muxbench

BOARD = """\
format: 1
board: Small rack
speed: 400k
devices:
  tv: {chip: max4397, address: 0x4a}
  main: {chip: mm1630, address: 0x49}
inputs:
  camera: {to: main.v1}
  player: {to: main.v2}
outputs:
  monitor: {from: main.out1}
  screen: {from: tv.tv_video}
  spare: {from: main.out3}
links:
  - {from: main.out3, to: tv.video.enc}
pins:
  power: {pin: D5, powers: [main]}
  alert: {pin: C5, input: true, active: low, alarm: true}
sequences:
  start:
    - set: power=on
    - route: monitor=player
"""


@pytest.fixture(autouse=True)
def board(home, monkeypatch):
    monkeypatch.setenv("RIG_TARGETS", "4a:regfixed:470f000000001f20070000000000c0,49:wo")
    (home / "rack.yaml").write_text(BOARD)
    (home / "other.yaml").write_text("format: 1\nboard: Other\n"
                                     "devices: {only: {chip: max4397, address: 0x4a}}\n")
    return home / "rack.yaml"


@pytest.fixture
def rack(board):
    with muxbench.open(board=board) as bench:
        yield bench


def edges(home):
    return ["=".join(line.split("\t")[1:]) for line in (home / "pins.txt").read_text().splitlines()]


def names(bench):
    return sorted(device.name for device in bench.devices())


def test_opening_writes_nothing(rack, home):
    assert names(rack) == ["main", "tv"]
    assert (home / "trace.txt").read_text() == ""
    assert not (home / "pins.txt").exists()


def test_a_route_goes_through_two_chips(rack):
    rack.route(screen="camera", monitor="player")
    routes = rack.routes()
    assert routes == {"monitor": "player", "screen": "camera", "spare": "camera"}
    assert (routes["screen"].inputs, routes["screen"].source) == (["camera"], "sent")
    assert rack.device("tv").get("tv_video") == {"tv_video": "enc"}
    rack.route(monitor=None)
    assert rack.routes()["monitor"] == "none"


def test_a_route_that_disturbs_needs_force(rack):
    rack.route("screen=camera")
    with pytest.raises(muxbench.InputError, match="screen"):
        rack.route(spare="player")
    rack.route(spare="player", force=True)
    assert rack.routes()["screen"] == "player"


def test_pins_are_set_and_read(rack, home):
    (home / "inputs").write_text("C5=low")
    rack.set_pins(power=False)
    with pytest.raises(muxbench.InputError, match="power"):
        rack.device("main").set(out1="v1")
    rack.set_pins("power=on")
    pins = rack.pins()
    assert pins == {"power": "on", "alert": "on"}
    assert (pins["alert"].level, pins["alert"].source, pins["alert"].alarm) == ("low", "read", True)
    rack.release_pins()
    assert edges(home) == ["D5=low", "D5=high", "D5=input"]


def test_pins_outlast_the_bench_with_a_warning(home, caplog):
    with muxbench.open() as bench:
        bench.set_pins(C6="low")
    assert "pin --release" in caplog.text
    caplog.clear()
    with muxbench.open() as bench:
        assert bench.pins()["C6"] == "low"
        assert edges(home) == ["C6=low"]
        bench.set_pins(C6="input")
    assert caplog.text == ""


def test_a_sequence_runs(rack, home):
    with pytest.raises(muxbench.InputError, match="start"):
        rack.sequence("strat")
    rack.sequence("start")
    assert edges(home) == ["D5=high"]
    assert rack.routes()["monitor"] == "player"


def test_only_our_own_holders_board_is_replaced(board):
    with muxbench.open(board=board) as bench:
        with pytest.raises(muxbench.InputError, match="another board"):
            muxbench.open(board="other.yaml")
        assert names(bench) == ["main", "tv"]
    with muxbench.open(board="other.yaml") as bench:
        assert names(bench) == ["only"]
    with muxbench.open() as bench:
        assert names(bench) == ["only"]
        bench.close_board()
        assert "only" not in names(bench)


def test_the_variable_names_the_board(monkeypatch):
    monkeypatch.setenv("MUXBENCH_BOARD", "missing.yaml")
    with pytest.raises(muxbench.InputError, match=r"missing\.yaml"):
        muxbench.open()
    with muxbench.open(board="other.yaml") as bench:
        assert names(bench) == ["only"]


def test_power_cycled_takes_devices(rack):
    rack.route(monitor="camera")
    rack.power_cycled("tv")
    assert rack.routes()["monitor"] == "camera"
    rack.power_cycled(rack.device("main"))
    assert rack.routes()["monitor"] == "none"


def test_the_speed_is_the_boards_unless_it_is_given(board, home):
    board.write_text("format: 1\nboard: Fast\nspeed: 400k\n"
                     "devices: {tv: {chip: max4397, address: 0x4a}}\n")
    periods = []
    for options in ({}, {"stretch": True}, {"speed": "100k"}):
        with muxbench.open(board=board, **options) as bench:
            bench.device("tv").status()
        periods.append(json.loads((home / "report.json").read_text())["least_ns"]["period"])
    assert periods[0] < 3000 and periods[1] < 3000 and periods[2] >= 10000


def test_stretch_reaches_a_holder_with_the_default_speed(serve, monkeypatch):
    monkeypatch.setenv("RIG_FAULT", "stretch=300")
    serve("ftdi")
    subprocess.run(["muxctl", "--stretch", "transfer", "w1@0x4a", "0", "r1"], check=True)


def test_chips_that_cannot_share_a_voltage_get_a_warning(tmp_path, caplog):
    board = tmp_path / "mixed.yaml"
    board.write_text("format: 1\nboard: Mixed\ndevices:\n"
                     "  video: {chip: mm1519, address: 0x4b}\n"
                     "  codec: {chip: sgtl5000, address: 0x0a}\n")
    with muxbench.open("sim", board=board):
        assert caplog.text.count("No pull-up voltage suits all chips") == 1
