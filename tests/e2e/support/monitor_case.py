"""An INA226 on the rig, with registers from its datasheet's tables."""
import harness


def ina226(bus=7200, current=5000, calibration=512, flags=0, maker=0x5449):
    """The rig's target for it. The bus voltage has steps of 1.25 mV, so the default is 9 V. The
    current has steps of 0.00512 / (calibration x shunt), so it is 0.5 A with a shunt of 0.1 ohms.
    """
    words = {0x00: 0x4127, 0x02: bus, 0x04: current, 0x05: calibration, 0x06: flags,
             0xfe: maker, 0xff: 0x2260}
    return "words:" + "".join(f"{words.get(number, 0):04x}" for number in range(256))


class MonitorCase(harness.Case):
    targets = f"40:{ina226()}"

    def run_on_rig(self, *args, **options):
        return self.muxctl("-a", "ftdi", *args, **{"targets": self.targets, **options})

    def save(self, name, text):
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path
