"""Seeded random boards, presets and steps. PARITY_SEEDS=N runs the first N seeds of each test, and
PARITY_SEEDS=A-B those from A to B."""
import os

from parity.board import Part
from parity.chips import CHIPS

SWITCHES = [Part("sw", "pca9548a", "70"), Part("mux", "pca9544a", "71"),
            Part("inner", "pca9548a", "70.5/72")]
CHANNELS = ["70.2/", "70.3/", "71.1/", "70.5/72.0/"]


def get_seeds(usual_count):
    first, _, last = os.environ.get("PARITY_SEEDS", str(usual_count)).partition("-")
    return range(int(first), int(last) + 1) if last else range(int(first))


def make_parts(random, chips):
    """Three switches; one chip on the adapter's own bus; and two, at one address, behind them."""
    near = random.choice(chips)
    first = random.choice([chip for chip in chips if CHIPS[chip].address != CHIPS[near].address])
    address = CHIPS[first].address
    second = random.choice([chip for chip in chips if CHIPS[chip].address == address])
    left, right = random.sample(CHANNELS, 2)
    return [*SWITCHES, Part("near", near, f"{CHIPS[near].address:02x}"),
            Part("left", first, f"{left}{address:02x}"),
            Part("right", second, f"{right}{address:02x}")]


def pick_settings(random, part, most):
    chip = CHIPS[part.chip]
    fields = random.sample(list(chip.fields), random.randint(1, min(most, len(chip.fields))))
    return {field: chip.pick_value(field, random) for field in fields}


def format_preset(name, parts, settings):
    """`settings` has the fields of some of the parts, by name. Every switch is listed."""
    names = {part.place: part.name for part in parts}
    lines = ["format: 2", f"name: {name}", "devices:"]
    for part in parts:
        if not part.is_switch and part.name not in settings:
            continue
        lines += [f"  - chip: {part.chip}", f"    name: {part.name}",
                  f"    address: {part.address:#04x}"]
        switch, channel = part.upstream
        if switch:
            lines.append(f"    via: '{names[switch]}:{channel}'")
        if part.name in settings:
            lines.append("    fields:")
            lines += [f"      {field}: '{value}'" for field, value in settings[part.name].items()]
    return "\n".join(lines) + "\n"


def make_preset(random, name, parts):
    chips = [part for part in parts if not part.is_switch]
    settings = {part.name: pick_settings(random, part, 6)
                for part in random.sample(chips, random.randint(1, 3))}
    if random.random() < 0.3:
        settings["mux"] = {"bus": "ch1"}
    return format_preset(name, parts, settings)


def make_steps(random, parts, count):
    """Returns the steps, and the files that they name."""
    steps, files = [], {}
    chips = [part for part in parts if not part.is_switch]
    while len(steps) < count:
        part = random.choice(chips)
        settings = " ".join(map("=".join, pick_settings(random, part, 3).items()))
        preset = f"preset{len(steps)}.yaml"
        choices = [
            (8, [f"set {part.name} {settings}"]),
            (2, [f"preset apply {preset}"]),
            (1, [f"set {part.name} {settings.split('=')[0]}=nonsense"]),
            (1, [f"get {part.name}"]),
            (1, [f"reset {part.name}"]),
            (1, [f"set sw bus=ch{random.choice('235')}"]),
            (1, [f"transfer w1@0x71 {random.choice(['0x00', '0x05'])}"]),
            (1, ["power-cycle", "power-cycled"]),
            (1, ["power-cycle", "resend"]),
        ]
        steps += random.choices([each for _, each in choices], [odds for odds, _ in choices])[0]
        if steps[-1].endswith(preset):
            files[preset] = make_preset(random, preset, parts)
    return steps, files
