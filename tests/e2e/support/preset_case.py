"""What the preset tests share: a board on the rig, and what its wire says of the chips."""
import harness

BOARD = harness.MAX4397 + ",4b:status:00000000,49:status:0000000000,48:wo"
SAMPLES = harness.ROOT / "tests/samples/format-1/presets"
# Chips that take a register number before their bytes, by their address on BOARD.
NUMBERED = {"4a", "48"}


class PresetCase(harness.Case):
    def preset(self, *args, adapter="ftdi", **options):
        options.setdefault("targets", BOARD)
        return self.muxctl("-a", adapter, "preset", *args, **options)

    def sim(self, *args, **options):
        return self.preset(*args, adapter="sim", **options)

    def put(self, name, devices, head=""):
        (self.home / name).write_text(f"format: 1\n{head}devices:\n{devices}\n")
        return name

    def written(self, numbered=NUMBERED):
        """For each address, the last byte written to each register, in the registers' order."""
        chips = {}
        for line in self.writes():
            words = line.split()
            address, data = words[1], words[4:-1:2]
            first = int(data.pop(0), 16) if address in numbered else 0
            chips.setdefault(address, {}).update(enumerate(data, first))
        return {address: " ".join(byte for _, byte in sorted(registers.items()))
                for address, registers in chips.items()}

    def assertUntouched(self):
        self.assertEqual(self.wire(), [])
