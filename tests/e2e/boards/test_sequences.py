"""A board's sequences from muxctl: run on the rig, printed, and exported as C."""
import json
import shutil
import subprocess

from harness import BUILD, MAX4397, Case, main

BOARD = """\
format: 1
board: "Rig */ ??/"
devices:
  tv: {chip: max4397, address: 0x4a}
  main: {chip: mm1630, address: 0x49}
  sw: {chip: pca9548a, address: 0x70}
  rail: {chip: ina226, address: 0x40, via: "sw:ch2"}
  io: {chip: tca9555, address: 0x20}
inputs:
  bluray: {to: main.comp1}
outputs:
  monitor: {from: main.out1}
pins:
  power: {pin: D5, powers: [main, tv]}
  reset: {pin: C6, active: low, resets: [sw]}
  wake: {pin: D7, active: low, open_drain: true}
  ready: {pin: C5, input: true}
  good: {pin: io.p13, input: true, active: low}
  load_a: {pin: D3}
  load_b: {pin: D6}
  lamp: {pin: io.p00}
exclusive:
  - {pins: [load_a, load_b], wait: 20 ms}
sequences:
  start:
    - set: [reset=on, power=off]
    - set: power=on
    - wait: 30 ms
    - set: [reset=off, wake=on]
    - until: ready=on
    - until: tv.supply=ok
    - until: good=on
    - set: rail.calibration=512
    - route: monitor=bluray
    - set: [lamp=on, load_a=on, load_b=off]
    - set: [load_a=off, load_b=on, wake=off]
  too-early:
    - set: [reset=on, power=on]
    - set: tv.tv_video=enc
    - set: rail.calibration=512
  hot:
    - set: power=on
    - {until: tv.thermal=shutdown, timeout: 20 ms}
    - set: load_a=on
  slow:
    - set: rail.calibration=1
    - wait: 300 ms
    - set: rail.calibration=2
  behind:
    - until: rail.bus_voltage=5 V
  pause:
    - wait: 1 ms
"""
# The TCA9555 reads P13 low, and otherwise has its power-on values.
TARGETS = f"{MAX4397},49:wo,70:switch,70.2/40:words:4127,20:pairs:fff7ffff0000ffff"
RIG = {"targets": TARGETS, "keep": 1, "holds": "49:D5=low,4a:D5=low,70:C6=low"}

# Prints what the exported code does. The argument is the number of the call that fails, if any.
FIRMWARE = r"""
#include "start.h"
#include "start.h"
#include "hot.h"
#include "behind.h"
#include "pause.h"
#include <stdio.h>
#include <stdlib.h>

static void print_write(uint8_t address, const uint8_t *bytes, size_t length)
{
    printf("S %02x W A", address);
    for (size_t i = 0; i < length; i++)
        printf(" %02x A", bytes[i]);
}

static int fails(void *left)
{
    return --*(int *)left == 0;
}

static int send(void *left, uint8_t address, const uint8_t *bytes, size_t length)
{
    print_write(address, bytes, length);
    puts(" P");
    return fails(left);
}

/* The answers are the rig's, but for the INA226: 5 V is 4000 steps of 1.25 mV. */
static int fetch(void *left, uint8_t address, const uint8_t *bytes, size_t length, uint8_t *into,
                 size_t count)
{
    static const uint8_t tv[] = { 0xc0 }, ports[] = { 0xff, 0xf7 }, volts[] = { 0x0f, 0xa0 };
    const uint8_t *from = address == 0x4a ? tv : address == 0x20 ? &ports[bytes[0]] : volts;
    print_write(address, bytes, length);
    printf(" Sr %02x R A", address);
    for (size_t i = 0; i < count; i++) {
        into[i] = from[i];
        printf(" %02x %c", into[i], i + 1 < count ? 'A' : 'N');
    }
    puts(" P");
    return fails(left);
}

static void rest(void *left, uint32_t us)
{
    (void)left;
    printf("wait %lu\n", (unsigned long)us);
}

static int drive(void *left, int pin, enum muxbench_drive level)
{
    printf("%c%d=%s\n", pin < 8 ? 'D' : 'C', pin % 8,
           level == MUXBENCH_INPUT ? "input" : level == MUXBENCH_LOW ? "low" : "high");
    return fails(left);
}

static int sense(void *left, int pin, int *is_high)
{
    (void)left;
    *is_high = pin == MUXBENCH_PIN_READY_C5;
    return 0;
}

int main(int argc, char **argv)
{
    int left = argc > 1 ? atoi(argv[1]) : -1;
    const struct muxbench_io io = { send, fetch, rest, drive, sense, &left };
    return RUN(&io);
}
"""


class SequenceCase(Case):
    def setUp(self):
        super().setUp()
        (self.home / "board.yaml").write_text(BOARD)

    def sequence(self, *args, **options):
        return self.muxctl("--board", "board.yaml", "sequence", *args, **RIG | options)

    def events(self):
        """The time and the text of each transaction and each edge on the rig, in order."""
        wire = [(row.start_ns, row.wire) for row in self.trace()]
        return sorted(wire + [(edge.time_ns, f"{edge.pin}={edge.drive}") for edge in self.edges()])

    def happened(self):
        return [text for _, text in self.events()]


class Running(SequenceCase):
    def test_it_lists_them_with_no_adapter(self):
        lines = self.sequence(fault="absent").stdout.splitlines()
        self.assertEqual(lines[:2], ["start # 11 steps", "too-early # 3 steps"])
        listed = json.loads(self.sequence("--json", fault="absent").stdout)["sequences"]
        self.assertEqual(listed[-1], {"name": "pause", "steps": ["wait 1 ms"]})

    def test_a_run_prints_each_step_and_leaves_a_holder(self):
        done = self.sequence("start")
        self.assertEqual(len(done.stdout.splitlines()), 11)
        self.assertIn("step 3 of 11: wait 30 ms\n", done.stdout)
        self.assertIn("pin --release", done.stderr)
        self.assertIn("power=on", self.muxctl("pin", **RIG).stdout)

    def test_a_dry_run_prints_all_and_does_nothing(self):
        done = self.sequence("start", "-n")
        self.assertIn("set power=on\n  pin D5=high\n", done.stdout)
        self.assertIn("  sleep 0.03\n", done.stdout)
        self.assertIn("  w1@0x70 0x04\n  w3@0x40 0x05 0x02 0x00\n", done.stdout)
        result = json.loads(self.sequence("start", "-n", "--json").stdout)
        self.assertFalse(result["sent"])
        self.assertEqual(result["steps"][1]["operations"],
                         [{"kind": "pin", "pin": "D5", "drive": "high"}])
        self.assertEqual(self.happened(), [])
        self.assertEqual(self.holders(), [])

    def test_it_is_checked_whole_before_its_first_step(self):
        done = self.sequence("too-early", status=2)
        self.assertIn("step 3 of too-early", done.stderr)
        self.assertIn("No step was run", done.stderr)
        self.assertEqual((done.stdout, self.happened()), ("", []))

    def test_it_stops_at_the_first_failure(self):
        done = self.sequence("hot", status=1)
        line = BOARD.splitlines().index("  hot:") + 3
        self.assertIn(f"board.yaml:{line}: step 2 of hot", done.stderr)
        self.assertEqual([edge.pin for edge in self.edges()], ["D5"])

    def test_a_refused_write_stops_it(self):
        done = self.sequence("start", status=1, targets=TARGETS.replace("49:wo,", ""),
                             holds="4a:D5=low")
        self.assertIn("step 9 of start", done.stderr)
        self.assertNotIn("D3=high", self.happened())

    def test_another_client_waits_until_it_ends(self):
        self.muxctl("--board", "board.yaml", "pin", "reset=off", **RIG)
        with subprocess.Popen([BUILD / "muxctl", "sequence", "slow"], env=self.env(**RIG),
                              cwd=self.home, stdout=subprocess.PIPE, text=True) as child:
            self.assertIn("step 1", child.stdout.readline())
            self.muxctl("transfer", "w2@0x4a", "0x06", "0x18", **RIG)
            child.communicate()
        self.assertEqual(child.returncode, 0)
        self.assertIn("S 40 W A 05 A 00 A 02 A P", self.happened())
        self.assertEqual(self.happened()[-1], "S 4a W A 06 A 18 A P")

    def test_bad_input_is_refused(self):
        for args, words in [(["strat"], "start"), (["-n"], "no sequence is named"),
                            (["start", "--to", "sh"], "--to c"), (["start", "-o", "x"], "--to c"),
                            (["start", "-n", "--to", "c"], "leave out -n")]:
            self.assertIn(words, self.sequence(*args, status=2).stderr)
        done = self.muxctl("-a", "sim", "sequence", "start", status=2)
        self.assertIn("--board FILE", done.stderr)
        self.assertEqual(self.happened(), [])


class Exported(SequenceCase):
    def build(self, name, compiler="cc", *flags):
        if not shutil.which(compiler):
            self.skipTest(f"{compiler} is not installed")
        for each in ("start", "hot", "behind", "pause"):
            self.sequence(each, "--to", "c", "-o", f"{each}.h", "--force", fault="absent")
        (self.home / "main.c").write_text(FIRMWARE)
        done = subprocess.run(
            [compiler, *(flags or ["-std=c99"]), "-Wall", "-Wextra", "-Wpedantic", "-Wconversion",
             f"-DRUN=sequence_{name}_run", "main.c", "-o", "firmware"],
            cwd=self.home, capture_output=True, text=True, timeout=120)
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def firmware(self, *args):
        done = subprocess.run([self.home / "firmware", *args], capture_output=True, text=True,
                              timeout=60)
        return done.returncode, done.stdout.splitlines()

    def test_its_wire_and_pins_are_those_of_the_live_run(self):
        self.build("start")
        status, exported = self.firmware()
        self.assertEqual(status, 0)
        self.sequence("start")

        def changes(text):
            return " R " not in text and text.split()[2:] != ["W", "A", "P"]

        live = [(time_ns, text) for time_ns, text in self.events() if changes(text)]
        calls = [text for text in exported if changes(text)]
        self.assertEqual([text for text in calls if not text.startswith("wait")],
                         [text for _, text in live])
        self.assertIn("S 40 W A 05 A 02 A 00 A P", calls)

        waits = [(i, int(text.split()[1])) for i, text in enumerate(calls) if "wait" in text]
        self.assertLessEqual({30000, 20000}, {wait_us for _, wait_us in waits})
        for earlier_waits, (index, wait_us) in enumerate(waits):
            (before_ns, _), (after_ns, _) = live[index - earlier_waits - 1:][:2]
            self.assertGreaterEqual(after_ns - before_ns, wait_us * 1000)

        self.assertIn("S 4a W A 0e A Sr 4a R A c0 N P", set(exported) & set(self.happened()))
        self.assertIn("S 20 W A 01 A Sr 20 R A f7 N P", exported)

    def test_it_returns_the_step_that_failed(self):
        self.build("start", "c++", "-x", "c++", "-std=c++11")
        self.assertEqual(self.firmware("3"), (2, ["C6=low", "D5=low", "D5=high"]))
        # The sixth call is the first read, and a chip that does not answer yet is asked again.
        status, calls = self.firmware("6")
        self.assertEqual((status, calls.count("wait 5000")), (0, 1))

    def test_until_gives_up_at_its_timeout(self):
        self.build("hot")
        status, calls = self.firmware()
        self.assertEqual((status, calls.count("wait 5000")), (2, 4))
        self.assertNotIn("D3=high", calls)

    def test_until_selects_the_channel(self):
        self.build("behind")
        self.assertEqual(self.firmware(),
                         (0, ["S 70 W A 04 A P", "S 40 W A 02 A Sr 40 R A 0f A a0 N P"]))

    def test_what_a_run_refuses_is_not_exported(self):
        done = self.sequence("too-early", "-o", "early.h", status=2)
        self.assertIn("step 3 of too-early", done.stderr)
        self.assertFalse((self.home / "early.h").exists())

    def test_until_selects_the_page(self):
        (self.home / "pll.yaml").write_text(PAGED_CHIP)
        (self.home / "board.yaml").write_text(
            "format: 1\nboard: Paged\ndevices:\n  pll: {chip: ./pll.yaml, address: 0x18}\n"
            "sequences:\n  lock:\n    - until: pll.lock=locked\n")
        text = self.sequence("lock", "--to", "c").stdout
        self.assertIn("bytes_0[] = { 0x00, 0x03 };", text)
        self.assertIn("bytes_1[] = { 0x21 };", text)
        self.assertRegex(text, r"(?s)for \(.*i2c_write.*bytes_0.*i2c_read.*bytes_1")
        self.assertIn("(data[0] & 0x18) == 0x10", text)


PAGED_CHIP = """\
format: 2
id: pll
address: 0x18
write: register
readable: true
page_register: 0
fields:
  gain: {register: "0.0x01", bits: 0}
status:
  fields:
    lock: {register: "3.0x21", bits: 4:3, values: [idle, searching, locked, lost]}
"""

if __name__ == "__main__":
    main()
