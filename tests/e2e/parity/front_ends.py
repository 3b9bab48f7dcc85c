"""Takes one step, given in muxctl's words, through muxctl, Python or the window's models."""
import contextlib
import json
import logging
import os
import subprocess
import sys
import time
from dataclasses import dataclass, field
from unittest import mock

import harness

sys.path.insert(0, str(harness.ROOT / "app/python"))
import muxbench  # noqa: E402

PATIENCE_S = 120
MUXCTL = [harness.BUILD / "muxctl", "-a", "ftdi"]
# How muxctl and the window say that a step is done. These are no warnings.
CONFIRMATIONS = ("every chip on ", "Ran ", "Undid ")


@dataclass
class Answer:
    """What the user is told of a step."""
    error: str = ""  # the cause, then the remedy
    warnings: list = field(default_factory=list)
    began_ns: int = 0  # before this, the window only reads what it shows
    waits: list = field(default_factory=list)  # muxctl's own: (wire notation, ns before it)


class FrontEnd:
    """`close` ends its program, and the next step starts another."""
    speed = "100k"

    def __init__(self, home, env):
        self.home = home
        self.env = env

    def close(self):
        pass


class Muxctl(FrontEnd):
    def take(self, step, *options):
        command = [*MUXCTL, "--json", "--speed", self.speed, *options, *step.split()]
        done = subprocess.run(command, cwd=self.home, env=self.env,
                              capture_output=True, text=True, timeout=PATIENCE_S)
        assert done.returncode in (0, 1, 2), done.stderr
        result = json.loads(done.stdout)
        said = [text.replace("\n  ", "\n").strip()
                for text in ("\n" + done.stderr).split("\nmuxctl: ")[1:]]
        assert ("error" in result) == (done.returncode != 0), done.stderr
        error = said.pop() if done.returncode else ""
        answer = Answer(error, [text for text in said if not text.startswith(CONFIRMATIONS)])
        for sent in result.get("writes", []) + result.get("transactions", []):
            if sent["wait_us"] and "wire" in sent:
                answer.waits.append((sent["wire"], sent["wait_us"] * 1000))
        return answer


class Python(FrontEnd):
    bench = None

    def take(self, step):
        if step == "resend":  # Python resends one device at a time
            return Muxctl(self.home, self.env).take(step)
        answer = Answer()
        handler = logging.Handler()
        handler.emit = lambda record: answer.warnings.append(record.getMessage())
        with mock.patch.object(logging.getLogger("muxbench"), "handlers", [handler]), \
                mock.patch.dict(os.environ, self.env, clear=True), contextlib.chdir(self.home):
            try:
                self.bench = self.bench or muxbench.open("ftdi", speed=self.speed)
                self.call(*step.split())
            except muxbench.Error as error:
                answer.error = str(error)
        return answer

    def call(self, command, *words):
        bench = self.bench
        if command == "set" and words[-1] == "--unblock":
            bench.device(words[0]).route(*words[1:-1])
        elif command == "set":
            bench.device(words[0]).set(*words[1:])
        elif command in ("get", "reset"):
            getattr(bench.device(words[0]), command)(*words[1:])
        elif command == "preset":
            bench.apply(words[1])
        elif command == "transfer":
            bench.transfer(" ".join(words))
        else:
            getattr(bench, command.replace("-", "_"))(*words)

    def close(self):
        if self.bench:
            self.bench.close()
            self.bench = None


class Window(FrontEnd):
    """drive-models.c says what it reads and prints."""
    process = None

    def take(self, step):
        self.process = self.process or subprocess.Popen(
            [harness.BUILD / "tests/e2e/drive-models", self.speed], cwd=self.home, env=self.env,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        print(step, file=self.process.stdin, flush=True)
        answer = Answer()
        for line in self.process.stdout:
            kind, _, text = line.rstrip("\n").replace("\t", "\n").partition(" ")
            if kind == "done":
                return answer
            if kind == "began":
                answer.began_ns = int(text)
            elif kind == "error":
                answer.error = text
            elif not text.startswith(CONFIRMATIONS):
                answer.warnings.append(text)
        raise AssertionError(f"drive-models ended during: {step}")

    def close(self):
        process, self.process = self.process, None
        if process:
            process.communicate(timeout=PATIENCE_S)
            assert process.returncode == 0, "drive-models failed"


@contextlib.contextmanager
def serve(home, env, *options):
    """A holder of the adapter, for the length of a `with`."""
    with subprocess.Popen([*MUXCTL, "serve", *options], cwd=home, env=env, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, text=True) as holder:
        try:
            assert holder.stdout.readline().startswith("Sharing")
            yield
        finally:
            holder.terminate()
        assert holder.wait(PATIENCE_S) == 0, "muxctl serve failed"


def outlast_fresh_reads():
    """A holder trusts a read for 3 ms, and no real board is power-cycled in less."""
    time.sleep(0.004)
