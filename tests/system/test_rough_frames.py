"""Over a link that cannot take exact frames, a moving picture is rough.

All else is as docs/developers/remote.md says.
"""

import socket
import subprocess
import sys

import pytest

from running import DATA, LAUNCHER, ROOT, counters, environment, launch

sys.path.append(str(ROOT / "benchmarks"))
from relay import slow_link  # noqa: E402


@pytest.fixture(params=["glx", "egl"])
def api(request):
    return request.param


@pytest.fixture
def dragging(api, build, server):
    """Gives the words that start tests/system/data/dragging.c with a rule."""
    flags = ["-DUSES_EGL"] if api == "egl" else []
    program = build("dragging", (DATA / "dragging.c").read_text(), *flags, "-lEGL", "-lGL", "-lX11", "-lX11-xcb",
                    "-lxcb")
    return lambda rule, kind="no-shm": [program, rule, server(kind)["DISPLAY"], server(kind)["XAUTHORITY"]]


@pytest.fixture
def link(server):
    with slow_link(server("no-shm"), round_trip=0.01, bits_per_second=8e6) as slow:
        yield slow


@pytest.mark.parametrize("rule", ["rests", "labels", "single-frame", "same-frame-again", "get-image", "xcb-get-image",
                                  "copy-area", "wait-gl", "x-drawing", "resize", "destroy", "grab", "fork"])
def test_after_rough_frames(rule, dragging, link):
    assert counters(launch("--stats", *dragging(rule), display=link.variables))["frames-rough"] > 0


@pytest.mark.parametrize("api", ["glx"])
def test_the_front_buffer_is_exact_on_the_preload(dragging, link):
    assert counters(launch("--preload", "--stats", *dragging("front-buffer"), display=link.variables))["frames-rough"]


def test_the_forms_add_up_to_the_frames(dragging, link):
    counted = counters(launch("--stats", *dragging("rests"), display=link.variables))
    forms = {name: count for name, count in counted.items() if name.startswith("frame-bytes-")}
    assert {"frame-bytes-images", "frame-bytes-rough", "frame-bytes-ink"} <= forms.keys()
    assert sum(forms.values()) == counted["frame-bytes"]


@pytest.mark.parametrize("rule", ["rests", "every-frame-exact", "x-drawing"])
def test_exact_frames_are_dropped_but_never_rough(rule, dragging, link):
    counted = counters(launch("--exact-frames", "--stats", *dragging(rule), display=link.variables))
    assert "frames-rough" not in counted
    assert counted["frames-dropped"] > 0


def test_a_server_without_render_gets_exact_frames(dragging, server):
    with slow_link(server("no-render"), round_trip=0.01, bits_per_second=8e6) as slow:
        counted = counters(launch("--stats", *dragging("rests", "no-render"), display=slow.variables))
    assert "frames-rough" not in counted


def test_without_a_second_connection_every_frame_is_exact(dragging, server):
    with slow_link(server("no-shm"), round_trip=0.01, bits_per_second=20e6) as slow:
        slow.most_clients = 1
        counted = counters(launch("--stats", *dragging("rests"), display=slow.variables))
    assert not counted.keys() & {"frames-rough", "frames-dropped"}


def test_a_fast_link_gets_exact_frames_and_one_connection(dragging, server):
    with slow_link(server("no-shm"), round_trip=0.01, bits_per_second=1e9) as fast:
        counted = counters(launch("--stats", *dragging("every-frame-exact"), display=fast.variables))
        assert len(fast.clients) == 1
    assert not counted.keys() & {"frames-rough", "frames-dropped"}


@pytest.mark.parametrize(("first_lost", "status"), [(1, 0), (0, 1)], ids=["ours", "both"])
def test_a_lost_connection_hangs_nothing(first_lost, status, dragging, link):
    with subprocess.Popen([LAUNCHER, *dragging("lost-connection")], env=environment(link.variables), text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as program:
        assert program.stdout.readline() == "dragged\n"
        assert len(link.clients) == 2
        for client in link.clients[first_lost:]:
            client.shutdown(socket.SHUT_RDWR)
        program.stdin.close()
        # Xlib's handler ends a program that has lost its connection.
        assert program.wait() == status
