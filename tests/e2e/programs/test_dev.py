"""./dev's set-up, with stand-ins for the package tools and meson, so that nothing is changed."""
import os
import re
import shutil
import subprocess

import harness

# It lists every package asked about as installed, but for those in $ABSENT.
DPKG_QUERY = '''shift 3
for name; do
  case " $ABSENT " in *" $name "*) echo "config-files $name" ;; *) echo "installed $name" ;; esac
done'''


class Dev(harness.Case):
    def setUp(self):
        super().setUp()
        self.tools = self.home / "tools"
        self.tools.mkdir()
        for name in ("bash", "cat", "dirname", "env", "grep", "mkdir", "mktemp", "readlink", "rm"):
            (self.tools / name).symlink_to(shutil.which(name))
        self.build = self.home / "a build"
        self.build.mkdir()
        (self.build / "muxctl").symlink_to(harness.BUILD.resolve() / "muxctl")
        self.stand_in(self.build / "muxbench")
        self.stand_in(self.tools / "dpkg-query", DPKG_QUERY)
        self.stand_in(self.tools / "sudo", '"$@"')
        for name in ("apt-get", "meson", "ninja", "pkg-config"):
            self.stand_in(self.tools / name)

    def stand_in(self, path, body=""):
        path.write_text(f'#!/bin/sh\necho "{path.name} $*" >>"$HOME/calls"\n{body}\n')
        path.chmod(0o755)

    def dev(self, *args, status=0, **variables):
        env = dict(HOME=self.home, PATH=self.tools, MUXBENCH_BUILD=self.build,
                   MUXBENCH_DATA_DIR=harness.ROOT / "data", **variables)
        done = subprocess.run([harness.ROOT / "dev", *args], env=env, cwd=self.home, text=True,
                              capture_output=True, timeout=60)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def calls(self, name):
        return [line for line in (self.home / "calls").read_text().splitlines()
                if line.startswith(name + " ")]

    def test_only_missing_packages_are_installed_and_named(self):
        done = self.dev("run", DISPLAY="any", ABSENT="meson libgtk-4-dev tshark")
        self.assertIn("missing packages: meson libgtk-4-dev\n", done.stderr)
        self.assertRegex(self.calls("apt-get")[-1], r" install( -\S+)+ meson libgtk-4-dev$")
        self.assertEqual(len(self.calls("sudo")), 0 if os.geteuid() == 0 else 2)

    def test_with_nothing_missing_the_window_opens_with_its_arguments(self):
        self.dev("run", "-a", "sim", WAYLAND_DISPLAY="any")
        self.assertEqual(self.calls("apt-get") + self.calls("sudo"), [])
        self.assertEqual(self.calls("muxbench"), ["muxbench -a sim"])

    def test_a_failed_installation_stops_with_the_remedy(self):
        self.stand_in(self.tools / "apt-get", "exit 100")
        done = self.dev("run", status=1, DISPLAY="any", ABSENT="meson")
        self.assertIn("As root, run: apt-get install meson\n", done.stderr)
        self.assertEqual(self.calls("meson"), [])

    def test_without_apt_only_what_is_missing_is_named(self):
        (self.tools / "apt-get").unlink()
        self.stand_in(self.tools / "pkg-config", 'case $2 in libzip | gtk4*) exit 1 ;; esac')
        done = self.dev("run", status=1, DISPLAY="any")
        self.assertIn("Missing programs: cc\n", done.stderr)
        self.assertIn("pkg-config names: 'libzip' 'gtk4 >= 4.8'\n", done.stderr)
        self.assertEqual(self.calls("meson"), [])
        for name in "cc", "pkg-config":
            self.stand_in(self.tools / name)
        self.dev("run", DISPLAY="any")
        self.assertEqual(len(self.calls("muxbench")), 1)

    def test_without_apt_every_library_of_the_build_is_looked_for(self):
        (self.tools / "apt-get").unlink()
        self.stand_in(self.tools / "pkg-config", "exit 1")
        named = re.findall(r"'(.+?)'", self.dev("test", status=1).stderr.split("names:")[-1])
        text = "".join((harness.ROOT / folder / "meson.build").read_text()
                       for folder in ("core", "transport", "ui", "tests"))
        needed = re.findall(r"\bdependency\('(.+?)'(?:, version: '(.+?)')?", text)
        self.assertEqual(set(named), {" ".join(library).strip() for library in needed})

    def test_a_failed_build_opens_no_stale_window(self):
        self.stand_in(self.tools / "ninja", "exit 1")
        self.dev("run", status=1, DISPLAY="any")
        self.assertEqual(self.calls("muxbench"), [])

    def test_with_no_display_muxctl_shows_the_job_and_leaves_no_state(self):
        done = self.dev("run")
        self.assertIn("no display", done.stderr)
        _, _, matrix, log = done.stdout.split("$ muxctl -a sim ")
        self.assertIn("tv_video", matrix)
        self.assertIn("S 4a W A 06 A 18 A P", log)
        self.assertEqual(self.calls("muxbench"), [])
        self.assertFalse((self.home / ".local").exists())

    def test_a_mistyped_command_or_benchmark_is_refused(self):
        self.assertIn("Usage: ./dev", self.dev("tset", status=2).stderr)
        self.assertIn("no benchmark 'none'", self.dev("bench", "none", status=1).stderr)


if __name__ == "__main__":
    harness.main()
