"""A scenario through one way in, on a rig of its own.

After each step the transactions on the wire are laid over the independent board. That must be as
the user asked, with no hazard on the way and no other chip written.
"""
import concurrent.futures
import contextlib
import copy
import os
import random
import time
from dataclasses import dataclass
from typing import NamedTuple

import harness
from parity import exports, front_ends
from parity.board import Board, Message, Transaction
from parity.chips import CHIPS, PAGE
from parity.front_ends import Muxctl, Python, Window

RAW_COMMANDS = ("transfer", "run")
BOARD_FILE = "wired.yaml"  # a scenario that has this file runs with it open


class Way(NamedTuple):
    name: str
    front_ends: tuple  # they take the steps in turn
    has_holder: bool = False
    stays_open: bool = False  # else each step starts a new program

    @property
    def starts_afresh(self):
        return not self.has_holder and not self.stays_open


MUXCTL_ALONE = Way("muxctl alone", (Muxctl,))
MUXCTL_HELD = Way("muxctl through a holder", (Muxctl,), has_holder=True)
WINDOW_OPEN = Way("a window that stays open", (Window,), stays_open=True)
WAYS = [
    MUXCTL_ALONE,
    Way("Python alone", (Python,)),
    Way("a new window for each step", (Window,)),
    MUXCTL_HELD,
    Way("Python through a holder", (Python,), has_holder=True, stays_open=True),
    Way("the window through a holder", (Window,), has_holder=True, stays_open=True),
    WINDOW_OPEN,
    Way("all three in turn", (Window, Muxctl, Python), has_holder=True, stays_open=True),
]


class Sent(NamedTuple):
    """A transaction, and where it went."""
    wire: str
    listeners: tuple  # names
    page: int
    kind: str  # "write", "read" or "page"
    transaction: Transaction


@dataclass
class Outcome:
    front_end: type
    answer: front_ends.Answer
    sent: list

    def list_kind(self, *kinds):
        return [f"{each.wire} to {'+'.join(each.listeners)}, page {each.page}"
                for each in self.sent if each.kind in kinds]

    @property
    def writes(self):
        return [each.wire for each in self.sent if each.kind == "write"]


def parse_wire(traced):
    """Only what was acknowledged reached a chip."""
    messages = []
    for text in traced.wire[len("S "):-len(" P")].split(" Sr "):
        address, direction, _, *rest = text.split()
        taken = [byte for byte, ack in zip(rest[::2], rest[1::2]) if ack == "A"]
        is_read = direction == "R"
        messages.append(Message(int(address, 16), is_read,
                                b"" if is_read else bytes.fromhex("".join(taken))))
    return Transaction(traced.start_ns, traced.stop_ns, tuple(messages))


def check(faults):
    faults = list(dict.fromkeys(faults))
    assert not faults, "; ".join(faults)


class Session(harness.Bench):
    """Use it in a `with`."""

    def __init__(self, way, parts, files=None, other_targets=()):
        super().__init__()
        self.way = way
        self.board = Board(parts)
        self.files = files or {}
        self.steps_taken = 0
        self.traced_count = 0
        targets = [f"{part.place}:{CHIPS[part.chip].describe_for_rig()}" for part in parts]
        self.environment = dict(self.env(targets=",".join([*targets, *other_targets]), keep=1),
                                MUXBENCH_DATA_DIR=str(harness.ROOT / "data"),
                                PATH=f"{harness.BUILD}{os.pathsep}{os.environ['PATH']}")
        self.muxctl = Muxctl(self.home, self.environment)
        self.front_ends = [kind(self.home, self.environment) for kind in way.front_ends]

    def __enter__(self):
        with contextlib.ExitStack() as stack:
            stack.callback(self.close)
            for name, text in self.files.items():
                (self.home / name).parent.mkdir(parents=True, exist_ok=True)
                (self.home / name).write_text(text)
            self.list_devices()
            if BOARD_FILE in self.files:
                self.ask_muxctl(f"--board {BOARD_FILE} board")
            self.holder = stack.enter_context(contextlib.ExitStack())
            if self.way.has_holder:
                self.holder.enter_context(
                    front_ends.serve(self.home, self.environment, "--log", "holder.csv"))
            for front_end in self.front_ends:
                stack.callback(front_end.close)
            self.cleanups = stack.pop_all()
        return self

    def __exit__(self, *exception):
        return self.cleanups.__exit__(*exception)

    def ask_muxctl(self, step):
        answer = self.muxctl.take(step)
        assert not answer.error, f"{step}: {answer.error}"

    def list_devices(self):
        for part in self.board.parts.values():
            switch = self.board.get_upstream(part)
            via = f" --via {switch.name}:{part.upstream[1]}" if switch else ""
            if part.is_listed:
                self.ask_muxctl(f"devices add {part.name} {part.chip}@{part.address:#04x}{via}")

    def get_next_front_end(self):
        self.steps_taken += 1
        return self.front_ends[(self.steps_taken - 1) % len(self.front_ends)]

    def ask(self, step):
        """Takes a step for a chip that the model does not have, and returns the Answer."""
        front_end = self.get_next_front_end()
        answer = front_end.take(step)
        if not self.way.stays_open:
            front_end.close()
        return answer

    def interrupt(self, first_step, second_step):
        """Starts a second muxctl once the first has sent something, and waits for both."""
        with concurrent.futures.ThreadPoolExecutor() as pool:
            first = pool.submit(self.ask_muxctl, first_step)
            while not first.done() and len(self.trace()) == self.traced_count:
                concurrent.futures.wait([first], timeout=0.01)
            self.ask_muxctl(second_step)
            first.result()
        self.board.play(map(parse_wire, self.take_trace()))

    def take_trace(self):
        traced = self.trace()[self.traced_count:]
        self.traced_count += len(traced)
        return traced

    def take(self, step):
        """Returns its Outcome. "power-cycle" is done to the board, and tells no program."""
        if step == "power-cycle":
            self.power_cycle()
            self.board.power_cycle()
            front_ends.outlast_fresh_reads()
            return Outcome(Muxctl, front_ends.Answer(), [])
        front_end = self.get_next_front_end()
        log = f"step{self.steps_taken}.csv"
        is_logged = self.way == MUXCTL_HELD and step.startswith(("set", "preset", "reset"))
        answer = front_end.take(step, "--log", log) if is_logged else front_end.take(step)
        ended_ns = time.monotonic_ns()
        if not self.way.stays_open:
            front_end.close()

        traced = self.take_trace()
        self.follow_showing([each for each in traced if each.start_ns < answer.began_ns])
        traced = [each for each in traced if each.start_ns >= answer.began_ns]
        before = copy.deepcopy(self.board)
        outcome = Outcome(type(front_end), answer, self.locate(traced))
        try:
            meant = self.follow_step(step, outcome, ended_ns)
            if is_logged and not answer.error:
                self.check_log(log, before, meant)
        except AssertionError as error:
            raise AssertionError("\n".join([f"{self.way.name}: {step}: {error}", answer.error,
                                            *(each.wire for each in traced)])) from None
        return outcome

    def follow_showing(self, traced):
        """What the window does to show a chip must leave every field as it was."""
        before = [self.board.get_fields(name) for name in self.board.parts]
        self.board.play(map(parse_wire, traced))
        assert before == [self.board.get_fields(name) for name in self.board.parts], \
            f"{self.way.name}: showing changed the board: {[each.wire for each in traced]}"

    def locate(self, traced):
        board, sent = copy.deepcopy(self.board), []
        for each in traced:
            transaction = parse_wire(each)
            first = transaction.messages[0]
            parts = board.find_listeners(transaction)[0]
            assert set(each.targets) >= {part.place for part in parts} or " N " in each.wire, \
                f"the rig and the model disagree on who heard {each.wire}"
            is_paged = any(part.chip == "tlv320aic3204" for part in parts)
            page = board.registers[parts[0].name][PAGE] if is_paged else 0
            is_probe = len(each.wire.split()) == len("S 48 W A P".split())
            if is_probe or transaction.messages[-1].is_read:
                kind = "read"
            elif is_paged and len(first.data) == 2 and first.data[0] == 0:
                kind = "page"
            else:
                kind = "write"
            sent.append(Sent(each.wire, tuple(part.name for part in parts), page, kind,
                             transaction))
            board.play([transaction])
        return sent

    def follow_step(self, step, outcome, ended_ns):
        """Checks the board after the step. Returns the names of the chips that it was for."""
        board = self.board
        command, *words = step.split()
        transactions = [each.transaction for each in outcome.sent]
        moments = board.play(transactions)
        if command == "run" and not outcome.answer.error:
            check(find_short_sleeps((self.home / words[0]).read_text(), transactions, ended_ns))
        if command in (*RAW_COMMANDS, "undo"):
            board.wanted.update({name: board.get_fields(name) for name in moments})
            return list(moments)
        if command == "route":  # which fields that changes is for the scenario to say
            board.wanted.update({name: board.get_fields(name) for name in moments})
            check(board.find_hazards(moments, list(moments)))
            return list(moments)
        meant = [] if outcome.answer.error else self.note_request(command, words)
        if command == "get":
            check(f"{name} changed" for name in meant if name in moments and
                  any(moment.fields != moments[name][0].fields for moment in moments[name]))
        check(board.find_hazards(moments, meant))
        if command != "get":
            check(board.find_differences(name for name in meant if command == "set"
                                         or not board.parts[name].is_switch))
        return meant

    def note_request(self, command, words):
        board = self.board
        if command == "preset":
            return board.want_preset(self.home / words[1])
        if command in ("power-cycled", "resend", "scan"):
            if command == "power-cycled":
                board.want_power_on(board.parts)
            return [] if command == "scan" else list(board.parts)
        name = board.find(words[0])
        if command == "reset":
            board.want_power_on([name])
        elif words[-1] == "--unblock":
            # Which other fields that changes is for the scenario to say.
            board.wanted[name] = board.get_fields(name)
            board.want(name, words[1:-1])
        elif command == "set":
            board.want(name, words[1:])
        return [name]

    def check_log(self, log, before, meant):
        """The step's log, exported and played, does the same whichever channels were on."""
        self.ask_muxctl(f"log {log} -o {log}.i2c")
        transactions, _ = exports.parse_script((self.home / f"{log}.i2c").read_text())
        chips = [name for name, part in before.parts.items() if not part.is_switch]
        for seed in range(4):
            board = copy.deepcopy(before)
            if seed:
                board.scramble(random.Random(seed), board.get_switches())
            check(f"its exported log: {fault}"
                  for fault in board.find_hazards(board.play(transactions), meant))
            check(f"its exported log leaves {name} in another state" for name in chips
                  if board.get_fields(name) != self.board.get_fields(name))

    def check_whole_log(self):
        """The holder's or the window's log, exported and played, brings a new board to this one."""
        if self.way == WINDOW_OPEN:
            assert not self.ask("export whole.i2c").error
        elif self.way.has_holder:
            for front_end in self.front_ends:
                front_end.close()
            self.holder.close()
            self.ask_muxctl("log holder.csv -o whole.i2c")
        else:
            return
        board = Board(self.board.parts.values())
        board.play(exports.parse_script((self.home / "whole.i2c").read_text())[0])
        check(f"{self.way.name}: the exported log leaves {name} in another state"
              for name in board.parts if board.get_fields(name) != self.board.get_fields(name))


def find_short_sleeps(script, transactions, ended_ns):
    """A script's lines are the last transactions of its step, after any selection of channels."""
    lines, end_ns = exports.parse_script(script)
    sent = transactions[-len(lines):]
    if [each.messages for each in sent] != [each.messages for each in lines]:
        yield "the script was not sent as it is written"
    asked_starts = [each.start_ns for each in lines[1:]] + [end_ns]
    real_starts = [each.start_ns for each in sent[1:]] + [ended_ns]
    for line, real, asked_start, real_start in zip(lines, sent, asked_starts, real_starts):
        if real_start - real.stop_ns < asked_start - line.stop_ns:
            yield f"a sleep of {(asked_start - line.stop_ns) / 1e6:g} ms was cut short"
