"""What the tests of `muxctl log` on other programs' files share."""
import json

import harness
from harness import ROOT

SAMPLES = ROOT / "tests/samples/recordings"
TRAFFIC = ["S 4a W A 06 A 18 A P", "S 4a W A 0e A Sr 4a R A 47 A 0f N P", "S 4a W A 0d A 24 A P"]


def sample(name):
    return (SAMPLES / name).read_text()


class Case(harness.Case):
    def read(self, text, *args, status=0):
        """Runs `log` on a file with this text. The result's `wire` has its transactions."""
        (self.home / "in").write_bytes(text if isinstance(text, bytes) else text.encode())
        done = self.muxctl("log", "in", "--format", "wire", *args, status=status)
        done.wire = done.stdout.splitlines()
        return done

    def rows(self, text, *args):
        return [json.loads(line) for line in self.read(text, "--json", *args).wire]

    def check(self, text, wire, *args, says=()):
        done = self.read(text, *args)
        self.assertEqual(done.wire, wire)
        for words in says:
            self.assertIn(words, done.stderr)

    def refused(self, text, *says, args=(), wire=()):
        done = self.read(text, *args, status=2)
        self.assertEqual(done.wire, list(wire))
        for words in says:
            self.assertIn(words, done.stderr)
