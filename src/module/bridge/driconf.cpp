#include "module/bridge/driconf.h"

#include <iterator>

#include "module/bridge/user_options.h"
#include "module/settings/settings.h"
#include "util/driconf.h"
#include "util/u_debug.h"
#include "util/u_driconf.h"

namespace rasterpos::bridge {
namespace {

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wwrite-strings"
// clang-format off
const driOptionDescription kGalliumOptions[] = {  // NOLINT(modernize-avoid-c-arrays): Mesa's macros give the count
#include "pipe-loader/driinfo_gallium.h"
};

const driOptionDescription kLoaderOptions[] = {  // NOLINT(modernize-avoid-c-arrays)
  DRI_CONF_SECTION_PERFORMANCE
    DRI_CONF_VBLANK_MODE(DRI_CONF_VBLANK_DEF_INTERVAL_0)
  DRI_CONF_SECTION_END
};
// clang-format on
#pragma GCC diagnostic pop

// Never freed. `driver` is the name that drirc files use for these options.
struct Cache {
  Cache(const driOptionDescription* descriptions, unsigned count, const char* driver) {
    driParseOptionInfo(&defaults, descriptions, count);
    driParseConfigFiles(&values, &defaults, 0, driver, nullptr, nullptr, nullptr, 0, nullptr, 0);
  }
  driOptionCache defaults{};
  driOptionCache values{};
};

const driOptionCache* gallium_options() {
  static const Cache cache(kGalliumOptions, std::size(kGalliumOptions), "swrast");
  return &cache.values;
}

}  // namespace

const Options& options() { return rasterpos::options(); }

void note_x_resources(std::string_view text) { rasterpos::note_x_resources(text); }

const UserOptions& user_options() {
  static const Cache loader(kLoaderOptions, std::size(kLoaderOptions), "dri2");
  static const UserOptions options{
      .vblank_mode = static_cast<VblankMode>(driQueryOptioni(&loader.values, "vblank_mode")),
      .always_have_depth_buffer = driQueryOptionb(gallium_options(), "always_have_depth_buffer") != 0,
      .allow_invalid_glx_destroy_window = driQueryOptionb(gallium_options(), "allow_invalid_glx_destroy_window") != 0,
      .override_vram_size = driQueryOptioni(gallium_options(), "override_vram_size"),
      .glx_extension_override = driQueryOptionstr(gallium_options(), "glx_extension_override"),
  };
  return options;
}

const ContextOptions& context_options() {
  static const ContextOptions options = [] {
    ContextOptions read{};
    u_driconf_fill_st_options(&read.for_state_tracker, gallium_options());
    read.force_compatibility = driQueryOptionb(gallium_options(), "force_compat_profile") != 0;
    read.no_error =
        debug_get_bool_option("MESA_NO_ERROR", false) || driQueryOptionb(gallium_options(), "mesa_no_error") != 0;
    return read;
  }();
  return options;
}

}  // namespace rasterpos::bridge
