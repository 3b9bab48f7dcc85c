"""Runs muxctl on the mock of /dev/i2c-7."""
import harness
from harness import BUILD


class LinuxCase(harness.Case):
    def env(self, **rig):
        env = super().env(**rig)
        # A sanitizer's runtime would otherwise insist on being the first library.
        return dict(env, LD_PRELOAD=str(BUILD / "tests/rig/libi2c-dev.so"),
                    ASAN_OPTIONS=env.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0")

    def send(self, *args, **options):
        return self.muxctl("-a", "/dev/i2c-7", *args, **options)
