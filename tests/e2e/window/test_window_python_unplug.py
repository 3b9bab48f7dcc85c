"""A Python script outlasts an unplug while the window holds the adapter."""
import subprocess
import sys

import harness
from window_case import SANITIZERS_BUT_LEAKS, WindowCase, write

SCRIPT = """\
import sys
import muxbench

tv = muxbench.open("ftdi").device("max4397")
print("open", flush=True)
for line in sys.stdin:
    try:
        tv.set(tv_video=line.strip())
        print("done", flush=True)
    except muxbench.Error as error:
        print(type(error).__name__, error.cause, flush=True)
"""


class Unplug(WindowCase):
    sanitizers = SANITIZERS_BUT_LEAKS

    def test_the_script_is_told_and_goes_on(self):
        window = self.open("-a", "ftdi", "max4397")
        window.wait_described("TV video from Mute", "* # read back*")
        env = dict(self.env(), PYTHONPATH=str(harness.ROOT / "app/python"), PATH="/nowhere")
        with subprocess.Popen([sys.executable, self.put("sweep.py", SCRIPT)], env=env, text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as script:
            def route(source):
                print(source, file=script.stdin, flush=True)
                return script.stdout.readline()

            self.assertEqual(script.stdout.readline(), "open\n")
            (self.rig / "unplugged").touch()
            window.find("*unplugged*", within="Problem")
            self.assertRegex(route("vcr"), "^GoneError .*unplugged")
            (self.rig / "unplugged").unlink()
            window.wait_gone("*unplugged*", within="Problem")
            window.wait_described("TV video from Mute", "* # read back*")
            self.assertEqual(route("enc"), "done\n")
            self.expect_writes(write(0x4a, "06 18"))


if __name__ == "__main__":
    harness.main()
