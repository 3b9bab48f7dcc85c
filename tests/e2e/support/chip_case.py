"""What the tests of muxctl's chip commands share."""
import json
import os
import select
import subprocess

import harness
from datasheets import CHIPS

PATIENCE = 30


def values(text):
    """FIELD=VALUE lines as a dictionary."""
    lines = (line.split(" # ")[0] for line in text.splitlines() if not line.startswith("#"))
    return dict(line.split("=") for line in lines)


def line_of(text, field):
    [line] = [line for line in text.splitlines() if line.startswith(field + "=")]
    return line


class ChipCase(harness.Case):
    def sim(self, command, **options):
        return self.muxctl("-a", "sim", *command.split(), **options)

    def ftdi(self, command, **options):
        """Unless told otherwise, the rig has the chip that the command names."""
        named = [CHIPS[word].target for word in command.split() if word in CHIPS]
        options.setdefault("targets", ",".join(named) or harness.MAX4397)
        return self.muxctl("-a", "ftdi", *command.split(), **options)

    def json(self, command, **options):
        return json.loads(self.sim("--json " + command, **options).stdout)

    def sent(self):
        """The data of each write on the rig's wire, in hexadecimal."""
        return [" ".join(line.split()[4:-1:2]) for line in self.writes()]

    def holds(self, chip):
        """What the simulated chip really has."""
        [device] = [d for d in self.json("sim show")["devices"] if d["chip"] == chip]
        return bytes(device["bytes"]).hex(" ")

    def start(self, command, **rig):
        """A muxctl that is left running, with its messages among its output."""
        child = subprocess.Popen([harness.BUILD / "muxctl", *command.split()], env=self.env(**rig),
                                 cwd=self.home, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                 stderr=subprocess.STDOUT, bufsize=0)
        self.addCleanup(child.__exit__, None, None, None)
        self.addCleanup(child.kill)
        return child

    def read_until(self, child, wanted):
        seen = b""
        while not seen.endswith(wanted.encode()):
            ready = select.select([child.stdout], [], [], PATIENCE)[0]
            byte = os.read(child.stdout.fileno(), 1) if ready else b""
            self.assertTrue(byte, f"no {wanted!r} in {seen!r}")
            seen += byte
        return seen.decode()
