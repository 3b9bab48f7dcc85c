"""The rig's own targets, on which the tests of switches, pauses and power cycles rely."""
import harness


class Targets(harness.Case):
    def send(self, targets, *lines):
        """Runs the lines as a script, and returns their transactions."""
        before = len(self.trace())
        (self.home / "lines.i2c").write_text("\n".join(lines) + "\n")
        self.muxctl("-a", "ftdi", "run", "lines.i2c", targets=targets, keep=1)
        return self.trace()[before:]

    def test_a_write_reaches_every_channel_that_is_on(self):
        targets = "70:switch,70.2/48:reg:f3,70.3/48:reg:3f,70.3/71:mux,70.3/71.1/48:reg:ff"
        sent = self.send(targets, "w1@0x70 0x04", "w1@0x48 0 r1", "w1@0x70 0x0c", "w1@0x48 0 r1",
                         "w1@0x71 0x05", "w1@0x70 0x08", "w2@0x48 0 1")
        self.assertEqual([each.targets for each in sent if " 48 " in each.wire],
                         [["70.2/48"], ["70.2/48", "70.3/48"], ["70.3/48", "70.3/71.1/48"]])
        self.assertEqual(sent[3].wire, "S 48 W A 00 A Sr 48 R A 33 N P")

    def test_a_selection_takes_hold_at_the_stop(self):
        targets = "44:regswitch,44.1/48:wo"
        self.muxctl("-a", "ftdi", "transfer", "w2@0x44", 3, "0x80", "w1@0x48", 0, status=1,
                    targets=targets, keep=1)
        self.assertEqual(self.trace()[-1].targets, ["44"])
        self.assertEqual(self.send(targets, "w1@0x48 0")[-1].targets, ["44.1/48"])

    def test_registers_last_until_the_power_is_cycled(self):
        self.send("30:reg:11", "w2@0x30 0 0x22")
        self.assertIn("R A 22 N", self.send("30:reg:11", "w1@0x30 0 r1")[0].wire)
        self.power_cycle()
        self.assertIn("R A 11 N", self.send("30:reg:11", "w1@0x30 0 r1")[0].wire)

    def test_each_kind_moves_its_pointer_in_its_own_way(self):
        sent = self.send("30:pairs,31:paged,32:words,33:wide",
                         "w4@0x30 2 1 2 3", "w3@0x31 0 1 7", "w2@0x31 0 0", "w3@0x32 1 4 5",
                         "w6@0x33 1 0 1 2 3 4", "w1@0x30 2 r2", "w1@0x31 1 r1", "w2@0x31 0 1 r1",
                         "w1@0x32 1 r3", "w2@0x33 1 2 r2")
        self.assertEqual([each.wire.split(" R A ")[1] for each in sent[5:]],
                         ["03 A 02 N P", "00 N P", "07 N P", "04 A 05 A 04 N P", "03 A 04 N P"])

    def test_an_eeprom_wraps_within_a_page_and_keeps_its_cells(self):
        self.send("50:24c02:11", "w4@0x50 7 1 2 3")
        self.power_cycle()
        self.assertIn("R A 02 A 03 A ff A ff A ff A ff A ff A 01 A ff N",
                      self.send("50:24c02:11", "w1@0x50 0 r9")[0].wire)

    def test_an_eeprom_reads_on_through_its_addresses_and_mirrors(self):
        sent = self.send("50:24c04:11,54:24c32:22", "w2@0x51 0 0x33", "sleep 6ms",
                         "w1@0x50 0xff r2", "w1@0x51 0xff r2", "w2@0x54 0x10 0 r1")
        self.assertEqual([each.wire.split(" R A ")[1] for each in sent[1:]],
                         ["ff A 33 N P", "ff A 11 N P", "22 N P"])

    def test_an_eeprom_is_busy_after_a_write_unless_it_is_protected(self):
        rig = dict(targets="50:24c02", keep=1)
        self.muxctl("-a", "ftdi", "transfer", "w2@0x50", 0, 1, fault="write-protect", **rig)
        self.assertIn("R A ff N", self.send("50:24c02", "w1@0x50 0 r1")[0].wire)
        self.muxctl("-a", "ftdi", "transfer", "w2@0x50", 0, 1, fault="write-cycle=600000000", **rig)
        self.muxctl("-a", "ftdi", "transfer", "r1@0x50", status=1, **rig)

    def test_the_trace_shows_a_pause(self):
        first, second = self.send("30:reg", "w1@0x30 0", "sleep 30ms", "w1@0x30 1")
        self.assertGreaterEqual(second.start_ns - first.stop_ns, 30_000_000)


if __name__ == "__main__":
    harness.main()
