"""Makes the signals of buses that are not I²C. Each function takes a random.Random, and returns the
levels of its lines, one tuple for each sample."""


def bits_of(random, count):
    return [random.getrandbits(1) for _ in range(count)]


def spi(random):
    """CS, clock, MOSI and MISO, in any of the four modes."""
    idle, late = bits_of(random, 2)
    out, data = [], (1, 1)
    for _ in range(random.choice((1, 3, 10, 40))):
        out += [(1, idle, *data)] * random.randint(4, 20) + [(0, idle, *data)] * 3
        for _ in range(random.randint(1, 9)):
            for _ in range(8):
                before, data = data, bits_of(random, 2)
                first = idle ^ late
                out += [(0, first, *before)] + [(0, first, *data)] * 2 + [(0, 1 - first, *data)] * 3
        out += [(0, idle, *data)] * 3
    return out + [(1, idle, *data)] * 4


def uart(random):
    """TX and RX, which talk at the same time."""
    def line(count):
        out = []
        for _ in range(count):
            out += [1] * random.randint(5, 60)
            out += [bit for bit in [0, *bits_of(random, 8), 1] for _ in range(5)]
        return out
    count = random.choice((3, 10, 100))
    return list(zip(line(count), line(count)))


def i2s(random):
    """The bit clock, the word clock and the data."""
    width = random.choice((16, 18, 24, 32))
    return [(clock, word % 2, bit) for word in range(random.choice((2, 8, 60)))
            for bit in bits_of(random, width) for clock in (0, 0, 1, 1)]


def pwm(random):
    """Three outputs, each with its own period."""
    periods = [random.randint(4, 12), random.randint(20, 200), random.randint(20, 400)]
    highs = [random.randint(1, period - 1) for period in periods]
    return [tuple(int(n % period < high) for period, high in zip(periods, highs))
            for n in range(random.choice((300, 1000, 5000)))]


def one_wire(random):
    """The data line, and a line that marks each command."""
    out = []
    for _ in range(random.choice((1, 3, 10))):
        out += [(1, 1)] * 20 + [(1, 0)] * 5 + [(0, 0)] * 96 + [(1, 0)] * 6 + [(0, 0)] * 24
        out += [(1, 0)] * 60
        for bit in bits_of(random, 8 * random.randint(1, 10)):
            out += [(0, 0)] * (2 if bit else 12) + [(1, 0)] * (12 if bit else 2)
    return out + [(1, 1)] * 5


def jtag(random):
    """TCK, TMS, TDI and TDO."""
    out, idle = [], random.getrandbits(1)
    for _ in range(random.choice((1, 4, 30))):
        for mode in [1, 0, 0] + [0] * random.choice((3, 4, 7, 31, 34)) + [1, 1, 0]:
            data = bits_of(random, 2)
            out += [(0, mode, *data)] * 2 + [(1, mode, *data)] * 2
        out += [(idle, 0, *data)] * 9 + [(idle, 0, 1, 1)] * 9
    return out


ALL = (spi, uart, i2s, pwm, one_wire, jtag)
