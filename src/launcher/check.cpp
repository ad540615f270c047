#include "launcher/check.h"

#include <cstdio>

#include "launcher/capture.h"
#include "launcher/osmesa.h"
#include "launcher/path_list.h"
#include "launcher/wayland.h"

namespace rasterpos::launcher {
namespace {

const char* how_frames_travel(const System& system, bool by_our_glx) {
  if (system.shares_memory_by_number || (by_our_glx && system.shares_memory_by_descriptor)) return "by shared memory";
  return by_our_glx ? "over the wire, and only what has changed" : "over the wire, each one whole";
}

void warn_of_wayland(const Program& program, Plan& plan) {
  const OnWayland on_wayland = draws_on_wayland(program);
  const std::string consequence = " on Wayland, where it gets the system's GL; unset WAYLAND_DISPLAY to keep it on X11";
  if (on_wayland == OnWayland::kYes)
    plan.obstacles.insert(plan.obstacles.begin(), "the program would draw" + consequence);
  if (on_wayland == OnWayland::kPerhaps) plan.notes.push_back("the program may draw" + consequence);
}

// Whether the program would draw through OSMesa, rather than in a window.
bool plan_for_osmesa(const System& system, const Program& program, Plan& plan) {
  const OsmesaUse use = find_osmesa_use(program);
  const bool has_display = system.display_error.empty();
  if (use.other_library) {
    plan.obstacles.push_back(program.path.string() + ": it would get " + use.other_library->string() +
                             " in place of our libOSMesa; make that file a link to ours");
  }
  const bool has_no_other_way = !has_display && !program.links_egl;
  const bool has_window = has_display && program.links_glx;
  if (use.is_certain ? has_window : !(use.is_possible && has_no_other_way)) return false;
  std::erase(plan.obstacles, system.display_error);
  if (!use.is_certain) plan.notes.emplace_back("the program may open libOSMesa, which needs no display");
  return true;
}

bool passes_probe(const std::filesystem::path& program, const Plan& plan, const char* advice) {
  const Captured probe = capture({program});
  bool counted = false;
  for (const std::string& line : split(probe.output, "\n")) {
    const bool is_counter = line.starts_with("rasterpos: ") && std::ranges::count(line, ' ') == 2;
    if (!is_counter) std::printf("%s\n", line.c_str());
    counted = counted || line == "rasterpos: bitmaps 1";
  }
  if (!probe.succeeded) {
    std::printf("problem: a test context did not work%s\n", advice);
  } else if (!counted) {
    std::puts("problem: the test context did not use the module; is 'stock' in RASTERPOS_DEBUG?");
  } else {
    std::printf("module: active%s; it placed and drew a test glyph\n", plan.notes.empty() ? "" : " in a test program");
  }
  return probe.succeeded && counted;
}

}  // namespace

bool check(const std::filesystem::path& private_folder, Plan plan, const System& system, const Program& program) {
  const bool has_display = system.display_error.empty();
  const bool use_osmesa = plan_for_osmesa(system, program, plan);
  const bool use_egl = program.links_egl && (!program.links_glx || !has_display) && !program.is_i386;
  if (!use_osmesa) warn_of_wayland(program, plan);
  std::printf("route: %s, because %s\n", plan.route == Route::kDriver ? "driver" : "preload", plan.reason.c_str());
  std::printf("libraries: %s\n", private_folder.c_str());
  if (has_display && !use_osmesa)
    std::printf("frames: %s\n", how_frames_travel(system, plan.route == Route::kPreload && !use_egl));
  for (const std::string& note : plan.notes) std::printf("note: %s\n", note.c_str());
  for (const std::string& obstacle : plan.obstacles) std::printf("problem: %s\n", obstacle.c_str());
  if (!plan.obstacles.empty()) return false;

  if (use_osmesa) return passes_probe(private_folder / "rasterpos-osmesa-probe", plan, "");
  return passes_probe(private_folder / (use_egl ? "rasterpos-egl-probe" : "rasterpos-probe"), plan,
                      plan.route == Route::kDriver ? "; try --preload" : "");
}

}  // namespace rasterpos::launcher
