"""Presses Tab in a real bash, since it is bash's breaking of words at = and @ that goes wrong."""
import os
import pty
import re
import select
import subprocess

import harness
from harness import BUILD, ROOT

# Ctrl-T prints the line as it stands and clears it, so no command is ever run.
START = rf'''
source /usr/share/bash-completion/bash_completion
source "{ROOT}/packaging/completion.bash"
bind -x '"\C-t": printf "<<%s>>\n" "$READLINE_LINE"; READLINE_LINE='
'''


class Bash(harness.Case):
    def setUp(self):
        super().setUp()
        (self.home / "start").write_text(START)
        (self.home / "my board.yaml").touch()
        self.keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, self.keyboard)
        env = {**self.env(), "PATH": f"{BUILD.resolve()}:{os.environ['PATH']}", "TERM": "dumb",
               "INPUTRC": os.devnull}
        bash = subprocess.Popen(["bash", "--rcfile", "start", "-i"], env=env, cwd=self.home,
                                stdin=terminal, stdout=terminal, stderr=terminal,
                                start_new_session=True)
        os.close(terminal)
        self.addCleanup(bash.wait)
        self.addCleanup(bash.kill)

    def check(self, keys, expected):
        os.write(self.keyboard, keys.encode() + b"\x14")
        screen = b""
        while not (line := re.search(rb"<<(.*)>>", screen)):
            self.assertTrue(select.select([self.keyboard], [], [], 60)[0], screen)
            screen += os.read(self.keyboard, 4096)
        self.assertEqual(line[1].decode(), expected)

    def test_from_the_command_down_to_a_value(self):
        self.check("muxctl -a si\tmatr\tmax4\t", "muxctl -a sim matrix max4397 ")
        self.check("muxctl set max4397 tv_vid\tmu\t", "muxctl set max4397 tv_video=mute ")
        self.check("muxctl set MAX4397 TV_VIDEO=mu\t", "muxctl set MAX4397 TV_VIDEO=mute ")
        self.check("muxctl preset exp\tx --speed=4\t", "muxctl preset export x --speed=400k ")

    def test_an_address(self):
        self.check("muxctl get lv71081e@\t", "muxctl get lv71081e@0x48 ")
        self.check("muxctl set max4397@0x4b tv_vid\t", "muxctl set max4397@0x4b tv_video=")

    def test_files(self):
        self.check("muxctl preset apply my\t", r"muxctl preset apply my\ board.yaml ")
        self.check("muxctl run ~/my\\ b\t", r"muxctl run ~/my\ board.yaml ")
        self.check("muxctl --log=my\t", r"muxctl --log=my\ board.yaml ")
        self.check("muxctl set max4397 my\t", "muxctl set max4397 my")

    def test_the_window(self):
        self.check("muxbench --ad\tsi\tmm16\tmax4\t", "muxbench --adapter sim mm1630 max4397 ")
        self.check("muxbench my\t", r"muxbench my\ board.yaml ")


if __name__ == "__main__":
    harness.main()
