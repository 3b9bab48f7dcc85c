"""Stored state of each format, opened by this release."""
import json
import shutil

import harness
from chip_case import ChipCase, values

TARGETS = "48:wo,49:status:00,4b:status:00," + harness.MAX4397


class Format1(ChipCase):
    def setUp(self):
        super().setUp()
        state = self.home / "state/muxbench"
        shutil.copytree(harness.ROOT / "tests/samples/format-1/state", state)
        # Not every system can check out a name with a colon in it.
        (state / "remembered/rig").rename(state / "remembered/ftdi:RIG00001")

    def board(self, command, **options):
        return self.ftdi(command, targets=TARGETS, **options)

    def test_what_was_written_is_listed_with_its_labels(self):
        devices = json.loads(self.board("--json devices").stdout)["devices"]
        self.assertEqual({device["path"]: device["labels"] for device in devices}, {
            "0x48": {}, "0x4a": {}, "0x49": {"v1": "Camera", "out1": "Main screen"}})
        self.board("devices label mm1630@0x49 v2=DVD")
        self.assertEqual(json.loads(self.board("--json matrix mm1630@0x49").stdout)["labels"],
                         {"v1": "Camera", "v2": "DVD", "out1": "Main screen"})

    def test_a_change_keeps_the_earlier_routes(self):
        self.board("set mm1630@0x49 out2=v3")
        self.assertEqual(self.sent(), ["02 03 20 00"])

    def test_resend_restores_every_chip(self):
        self.board("resend")
        self.assertLessEqual({"01 01 52 e2 88 80 51 ff 3f", "02 00 20 00", "06 18", "0d 04"},
                             set(self.sent()))

    def test_an_unexplained_write_is_still_unknown(self):
        self.assertEqual(values(self.board("get mm1519@0x4b out1").stdout), {"out1": "unknown"})

    def test_the_simulated_board(self):
        board = self.json("sim show")
        self.assertEqual({device["chip"]: bytes(device["bytes"]).hex(" ")
                          for device in board["devices"]},
                         {"lv7109e": "00 52 e2 88 90 58 bf 3f", "mm1519": "20 00",
                          "max4397": "51 0f 1f 20 07 00 00"})
        self.assertEqual(board["refuse"], 9)
        self.assertEqual(values(self.sim("status mm1519").stdout)["out1_lines"], "1080")
        self.assertIn("taken off", self.sim("status mm1630", status=1).stderr)


class Format2(ChipCase):
    def setUp(self):
        super().setUp()
        state = self.home / "state/muxbench"
        shutil.copytree(harness.ROOT / "tests/samples/format-2/state", state)
        # As above, the names are stored without their colons.
        for path in list(state.glob("remembered/sim/*_*")):
            path.rename(path.with_name(path.name.replace("_", ":")))

    def test_devices_keep_their_names_and_labels(self):
        devices = {device["name"]: device for device in self.json("devices")["devices"]}
        self.assertEqual([devices[name]["path"] for name in ("tv", "sw", "left", "right")],
                         ["0x4a", "0x70", "0x70:ch2:0x49", "0x70:ch3:0x49"])
        self.assertEqual(devices["tv"]["labels"], {"enc": "Player"})

    def test_twins_keep_their_own_routes(self):
        self.assertIn("# sent w4@0x49 0x02 0x03 0x00 0x00", self.sim("set left out2=v3").stdout)
        self.assertEqual(values(self.sim("get right out1").stdout), {"out1": "v3"})

    def test_the_simulated_board(self):
        board = {device["path"]: bytes(device["bytes"]).hex(" ")
                 for device in self.json("sim show")["devices"]}
        self.assertNotIn("0x49", board)
        self.assertEqual([board[path] for path in ("0x70", "0x70:ch2:0x49", "0x70:ch3:0x49")],
                         ["08", "02 00 00 00", "03 00 00 00"])


if __name__ == "__main__":
    harness.main()
