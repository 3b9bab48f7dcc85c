"""An unplug is called an unplug, and the bench works again once the adapter is back."""
import pytest

import muxbench


def test_an_unplug_that_another_program_finds_is_called_an_unplug(serve, home):
    holder = serve("ftdi")
    with muxbench.open() as bench, muxbench.open() as other:
        tv = bench.device("max4397")
        (home / "unplugged").touch()
        with pytest.raises(muxbench.GoneError):
            other.scan()
        assert holder.wait(30) == 1
        for _ in range(2):
            with pytest.raises(muxbench.GoneError, match="unplugged"):
                tv.get()


def test_the_same_objects_work_again(home, caplog):
    with muxbench.open(author="sweep", speed="50k") as bench, bench.record("bus.csv"):
        tv = bench.device("max4397")
        bench.mark("before")
        (home / "unplugged").touch()
        with pytest.raises(muxbench.GoneError, match="unplugged"):
            tv.set(tv_video="vcr")
        (home / "unplugged").unlink()
        tv.set(tv_video="enc")
        assert 40_000 < bench._call("list")["clock_hz"] <= 50_000
    assert "is back" in caplog.text and "bus-2.csv" in caplog.text
    assert "before" in (home / "bus.csv").read_text()
    rest = (home / "bus-2.csv").read_text()
    assert "sweep" in rest
    # The change that failed is not sent again.
    assert rest.count("S 4a W A 06 A 18 A P") == 1 and "S 4a W A 06 A 19" not in rest


def test_a_closed_bench_stays_closed_after_an_unplug(home):
    with muxbench.open() as bench, bench.record("bus.csv"):
        (home / "unplugged").touch()
        with pytest.raises(muxbench.GoneError):
            bench.scan()
    (home / "unplugged").unlink()
    with pytest.raises(muxbench.InputError, match="closed"):
        bench.scan()
