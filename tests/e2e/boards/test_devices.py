"""The list of devices, and devices behind bus switches."""
import subprocess

import harness
from chip_case import ChipCase, values

BOARD = "48:status:00,49:status:00,70:status:00,71:status:00," + harness.MAX4397


class DeviceCase(ChipCase):
    def board(self, command, **options):
        return self.ftdi(command, **{"targets": BOARD} | options)

    def names(self):
        return [line.split()[0] for line in self.board("devices").stdout.splitlines()
                if line[:1].isalpha()]

    def addressed(self):
        """Each write on the wire, as its address and bytes."""
        return [" ".join(line.split()[1:2] + line.split()[4:-1:2]) for line in self.writes()]


class List(DeviceCase):
    def test_a_name_serves_wherever_a_chip_does(self):
        self.board("devices add cam mm1630@0x49")
        self.assertEqual(self.wire(), [])
        self.board("set cam out1=v2")
        self.assertEqual(self.addressed(), ["49 02 00 00 00"])
        for command in ("get cam", "matrix cam", "status cam", "describe cam", "decode cam 2 0 0 0",
                        "reset cam", "resend cam", "preset save a.yaml cam",
                        "transfer r5@0x49 --chip cam --log a.csv", "log a.csv --chip cam"):
            self.board(command)
        self.assertEqual(self.board("encode cam out1=v1").stdout, "w4@0x49 0x01 0x00 0x00 0x00\n")
        self.board("set mm1630 out1=v3")
        self.assertEqual(self.addressed(), ["49 03 00 00 00"])

    def test_the_simulator_shows_each_register_at_its_width(self):
        self.sim("sim fit ina226@0x40")
        self.assertIn("ina226@0x40 # holds 4127 0000 ", self.sim("sim show").stdout)

    def test_each_adapter_has_its_own(self):
        self.board("devices add tv max4397")
        self.assertIn('no chip "tv"', self.sim("get tv", status=2).stderr)

    def test_bad_names_and_taken_places(self):
        self.board("devices add tv max4397")
        for command, cause in (("add 9tv mm1630", "cannot be a device's name"),
                               ("add mm1519 mm1630", "id of another chip"),
                               ("add TV mm1630", "already the name"),
                               ("add other max4397", "on the list already"),
                               ("add other mm1519", "devices remove tv"),
                               ("remove mm1630", "not on the device list"),
                               ("remove vt", "No device has that name either. Did you mean tv?"),
                               ("label tv nothing=x", "no input or route")):
            self.assertIn(cause, self.board("devices " + command, status=2).stderr)
        self.assertEqual(self.names(), ["tv"])
        self.board("devices add scart tv")
        self.assertEqual(self.names(), ["scart"])
        self.board("devices add other mm1519 --replace")
        self.assertEqual(self.names(), ["other"])

    def test_labels_reach_the_log_and_presets_and_outlive_a_removal(self):
        self.board("devices add cam mm1630")
        self.board("devices label cam v2=Door out1=Wall")
        self.board("set cam out1=v2 --log a.csv")
        self.assertIn("Wall: Door", (self.home / "a.csv").read_text())
        self.board("preset apply mm1630-tuner")
        self.assertIn("Door", self.board("preset save - cam").stdout)
        self.board("devices remove cam")
        self.assertEqual(self.names(), [])
        self.board("devices add again mm1630")
        self.assertIn("v2 is Door", self.board("devices").stdout)

    def test_a_device_whose_description_has_gone_can_be_removed(self):
        description = self.home / "own.yaml"
        description.write_text("format: 2\nid: own\naddress: 0x49\nwrite: register\n"
                               "fields: {a: {register: 0, bits: 0}}\n")
        self.board("devices add mine ./own.yaml")
        self.board("set mine a=on")
        description.unlink()
        self.assertRegex(self.board("devices").stderr, "own.yaml.*devices remove registers@0x49")
        self.board("devices remove registers@0x49")
        self.assertNotIn("left out", self.board("devices").stderr)

    def test_programs_at_once_lose_no_device(self):
        children = [subprocess.Popen([harness.BUILD / "muxctl", "-a", "sim", "devices", "add",
                                      f"sw{n}", f"pca9548a@0x7{n}"], env=self.env())
                    for n in range(8)]
        self.assertEqual([child.wait() for child in children], [0] * 8)
        names = [device["name"] for device in self.json("devices")["devices"]]
        self.assertEqual(names[-8:], [f"sw{n}" for n in range(8)])

    def test_a_damaged_list_is_told_of_and_kept(self):
        self.board("devices add tv max4397")
        [path] = self.home.glob("state/**/devices.ini")
        path.write_text(path.read_text() + "junk\n")
        self.assertIn("damaged", self.board("devices add cam mm1630").stderr)
        self.assertEqual(self.names(), ["cam", "tv"])
        self.assertIn("junk", path.with_suffix(".ini.damaged").read_text())


class BehindSwitches(DeviceCase):
    def twins(self, run, second="sw:ch3"):
        run("devices add sw pca9548a")
        run("devices add left mm1630@0x49 --via sw:ch2")
        run("devices add right mm1630@0x49 --via " + second)

    def held(self):
        return {device["path"]: bytes(device["bytes"]).hex(" ")
                for device in self.json("sim show")["devices"] if device["path"][:3] == "0x7"}

    def test_the_channel_is_selected_first_and_once(self):
        self.board("set max4397 tv_video=enc tv_gb=enc en_rf=on --via pca9548a@0x70:ch2")
        self.assertEqual(self.wire()[0], "S 70 W A 04 A P")
        self.assertEqual(sum(" 70 " in line for line in self.wire()), 1)
        self.board("transfer w1@0x4a 0x0e r1 --via 0x70:ch5")
        self.assertEqual(self.wire(), ["S 70 W A 20 A P", "S 4a W A 0e A Sr 4a R A c0 N P"])

    def test_nothing_follows_a_selection_that_failed(self):
        self.twins(self.board)
        for command in ("set left out1=v2", "status left", "transfer w1@0x49 1 --via sw:ch2",
                        "scan --via sw:ch2"):
            self.assertIn("0x70", self.board(command, targets="49:status:00", status=1).stderr)
            self.assertEqual([line for line in self.wire() if not line.startswith("S 70 ")], [])
        self.assertIn("assumed", self.board("get left out1").stdout)

    def test_twins_keep_their_own_state_status_and_labels(self):
        self.twins(self.sim)
        self.sim("set left out1=v2")
        self.sim("set right out2=v3")
        self.sim("devices label left v2=Door")
        self.assertEqual(self.held(), {"0x70": "08", "0x70:ch2:0x49": "02 00 00 00",
                                       "0x70:ch3:0x49": "00 03 00 00"})
        self.assertEqual([values(self.sim(f"get {name} out1").stdout)["out1"]
                          for name in ("left", "right")], ["v2", "mute"])
        self.assertEqual(self.json("matrix right")["labels"], {})
        self.sim("sim set right s1_plug=connected")
        self.assertNotEqual(self.json("status left")["bytes"], self.json("status right")["bytes"])

    def test_twins_are_never_joined(self):
        self.twins(self.board)
        self.assertIn("left and right", self.board("set sw bus=ch2,ch3", status=2).stderr)
        self.assertEqual(self.writes(), [])
        self.assertIn("so both would answer",
                      self.board("set mm1630@0x49 out1=v1", status=2).stderr)
        self.assertIn("behind the bus switch", self.board("devices remove sw", status=2).stderr)

    def test_a_twin_behind_another_switch_is_cut_off_first(self):
        self.twins(self.board, second="pca9548a@0x71:ch0")
        self.board("set left out1=v2")
        self.assertEqual(self.addressed(), ["71 00", "70 04", "49 02 00 00 00"])
        self.board("set right out1=v3")
        self.assertEqual(self.addressed(), ["70 00", "71 01", "49 03 00 00 00"])

    def test_the_users_own_selection_cuts_off_such_a_twin_too(self):
        self.twins(self.sim, second="pca9548a@0x71:ch0")
        self.sim("set right out1=v3")
        self.sim("set sw bus+=ch2")
        self.assertEqual((self.held()["0x70"], self.held()["0x71"]), ("04", "00"))

    def test_a_switch_with_devices_behind_it_is_not_replaced_in_passing(self):
        self.board("set mm1630 out1=v2 --via pca9548a:ch7")
        for command in ("set pca9544a bus=ch1", "set registers@0x70 1=1"):
            self.assertIn("behind the bus switch", self.board(command, status=2).stderr)
            self.assertEqual(self.wire(), [])

    def test_off_is_no_channel(self):
        self.assertIn("not a channel",
                      self.board("devices add cam mm1630 --via pca9544a:none", status=2).stderr)
        self.board("scan pca9544a")
        self.assertEqual(sum(line.startswith("S 08 ") for line in self.wire()), 5)

    def test_switches_nest(self):
        self.board("devices add inner pca9544a@0x71 --via pca9548a:ch7")
        self.board("set mm1630 out1=v2 --via inner:ch1")
        self.assertEqual(self.addressed(), ["70 80", "71 05", "48 02 00 00 00"])
        self.assertEqual(self.names(), ["pca9548a@0x70", "inner", "mm1630@0x70:ch7:0x71:ch1:0x48"])

    def test_a_scan_walks_the_channels_and_puts_the_switch_back(self):
        self.twins(self.sim)
        self.sim("set sw bus=ch3,ch6")
        self.assertEqual([(found["path"], found["device"])
                          for found in self.json("scan sw")["devices"]][-3:],
                         [("0x70", "sw"), ("0x70:ch2:0x49", "left"), ("0x70:ch3:0x49", "right")])
        self.assertEqual(self.held()["0x70"], "48")

    def test_a_scan_gives_a_listed_device_its_own_path(self):
        self.sim("devices add inner pca9544a@0x71 --via pca9548a:ch7")
        self.sim("set adg728 d=s1 --via inner:ch1")
        for command in ("scan", "scan pca9548a", "scan inner", "scan --via inner:ch1"):
            self.assertEqual({found["path"] for found in self.json(command)["devices"]},
                             {"0x48", "0x49", "0x4a", "0x4b", "0x70", "0x70:ch7:0x71",
                              "0x70:ch7:0x71:ch1:0x4c"}, command)

    def test_raw_writes_follow_the_switch(self):
        self.twins(self.sim)
        self.sim("run -", stdin="w1@0x70 4\nw4@0x49 1 0 0 0\nw1@0x70 8\nw4@0x49 2 0 0 0\n")
        self.assertEqual([values(self.sim(f"get {name} out1").stdout)["out1"]
                          for name in ("left", "right")], ["v1", "v2"])

    def test_a_raw_write_may_have_reached_a_chip_that_is_named_later(self):
        self.board("run -", stdin="w1@0x70 4\nw4@0x49 1 0 0 0\n")
        self.assertEqual(values(self.board("get mm1630@0x49 out1 --via pca9548a:ch2").stdout),
                         {"out1": "unknown"})

    def test_resend_reaches_both_after_a_power_cycle(self):
        self.twins(self.sim)
        self.sim("set left out1=v2")
        self.sim("set right out2=v3")
        before = self.held()
        self.sim("sim power-cycle")
        self.sim("resend")
        self.assertEqual(self.held(), before)


if __name__ == "__main__":
    harness.main()
