"""Fields far past any catalogue, from the command as it is installed."""

import signal
import subprocess
from contextlib import suppress

import psutil
from gmpy2 import mpz

from tests.acceptance.steps import catalog, stored_rows
from tests.commands import CATALOG, process, wait_until
from tests.oracles import needs_pari


@needs_pari
def test_a_unit_of_many_digits_is_whole():
    found = catalog("field 10^15+313 --format json").json
    u, v, discriminant = (mpz(found[name]) for name in ("u", "v", "discriminant"))
    assert u * u - discriminant * v * v == 4 * found["unit_norm"]
    assert (found["class_group"], found["assumes_grh"]) == ([6, 6], True)


@needs_pari
def test_a_unit_too_long_to_write():
    found = catalog("field 10^20+39 --format json").json
    assert (found["u"], found["class_number"]) == (None, 1)
    assert round(found["regulator"], 2) == 19652990481.11


def test_counted_classes_agree_with_the_default_catalogue(default):
    select = "SELECT radicand, class_number FROM fields ORDER BY discriminant DESC LIMIT 100"
    radicands, class_numbers = zip(*stored_rows(default, select), strict=True)
    shown = catalog("show --format json", *radicands).json
    assert tuple(each["field"]["class_number"] for each in shown) == class_numbers


@needs_pari
def test_the_default_limit_refuses_a_hard_field():
    done = process("field", "10^60+7")
    assert (done.status, "--max-seconds" in done.err) == (2, True)


@needs_pari
def test_ctrl_c_ends_pari_too():
    def in_pari():
        with suppress(psutil.Error):
            children = psutil.Process(command.pid).children()
            return [each for each in children if "spawn_main" in "".join(each.cmdline())]

    arguments = [CATALOG, "field", "10^60+7", "--max-seconds", "100"]
    with subprocess.Popen(arguments, stderr=subprocess.DEVNULL) as command:
        wait_until(in_pari)
        (child,) = in_pari()
        wait_until(lambda: child.cpu_times().user > 0.3)
        command.send_signal(signal.SIGINT)
        assert command.wait(timeout=10) == 130
    assert not child.is_running()
