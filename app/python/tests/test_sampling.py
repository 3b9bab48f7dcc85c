"""Live readings."""
import itertools

import pytest

import muxbench


@pytest.fixture
def monitor(bench):
    bench.sim.fit("ina226")
    bench.sim.set("ina226", bus_voltage="9 V")
    return bench.device("ina226")


def test_each_sample_has_its_own_time_and_its_unit(bench, monitor):
    rounds = itertools.islice(bench.readings("ina226.bus_voltage", rate="max"), 30)
    samples = [found["ina226.bus_voltage"] for found in rounds]
    assert [(sample.amount, sample.unit) for sample in samples] == [(9, "V")] * 30
    times = [sample.time for sample in samples]
    assert times[0] == 0 and times == sorted(set(times))


def test_a_reading_with_no_scale_has_no_amount(bench, monitor, caplog):
    [found] = bench.readings("ina226.current", "ina226.bus_voltage", seconds=0)
    assert [sample.amount for sample in found.values()] == [None, 9]
    assert "calibration" in caplog.text


def test_the_bench_can_be_used_within_the_loop(bench, monitor):
    rounds = bench.readings("ina226.bus_voltage", rate=1000)
    assert next(rounds)["ina226.bus_voltage"].amount == 9
    bench.sim.set(monitor, bus_voltage="5 V")
    assert next(rounds)["ina226.bus_voltage"].amount == 5


@pytest.mark.parametrize("names, options", [
    ((), {}), (("ina226",), {}), (("ina226.averages",), {}),
    (("ina226.current",), {"rate": 0}), (("ina226.current",), {"rate": "fast"})])
def test_bad_arguments_are_refused_at_the_call(bench, names, options):
    with pytest.raises(muxbench.InputError):
        bench.readings(*names, **options)
