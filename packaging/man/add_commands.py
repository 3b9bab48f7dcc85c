"""Usage: add_commands.py MUXCTL PAGE. Prints PAGE with @OPTIONS@ and @COMMANDS@ from the help."""
import re
import subprocess
import sys
from pathlib import Path

ITEM = re.compile(r"^  (\S.*?)(?: {2,}|\n {3,})(\S.*)$", re.M)


def read_help(*words):
    """Its paragraphs."""
    text = subprocess.check_output([sys.argv[1], "help", *words], encoding="utf-8")
    return text.strip().split("\n\n")


def escape(text):
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    text = re.sub(r"[^\x00-\x7f]", lambda wide: rf"\[u{ord(wide[0]):04X}]", text)
    return re.sub(r"^\.", r"\\&.", text, flags=re.M)


def format_term(term):
    """What is typed is bold, and what stands for something else is italic."""
    return r"\fB" + re.sub(r"\b[A-Z]{2,}\b", r"\\fI\g<0>\\fB", escape(term)) + r"\fR"


def format_items(paragraph):
    for term, text in ITEM.findall(paragraph):
        yield from (".TP", format_term(term), escape(text))


def format_prose(paragraph):
    """Indented lines are examples and tables, and keep their layout."""
    for indented, plain in re.findall(r"((?:^ .*\n?)+)|((?:^\S.*\n?)+)", paragraph, re.M):
        text = escape((indented or plain).rstrip())
        yield from (".PP", ".EX", text, ".EE") if indented else (".PP", text)


def format_command(term):
    name = re.match(r"[a-z-]+(?: [a-z-]+(?= |$))?", term)[0]
    _usage, summary, *rest = read_help(*name.split())
    yield from (".TP", format_term(term), escape(summary), ".RS")
    for paragraph in rest:
        if paragraph.startswith("Options:"):
            yield from format_items(paragraph)
        elif not paragraph.startswith(("Options of", "Commands:", "For more on")):
            yield from format_prose(paragraph)
    yield ".RE"


def main():
    options, commands = [], []
    for paragraph in read_help():
        heading = paragraph.partition("\n")[0]
        if heading.startswith("Options"):
            options += format_items(paragraph)
        elif heading.endswith(":"):
            commands.append(".SS " + escape(heading[:-1]))
            for term, _summary in ITEM.findall(paragraph):
                commands += format_command(term)
    page = Path(sys.argv[2]).read_text(encoding="utf-8")
    page = page.replace("@OPTIONS@", "\n".join(options)).replace("@COMMANDS@", "\n".join(commands))
    print(page.replace(".RS\n.RE\n", ""), end="")


if __name__ == "__main__":
    main()
