"""Runs exported C and shell, and reads exported logs. Each gives a list of transactions, at the
earliest times that its waits allow."""
import subprocess

from parity.board import Message, Transaction

UNITS_NS = {"s": 10 ** 9, "ms": 10 ** 6, "us": 10 ** 3}
FIRMWARE = r"""
#include <stdio.h>

static int send(void *context, uint8_t address, const uint8_t *bytes, size_t length)
{
    printf("w%zu@%#x", length, address);
    for (size_t i = 0; i < length; i++)
        printf(" %#x", bytes[i]);
    return puts("") < 0;
}

static void rest(void *context, uint32_t microseconds)
{
    printf("sleep %lu us\n", (unsigned long)microseconds);
}
"""
# These stand in for the two programs, and print what they were asked to do.
SHELL = """
i2ctransfer() { shift 2; echo "$@"; }
sleep() { echo sleep "$@"; }
script=$1
set -- 1
. "$script"
"""


def parse_messages(words):
    messages = []
    for word in words:
        if word[0] in "rw":
            address = word.partition("@")[2]
            messages.append(Message(int(address, 0) if address else messages[-1].address,
                                    word[0] == "r", b""))
        else:
            messages[-1] = messages[-1]._replace(data=messages[-1].data + bytes([int(word, 0)]))
    return tuple(messages)


def parse_script(text):
    """Returns the transactions of lines in i2ctransfer's syntax, and the time of the end."""
    transactions, clock_ns = [], 0
    for words in filter(None, (line.partition("#")[0].split() for line in text.splitlines())):
        if words[0] == "sleep":
            amount = "".join(words[1:])
            number = amount.rstrip("mus")
            clock_ns += round(float(number) * UNITS_NS[amount[len(number):] or "s"])
        else:
            transactions.append(Transaction(clock_ns, clock_ns, parse_messages(words)))
    return transactions, clock_ns


def run(command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def run_shell(path):
    return parse_script(run(["/bin/sh", "-c", SHELL, "sh", path], path.parent))[0]


def run_headers(paths):
    """One program holds them all, since starting the compiler is what takes the time."""
    functions = [path.read_text().split("static inline int ")[1].split("(")[0] for path in paths]
    folder = paths[0].parent
    (folder / "firmware.c").write_text(
        "".join(f'#include "{path.name}"\n' for path in paths) + FIRMWARE + "int main(void)\n{\n"
        + "".join(f'    if ({name}(send, rest, NULL)) return 1;\n    puts("end");\n'
                  for name in functions) + "    return 0;\n}\n")
    run(["cc", "-std=c99", "-o", "firmware", "firmware.c"], folder)
    return [parse_script(text)[0] for text in run(["./firmware"], folder).split("end\n")[:-1]]
