"""The holder still answers the calls of the released package, version 0.1.0.

Each line of the sample has a call that the package made, and the parts of the released holder's
reply that the package uses. FOLDER stands for the script's folder.
"""
import json
import socket
from pathlib import Path

SAMPLE = Path(__file__).resolve().parents[3] / "tests/samples/protocol-1/python-0.1.0.jsonl"


def keep_expected_keys(reply, expected):
    """A newer holder may add keys."""
    if isinstance(reply, dict) and isinstance(expected, dict):
        return {key: keep_expected_keys(reply.get(key), expected[key]) for key in expected}
    if isinstance(reply, list) and isinstance(expected, list) and len(reply) == len(expected):
        return [keep_expected_keys(*pair) for pair in zip(reply, expected)]
    return reply


def test_the_released_calls_get_the_released_replies(serve, home):
    serve("sim")
    with socket.socket(socket.AF_UNIX) as client, client.makefile("rb") as lines:
        client.settimeout(60)
        client.connect(".local/state/muxbench/sockets/sim.sock")
        for line in SAMPLE.read_text().replace("FOLDER", str(home)).splitlines():
            step = json.loads(line)
            client.sendall(json.dumps(step["call"]).encode() + b"\n")
            reply = next(message for message in map(json.loads, lines) if "reply" in message)
            assert ("error" in reply) == ("error" in step["reply"]), (step["call"], reply)
            assert keep_expected_keys(reply, step["reply"]) == step["reply"], step["call"]
