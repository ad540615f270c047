#include "launcher/check.h"

#include <array>
#include <cstdint>
#include <cstdio>

#include "launcher/capture.h"
#include "launcher/osmesa.h"
#include "launcher/wayland.h"
#include "support/options.h"
#include "support/text.h"

namespace rasterpos::launcher {
namespace {

// Whether it drew its glyph through the module. Of its trace, only the choices are passed on.
bool report(const Captured& probe, bool has_doubts, const char* advice) {
  bool counted = false;
  for (std::string line : split(probe.output, "\n")) {
    if (line.starts_with(kTracePrefix)) line.erase(0, std::string_view(kTracePrefix).size());
    if (line.starts_with("frames: ")) line.resize(std::min(line.size(), line.find(", because")));
    const bool is_counter = line.starts_with("rasterpos: ") && std::ranges::count(line, ' ') == 2;
    if (!is_counter && !line.starts_with("glX") && !line.starts_with("visual: ")) std::puts(line.c_str());
    counted = counted || line == "rasterpos: bitmaps 1";
  }
  if (!probe.succeeded) {
    std::printf("problem: a test context did not work%s\n", advice);
  } else if (!counted) {
    std::puts("problem: the test context did not use the module; is 'stock' in RASTERPOS_DEBUG?");
  } else {
    std::printf("module: active%s; it placed and drew a test glyph\n", has_doubts ? " in a test program" : "");
  }
  return probe.succeeded && counted;
}

enum class Api : uint8_t { kGlx, kEgl, kOsmesa };

Api likely_api(const Program& program, const OsmesaUse& osmesa, bool has_display) {
  if (has_display && program.links_glx) return Api::kGlx;
  if (osmesa.is_certain) return Api::kOsmesa;
  if (program.links_egl || program.is_told_egl) return Api::kEgl;
  if (has_display) return Api::kGlx;
  if (osmesa.is_possible) return Api::kOsmesa;
  return !program.links_glx && mentions(program, "libEGL.so") ? Api::kEgl : Api::kGlx;
}

void prepare_probes(const Program& program) {
  setenv(kDebugVariable, (variable(kDebugVariable) + std::string(",stats,trace")).c_str(), 1);
  // So that they get the options that the drirc files have for the program.
  if (!program.executable.empty()) setenv("MESA_DRICONF_EXECUTABLE_OVERRIDE", program.executable.filename().c_str(), 0);
  // A conda environment has glvnd where only its own programs look.
  std::vector<std::string> folders = split_keeping_empty(variable("LD_LIBRARY_PATH"));
  folders.insert(folders.end(), program.rpath.begin(), program.rpath.end());
  setenv("LD_LIBRARY_PATH", join(folders).c_str(), 1);
}

struct Findings {
  std::vector<std::string> notes;
  std::vector<std::string> problems;

  void about_libraries(const Program& program, const OsmesaUse& osmesa, Api api) {
    if (program.is_script)
      notes.push_back(program.path.string() +
                      " is a script, and this check cannot see into it; check the program that it starts");
    if (osmesa.other_library && osmesa.is_possible) {
      problems.push_back(program.path.string() + ": it would get " + osmesa.other_library->string() +
                         " in place of our libOSMesa; make that file a link to ours");
    } else if (osmesa.other_library) {
      notes.push_back("a plug-in that opens libOSMesa would get " + osmesa.other_library->string() +
                      " in place of ours");
    }
    if (api == Api::kOsmesa && !osmesa.is_certain)
      notes.emplace_back("the program may open libOSMesa, which needs no display");
    if (api == Api::kEgl && !program.links_egl && !program.is_told_egl)
      notes.emplace_back("the program may open libEGL, which needs no display");
    if (api == Api::kEgl && program.is_i386) problems.emplace_back("32-bit programs get the system's EGL");
  }

  void about_wayland(OnWayland on_wayland) {
    const std::string consequence =
        " on Wayland, where it gets the system's GL; unset WAYLAND_DISPLAY to keep it on X11";
    if (on_wayland == OnWayland::kYes) problems.insert(problems.begin(), "the program would draw" + consequence);
    if (on_wayland == OnWayland::kPerhaps) notes.push_back("the program may draw" + consequence);
  }
};

}  // namespace

bool check(const std::filesystem::path& private_folder, const Plan& plan, const Program& program) {
  prepare_probes(program);
  const bool names_display = *variable("DISPLAY") != 0;
  const Captured glx = names_display ? capture({private_folder / "rasterpos-probe"}) : Captured{};
  const bool has_display = names_display && glx.output.find("cannot open the X display") == std::string::npos;
  const OsmesaUse osmesa = find_osmesa_use(program);
  const Api api = likely_api(program, osmesa, has_display);

  Findings found{.notes = {}, .problems = plan.obstacles};
  found.about_libraries(program, osmesa, api);
  if (api == Api::kGlx && !has_display)
    found.problems.push_back(names_display ? split(glx.output, "\n")[0] : kNoDisplay);
  if (api != Api::kOsmesa) found.about_wayland(draws_on_wayland(program));

  constexpr std::array kRouteNames{"vendor", "driver", "preload"};
  std::printf("route: %s, because %s\n", kRouteNames[static_cast<int>(plan.route)], plan.reason.c_str());
  std::printf("libraries: %s\n", private_folder.c_str());
  for (const std::string& note : found.notes) std::printf("note: %s\n", note.c_str());
  for (const std::string& problem : found.problems) std::printf("problem: %s\n", problem.c_str());
  if (!found.problems.empty()) return false;

  const bool has_doubts = !found.notes.empty();
  if (api == Api::kGlx) return report(glx, has_doubts, plan.route == Route::kPreload ? "" : "; try --preload");
  const char* probe = api == Api::kEgl ? "rasterpos-egl-probe" : "rasterpos-osmesa-probe";
  return report(capture({private_folder / probe}), has_doubts, "");
}

}  // namespace rasterpos::launcher
