"""muxctl and Python, while the window holds the adapter."""
import subprocess
import sys

import harness
from desktop import wait_for
from window_case import WindowCase, write


class Sharing(WindowCase):
    def python(self, code):
        """With no muxctl on PATH, only the window can be its holder."""
        script = self.put("sweep.py", f"import muxbench\nbench = muxbench.open('ftdi')\n{code}")
        env = dict(self.env(), PYTHONPATH=str(harness.ROOT / "app/python"), PATH="/nowhere")
        return subprocess.run([sys.executable, script], env=env, capture_output=True, text=True)

    def test_a_script_shows_can_be_undone_and_leaves_staged_edits(self):
        window = self.open("-a", "ftdi", "max4397")
        window.wait_described("TV video from Mute", "* # read back*")
        said = self.python("bench.device('max4397').set(tv_video='enc')").stderr
        self.assertRegex(said, r"^tv_video=enc is selected but blocked: .*\nAdd .*\n$")
        self.expect_writes(write(0x4a, "06 18"))
        window.wait_described("TV video from Encoder", "* # read back*")
        window.key("ctrl+z")
        self.expect_writes(write(0x4a, "06 1f"))

        window.click("Staged")
        window.click("TV video from VCR")
        window.wait_described("TV video from VCR", "* # pending*")
        subprocess.run([harness.BUILD / "muxctl", "set", "max4397", "en_tv_cvbs=on"], check=True,
                       env=dict(self.env(), RIG_OUT="/nowhere"), capture_output=True)
        self.expect_writes(write(0x4a, "0d 04"))
        window.click("Apply 1", "push button")
        self.expect_writes(write(0x4a, "06 1a"))

        window.act("win.disconnect")
        wait_for(lambda: "No program holds" in self.python("").stderr, "the socket to go")
        window.wait_described("TV video from VCR", "* # assumed*")


if __name__ == "__main__":
    harness.main()
