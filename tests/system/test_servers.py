"""The GLX tests on each kind of X server, and GL-level tests that need more than one process to judge."""

import pytest

from running import GL_TESTS, VENDOR, gl_tests, launch, output
from x_servers import COMMANDS, WITH_GLX

SETUPS = [(kind, route) for kind in COMMANDS for route in [VENDOR, "--preload"] + ["--driver"] * (kind in WITH_GLX)]


@pytest.mark.parametrize("kind, route", SETUPS)
def test_windows_pixmaps_pbuffers_and_fonts(kind, route, server):
    assert gl_tests(route, "Glx.*:Guest.*:Windows.*:FrontBuffer.*:Pbuffers.*", server(kind))["bitmaps"] > 0


@pytest.mark.parametrize("pattern", ["Frontend.*", "Index*"])
@pytest.mark.parametrize("route", [VENDOR, "--preload"])
@pytest.mark.parametrize("kind", COMMANDS)
def test_our_glx(kind, route, pattern, server):
    """The vendor picks it on every server, as the program imports glClearIndex."""
    assert gl_tests(route, pattern, server(kind))["bitmaps"] > 0


def test_the_driver_names_the_cure_for_index_mode(display):
    result = launch("--driver", "--stats", GL_TESTS, "--gtest_filter=Index.Queries*", display=display)
    assert "colour-index visual, which --driver does not offer" in result.stderr


def test_alternating_states_compile_once_each(route, display):
    assert gl_tests(route, "Position.AlternatingStates", display)["vertex-compiles"] == 3


@pytest.mark.parametrize(("flags", "compiles"), [("", 0), ("nointerpreter", 1)])
def test_a_few_lit_positions_need_no_compiler(flags, compiles, display):
    case = "Position.AHighlightFollowsTheShininess"
    assert gl_tests("--driver", case, display, RASTERPOS_DEBUG=flags)["vertex-compiles"] == compiles


def test_the_direct_writers_serve_every_order_of_channels(route, display):
    counted = gl_tests(route, "StoredColor*", display)
    assert counted["bitmaps-direct"] == counted["bitmaps"] > 0
    assert counted["images-direct"] == counted["images"] > 0


@pytest.mark.parametrize("warmed_by", ["", "stock"])
def test_unread_outputs_with_a_cold_and_a_warm_shader_cache(warmed_by, route, display, tmp_path):
    case = "PositionShader.OutputsThatNoLaterStageReads"
    cache = {"MESA_SHADER_CACHE_DIR": tmp_path}
    cold = launch(route, GL_TESTS, f"--gtest_filter={case}", display=display, RASTERPOS_DEBUG=warmed_by, **cache)
    if not warmed_by:
        output(cold)
    assert any(path.is_file() and path.stat().st_size for path in tmp_path.rglob("*"))
    assert gl_tests(route, case, display, **cache)["positions-drawn"] > 0
