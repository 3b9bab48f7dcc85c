"""What `meson install` leaves must work from wherever it is put, away from the checkout."""
import configparser
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import yaml

import harness
from harness import BUILD, ROOT

APP_ID = "org.muxbench.Muxbench"


def output(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=240, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command}: status {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout


def find_appstream_faults(path):
    """The errors and warnings, but for the lack of a home page: the project has none to name."""
    done = subprocess.run(["appstreamcli", "validate", "--no-net", "--format=yaml", path],
                          capture_output=True, text=True, timeout=240)
    report = yaml.safe_load(done.stdout)
    faults = {issue["tag"] for issue in report.get("Issues") or []
              if issue["severity"] in ("error", "warning")}
    assert faults or done.returncode == 0, done.stdout + done.stderr
    return faults - {"url-homepage-missing"}


def introspect(build, subject):
    return json.loads((build / f"meson-info/intro-{subject}.json").read_text())


OPTIONS = {option["name"]: option["value"] for option in introspect(BUILD, "buildoptions")}


def install(folder):
    """Returns the prefix. The log of a real installation is kept, for `ninja uninstall`."""
    log = BUILD / "meson-logs/install-log.txt"
    kept = log.rename(log.with_suffix(".kept")) if log.exists() else None
    try:
        output("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", folder / "stage")
    finally:
        log.unlink(missing_ok=True)
        if kept:
            kept.rename(log)
    return (folder / "stage" / OPTIONS["prefix"].lstrip("/")).rename(folder / "any prefix")


class Installed(harness.Case):
    @classmethod
    def setUpClass(cls):
        folder = Path(tempfile.mkdtemp(prefix="muxbench-test-"))
        cls.addClassCleanup(shutil.rmtree, folder)
        cls.prefix = install(folder)

    def installed(self, *args, program=None):
        env = {k: v for k, v in self.env().items() if k != "MUXBENCH_DATA_DIR"}
        return output(program or self.prefix / "bin/muxctl", *args, env=env, cwd=self.home)

    def page(self, name):
        done = subprocess.run(
            ["man", "--warnings", "-l", self.prefix / f"share/man/man1/{name}.1"],
            env={**self.env(), "MANWIDTH": "200"}, capture_output=True, text=True, check=True)
        self.assertEqual(done.stderr, "")
        return " ".join(done.stdout.split())

    def need_window(self):
        if not OPTIONS["gui"]:
            self.skipTest("built with -Dgui=false")

    def test_the_main_job(self):
        preset = self.prefix / "share/muxbench/shipped/presets/max4397-vcr-loop-through.yaml"
        self.installed("-a", "sim", "preset", "apply", preset)
        self.assertRegex(self.installed("-a", "sim", "get", "max4397"), r"(?m)^tv_video=vcr\b")
        self.installed("-a", "sim", "set", "max4397", "tv_video=enc")
        self.assertRegex(self.installed("-a", "sim", "get", "max4397"), r"(?m)^tv_video=enc\b")

    def test_the_data_is_the_prefixes_own_even_through_a_link(self):
        moved = shutil.copytree(self.prefix, self.home / "moved")
        (moved / "share/muxbench/shipped/chips/mm1519.yaml").unlink()
        (self.home / "link").symlink_to(moved / "bin/muxctl")
        chips = self.installed("chips", program=self.home / "link")
        self.assertIn("mm1630", chips)
        self.assertNotIn("mm1519", chips)

    def test_a_prefix_that_holds_the_users_data_keeps_the_two_apart(self):
        local = shutil.copytree(self.prefix, self.home / ".local")
        (self.home / "data").symlink_to(local / "share")
        program = local / "bin/muxctl"
        self.assertEqual(self.installed("chips", program=program), self.installed("chips"))
        self.assertEqual(self.installed("preset", "list", program=program),
                         self.installed("preset", "list"))

    def test_muxctl_links_no_gtk(self):
        libraries = output("ldd", self.prefix / "bin/muxctl")
        self.assertIn("libglib", libraries)
        self.assertNotRegex(libraries, "gtk|adwaita")

    def test_without_the_window_gtk_is_not_looked_for(self):
        build = self.home / "build"
        output("meson", "setup", "-Dgui=false", build, ROOT)
        self.assertNotRegex(str([each["name"] for each in introspect(build, "dependencies")]),
                            "gtk|adwaita")
        names = {Path(path).name for path in introspect(build, "installed").values()}
        self.assertLessEqual({"muxctl", "muxctl.1", "chips", "60-muxbench.rules"}, names)
        self.assertFalse({"muxbench.1", APP_ID + ".desktop"} & names)

    def test_muxctls_page_has_every_command_and_option(self):
        page, overview = self.page("muxctl"), self.installed("--help")
        commands = re.findall(r"^  ([a-z-]+(?: [a-z-]+(?=\s))?)", overview.split("\nOptions")[0],
                              re.M)
        self.assertIn("preset save", commands)
        for command in commands:
            text = self.installed("help", *command.split())
            self.assertIn(text.splitlines()[0].removeprefix("Usage: muxctl ").split(" [")[0], page)
            for option in re.findall(r"--[a-z-]+", text):
                self.assertIn(option, page, command)

    def test_the_windows_page_has_its_options(self):
        self.need_window()
        text = self.installed("--help", program=self.prefix / "bin/muxbench")
        own = set(re.findall(r"--[a-z-]+", text.split("Application Options")[1]))
        self.assertEqual(set(re.findall(r"--[a-z-]+", self.page("muxbench"))), own | {"--help"})

    def test_the_desktop_files_are_valid_and_name_what_is_installed(self):
        self.need_window()
        share = self.prefix / "share"
        desktop = share / f"applications/{APP_ID}.desktop"
        self.assertEqual(output("desktop-file-validate", desktop), "")
        self.assertEqual(find_appstream_faults(share / f"metainfo/{APP_ID}.metainfo.xml"), set())
        parser = configparser.ConfigParser(interpolation=None)
        parser.read(desktop, encoding="utf-8")
        entry = parser["Desktop Entry"]
        self.assertTrue((self.prefix / "bin" / entry["Exec"].split()[0]).is_file())
        self.assertTrue((share / f"icons/hicolor/scalable/apps/{entry['Icon']}.svg").is_file())

    def test_the_udev_rule_is_not_for_everyone(self):
        rule = (self.prefix / "lib/udev/rules.d/60-muxbench.rules").read_text()
        self.assertIn('TAG+="uaccess"', rule)
        self.assertEqual(re.findall(r'MODE="(\d+)"', rule), ["0660"])

    def test_the_udev_rule_works_where_its_group_is_missing(self):
        lines = (self.prefix / "lib/udev/rules.d/60-muxbench.rules").read_text().splitlines()
        access, group = (line for line in lines if line and not line.startswith("#"))
        self.assertIn("uaccess", access)
        self.assertNotIn("GROUP", access)
        self.assertEqual(access.partition(", MODE=")[0], group.partition(", GROUP=")[0])

    def test_every_file_gives_the_same_version(self):
        version = self.installed("--version").split()[1]
        self.assertIn(f'<release version="{version}"',
                      (ROOT / f"data/{APP_ID}.metainfo.xml").read_text())
        self.assertEqual((ROOT / "packaging/debian/changelog").read_text().split()[1],
                         f"({version})")


if __name__ == "__main__":
    harness.main()
