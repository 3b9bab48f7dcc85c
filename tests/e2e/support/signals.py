"""Makes I²C signals from wire notation, and saves them as logic analysers do."""
import zipfile


def levels(*lines):
    """The (SCL, SDA) of each quarter of a bit. Besides the notation, a word such as `b101` is
    those bits alone."""
    out = [(1, 1)] * 4

    def clock(bits):
        for bit in bits:
            out.extend([(0, int(bit)), (1, int(bit)), (1, int(bit)), (0, int(bit))])

    words = " ".join(lines).split()
    for word, following in zip(words, words[1:] + [""]):
        if word in ("S", "Sr"):
            out.extend([(0, 1), (1, 1)] if out[-1] != (1, 1) else [])
            out.extend([(1, 1), (1, 0), (1, 0), (0, 0)])
        elif word == "P":
            out.extend([(0, 0), (1, 0), (1, 0)] + [(1, 1)] * 4)
        elif word in ("A", "N"):
            clock("0" if word == "A" else "1")
        elif word in ("W", "R"):
            clock("0" if word == "W" else "1")
        elif word[0] == "b" and len(word) > 2:
            clock(word[1:])
        else:
            clock(format(int(word, 16), "07b" if following in ("W", "R") else "08b"))
    return out


def samples(wave, scl=0, sda=1, unit=1, noise=lambda n: 0):
    """Raw samples, one for each level. `noise` gives the other channels."""
    others = (1 << 8 * unit) - 1 & ~(1 << scl | 1 << sda)
    return b"".join((c << scl | d << sda | noise(n) & others).to_bytes(unit, "little")
                    for n, (c, d) in enumerate(wave))


def metadata(names, unit=1, rate="1 MHz", more=""):
    """`names` maps a bit to its channel's name."""
    return ("[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
            f"total probes={8 * unit}\n" + (f"samplerate={rate}\n" if rate else "")
            + "".join(f"probe{bit + 1}={name}\n" for bit, name in names.items())
            + f"{more}unitsize={unit}\n")


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def write_sr(path, chunks, names=None, **details):
    members = {"version": "2", "metadata": metadata(names or {0: "SCL", 1: "SDA"}, **details)}
    return write_zip(path, members | {f"logic-1-{n}": c for n, c in enumerate(chunks, 1)})


def vcd_changes(wave, high="1"):
    """For the variables `!` (SCL) and `"` (SDA)."""
    return "".join(f'#{n} {high if c else 0}! {high if d else 0}"\n'
                   for n, (c, d) in enumerate(wave))


def write_spiky_traffic(path, lines, width):
    """As write_traffic, at 100 kHz, with a spike of `width` samples on each line in turn."""
    wave = []
    for n, (scl, sda) in enumerate(levels(*lines)):
        spike = (scl ^ (n % 3 == 0), sda ^ (n % 3 == 1))
        wave += [(scl, sda)] * 4 + [spike] * width + [(scl, sda)] * (6 - width)
    return write_traffic(path, wave, quarter_ns=250)


def write_traffic(path, wave, quarter_ns=625, start_ns=20_000_000):
    """For the rig's RIG_TRAFFIC; 400 kHz by default."""
    path.write_text("".join(f"{start_ns + n * quarter_ns} {c} {d}\n"
                            for n, (c, d) in enumerate(wave) if wave[n - 1] != (c, d) or not n))
    return path
