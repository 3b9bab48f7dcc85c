"""Runs a scenario through every way in, and holds each against muxctl alone."""
import unittest

from parity.front_ends import Window
from parity.session import WAYS, Session

BLOCKED = " is selected but blocked"


class ParityCase(unittest.TestCase):
    maxDiff = None

    def compare(self, parts, *steps, files=None, ways=WAYS):
        """Returns the Outcome of each step by the first way."""
        expected = None
        for way in ways:
            with Session(way, parts, files) as session:
                outcomes = [session.take(step) for step in steps]
                if "power-cycle" not in steps:  # no log holds that
                    session.check_whole_log()
            expected = expected or outcomes
            for number, (step, outcome, wanted) in enumerate(zip(steps, outcomes, expected), 1):
                where = f"{way.name}, step {number}: {step}"
                self.compare_answers(outcome, wanted, where)
                self.compare_traffic(way, outcome, wanted, where)
                self.check_pauses(outcome, wanted.answer.waits, where)
        return expected

    def compare_answers(self, outcome, wanted, where):
        self.assertEqual(outcome.answer.error, wanted.answer.error, where)
        # The window draws a blocked route, and is not told of it.
        warnings = [text for text in wanted.answer.warnings
                    if outcome.front_end is not Window or BLOCKED not in text]
        self.assertEqual(outcome.answer.warnings, warnings, where)

    def compare_traffic(self, way, outcome, wanted, where):
        self.assertEqual(outcome.list_kind("write"), wanted.list_kind("write"), where)
        if way.starts_afresh and outcome.front_end is not Window:
            every_kind = ("write", "read", "page")
            self.assertEqual(outcome.list_kind(*every_kind), wanted.list_kind(*every_kind), where)
        else:
            # A holder, or a window that shows the chip, may know some of the registers already.
            self.assertLessEqual(set(outcome.list_kind("read")), set(wanted.list_kind("read")),
                                 where)

    def check_pauses(self, outcome, waits, where):
        """Each wait that muxctl reports is a lower bound for everyone."""
        writes = [each for each in outcome.sent if each.kind != "read"]
        neighbours = zip(writes, writes[1:])
        for wire, wait_ns in waits:
            self.assertTrue(any(later.wire == wire and
                                later.transaction.start_ns - earlier.transaction.stop_ns >= wait_ns
                                for earlier, later in neighbours),
                            f"{where}: no pause of {wait_ns} ns before {wire}")
