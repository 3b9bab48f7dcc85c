"""Runs the commands that README.md and the pages in docs show, and follows their links.

A page's ```console blocks run in order, in one shell and one scratch home, with muxctl on PATH,
MUXBENCH_ADAPTER=sim and a MAX4397 on the rig. A line that starts with `$ ` is a command; it goes on
after a line that ends in a backslash, and in lines that start with `> `. The other lines are what
it prints, where `...` matches anything and the home folder is /home/you. A block such as
```yaml file=board.yaml is written to that file.

One page alone: ./dev test docs --test-args "-k presets"
"""
import os
import re
import shlex
import subprocess
import sys
import textwrap
import unittest
from dataclasses import dataclass, field
from urllib.parse import unquote

import harness
from harness import BUILD, ROOT

FENCE = re.compile(r"^ *(`{3,})([^`\n]*)\n(.*?)^ *\1 *$", re.M | re.S)
LINK = re.compile(r'\]\(<?([^)>\s]+)|^\[[^]]+\]: +(\S+)|\b(?:src|srcset|href)="([^"]+)"', re.M)
# 0 to 3 are muxctl's own; more is a crash or a command that does not exist.
HIGHEST_STATUS = 3


@dataclass
class Step:
    line: int
    command: str
    shown: list = field(default_factory=list)


def write_file(line, name, text):
    path = "~/" + shlex.quote(name[2:]) if name.startswith("~/") else shlex.quote(name)
    return Step(line, f'mkdir -p "$(dirname {path})" && printf %s {shlex.quote(text)} >{path}')


def read_console(first_line, text):
    steps = []
    for number, line in enumerate(text.splitlines(), first_line):
        unanswered = steps and not steps[-1].shown
        if line.startswith("$ "):
            steps.append(Step(number, line[2:]))
        elif unanswered and (line.startswith("> ") or steps[-1].command.endswith("\\")):
            steps[-1].command += "\n" + line.removeprefix("> ")
        elif steps:
            steps[-1].shown.append(line)
        else:
            raise ValueError(f"line {number}: a console block starts with `$ `")
    return steps


def read_steps(page):
    steps = []
    for block in FENCE.finditer(page):
        line = page.count("\n", 0, block.start(3)) + 1
        info, text = block[2].split(), textwrap.dedent(block[3])
        names = [word.removeprefix("file=") for word in info if word.startswith("file=")]
        if names:
            steps.append(write_file(line, names[0], text))
        elif info[:1] == ["console"]:
            steps += read_console(line, text)
    return steps


def matches(shown, printed):
    """Whether the lines agree, trailing blanks aside. A line of only `...` may stand for none."""
    def trim(lines):
        return "\n".join(line.rstrip() for line in lines).rstrip("\n").splitlines()

    pattern = "".join("(?:.*\n)?" if line.strip() == "..." else
                      ".*".join(map(re.escape, line.split("..."))) + "\n" for line in trim(shown))
    return bool(re.fullmatch(pattern, "".join(line + "\n" for line in trim(printed)), re.S))


def anchors(page):
    headings = re.findall(r"^#+ +(.*?) *$", FENCE.sub("", page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(path):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", path.read_text()))
    broken = []
    for link in map("".join, LINK.findall(prose)):
        if re.match(r"[a-z]+:", link):
            continue
        name, _, anchor = unquote(link).partition("#")
        target = path.parent / name if name else path
        if not target.exists() or (anchor and target.suffix == ".md" and
                                   anchor not in anchors(target.read_text())):
            broken.append(link)
    return broken


class PageCase(harness.Case):
    def faults(self, page):
        """Runs the page, and describes each command that did not do what it shows."""
        steps = read_steps(page)
        results = self.rig / "steps"
        results.mkdir(exist_ok=True)
        script = ""
        for index, step in enumerate(steps):
            out = shlex.quote(str(results / str(index)))
            # The status is put back, for a page that goes on with `echo $?`.
            script += (f"{{ {step.command}\n}} >{out} 2>&1\n"
                       f"_status=$?; echo $_status >{out}.status; (exit $_status)\n")
        env = {k: v for k, v in self.env(targets=harness.MAX4397).items() if "XDG_" not in k}
        # The pages' python3 is this one, which has pytest.
        env.update(PATH=f"{BUILD.resolve()}:{os.path.dirname(sys.executable)}:{os.environ['PATH']}",
                   PYTHONPATH=str(ROOT / "app/python"), MUXBENCH_ADAPTER="sim")
        shell = subprocess.run(["bash", "-c", script], env=env, cwd=self.home, timeout=120,
                               stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)

        faults = []
        for index, step in enumerate(steps):
            where = f"line {step.line}: $ {step.command}\n"
            if not (results / f"{index}.status").exists():
                return faults + [f"{where}ended the shell\n{shell.stderr}"]
            status = int((results / f"{index}.status").read_text())
            printed = (results / str(index)).read_text().replace(str(self.home), "/home/you")
            hidden = status != 0 and "".join(step.shown).strip() == "..."
            if status > HIGHEST_STATUS or hidden or not matches(step.shown, printed.splitlines()):
                shown = "".join(line + "\n" for line in step.shown)
                faults.append(f"{where}--- shown\n{shown}--- printed, status {status}\n{printed}")
        return faults


class Checker(PageCase):
    """The check itself must be able to fail."""

    def test_files_and_shell_state_carry_across_blocks(self):
        self.assertEqual(self.faults(
            "```yaml file=~/a/b.yaml\nit's: $x\n```\n```console\n$ cd a; false\n$ echo $?\n1\n```\n"
            "- In a list:\n  ```console\n  $ cat \\\n    b.yaml\n  it's: $x\n  $ pwd\n"
            "  /home/you/a\n  ```\n```sh\n$ exit 9\n```\n"), [])

    def test_dots_match_anything(self):
        self.assertTrue(matches(["a...d", "...", "z"], ["abcd", "z"]))
        self.assertTrue(matches(["a", "...", "z"], ["a", "b", "c", "z  "]))
        self.assertFalse(matches(["a", "...", "z"], ["a", "b", "yz"]))
        self.assertFalse(matches(["a.c"], ["abc"]))

    def test_wrong_output_and_hidden_failures_are_found(self):
        faults = self.faults("```console\n$ echo a\nb\n$ echo a >&2\n$ false\n...\n$ exit\n```\n")
        self.assertEqual([fault.split(":")[0] for fault in faults],
                         ["line 2", "line 4", "line 5", "line 7"])

    def test_broken_links_are_found(self):
        page = self.home / "page.md"
        page.write_text("# The `top`, here\n[a](page.md#the-top-here) [b](#gone) ![c](no.png)\n"
                        '<img src="none.svg"> `[d](code)` [e](https://host.invalid/)\n')
        self.assertEqual(broken_links(page), ["#gone", "no.png", "none.svg"])


class Commands(PageCase):
    pass


class Links(unittest.TestCase):
    pass


def add_page(path):
    def test_commands(self):
        faults = self.faults(path.read_text())
        if faults:
            self.fail("".join(f"\n{path.relative_to(ROOT)}, {fault}" for fault in faults))

    def test_links(self):
        self.assertEqual(broken_links(path), [])

    name = "test_" + re.sub(r"\W", "_", str(path.relative_to(ROOT).with_suffix("")).lower())
    setattr(Links, name, test_links)
    if "```console" in path.read_text():
        setattr(Commands, name, test_commands)


for markdown in [*ROOT.glob("README.md"), *ROOT.glob("docs/**/*.md")]:
    add_page(markdown)

if __name__ == "__main__":
    harness.main()
