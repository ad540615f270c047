// Every GLX call of every route comes through here, and goes on to Mesa's GLX or to ours.
#define GLX_GLXEXT_PROTOTYPES
#include <glvnd/libglxabi.h>

#include "frontends/glx/dispatch/call_trace.h"
#include "frontends/glx/dispatch/owners.h"
#include "frontends/glx/render/loader.h"
#include "frontends/glx/render/renderer.h"
#include "support/glx_functions.h"
#include "support/loaded_objects.h"
#include "support/sibling.h"

// Mesa's own, which no installed header declares.
extern "C" {
const char* glXGetDriverConfig(const char* driver);
const char* glXGetScreenDriver(Display* display, int screen);
int glXGLInteropQueryDeviceInfoMESA(Display* display, GLXContext context, void* device);
int glXGLInteropExportObjectMESA(Display* display, GLXContext context, void* in, void* out);
int glXGLInteropFlushObjectsMESA(Display* display, GLXContext context, unsigned count, void* objects, void* out);
}

namespace rasterpos::glx {
namespace {

template <Name Called, class... Parameters>
Glx owner_of_call(Parameters... each) {
  constexpr std::string_view kName = Called.text.data();
  [[maybe_unused]] const std::tuple arguments(each...);
  if constexpr (kName == "glXChooseVisual") {
    return owner_of_visual_request(get<0>(arguments), get<2>(arguments));
  } else if constexpr (kName == "glXChooseFBConfig") {
    return owner_of_config_request(get<0>(arguments), get<2>(arguments));
  } else if constexpr (kName == "glXMakeCurrent" || kName == "glXMakeContextCurrent") {
    return prepare_binding(get<0>(arguments), get<GLXContext>(arguments));
  } else if constexpr ((std::is_same_v<Parameters, Display*> || ...)) {
    return owner_of(get<0>(arguments), get<1>(arguments));
  } else {
    return current_owner();
  }
}

template <Name Called, class Result, class... Parameters>
Result call(Parameters... arguments) {
  static constinit std::array<Slot, 2> functions{};
  const char* name = Called.text.data();
  const Glx owner = owner_of_call<Called>(arguments...);
  Slot& slot = functions[static_cast<int>(owner)];
  if (!slot) slot = or_nothing(find_function(owner, name));
  const auto function = reinterpret_cast<Result (*)(Parameters...)>(slot.load());
  if (!frontend::is_tracing()) return function(arguments...);
  if constexpr (std::is_void_v<Result>) {
    function(arguments...);
    trace_call(name, static_cast<const void*>(nullptr), arguments...);
  } else {
    const Result result = function(arguments...);
    if constexpr (std::string_view(Called.text.data()) == "glXChooseVisual") {
      const auto [display, screen, attributes] = std::tuple(arguments...);
      trace_call(name, &result, display, screen, VisualAttributes{attributes});
    } else {
      trace_call(name, &result, arguments...);
    }
    return result;
  }
}

template <Name Called>
constinit std::atomic<int> dispatch_index = -1;

// Null for a drawable that does not exist, and for a call without a display in a thread without a context.
template <class... Parameters>
__GLXvendorInfo* vendor_of_call(const __GLXapiExports& glvnd, Parameters... each) {
  [[maybe_unused]] const std::tuple arguments(each...);
  if constexpr (!(std::is_same_v<Parameters, Display*> || ...)) {
    return glvnd.getCurrentDynDispatch();
  } else if constexpr (std::is_same_v<std::tuple_element_t<1, std::tuple<Parameters...>>, GLXDrawable>) {
    return get<0>(arguments) ? glvnd.vendorFromDrawable(get<0>(arguments), get<1>(arguments)) : nullptr;
  } else {
    return get<0>(arguments) ? glvnd.getDynDispatch(get<0>(arguments), DefaultScreen(get<0>(arguments))) : nullptr;
  }
}

// glvnd leaves it to a vendor to find the vendor for an extension's call, and to report the objects that it makes.
template <Name Called, class Result, class... Parameters>
Result dispatch(Parameters... arguments) {
  const __GLXapiExports& glvnd = *loader.load()->glvnd;
  constexpr bool kHasDisplay = (std::is_same_v<Parameters, Display*> || ...);
  __GLXvendorInfo* vendor = vendor_of_call(glvnd, arguments...);
  if (!vendor && kHasDisplay) return Result();
  auto function = call<Called, Result, Parameters...>;
  if (vendor && vendor != loader.load()->vendor)
    function =
        reinterpret_cast<decltype(function)>(or_nothing(glvnd.fetchDispatchEntry(vendor, dispatch_index<Called>)));
  if constexpr (std::is_void_v<Result> || !kHasDisplay) {
    return function(arguments...);
  } else {
    const Result result = function(arguments...);
    [[maybe_unused]] Display* display = get<0>(std::tuple(arguments...));
    if (!result) return result;
    if constexpr (std::is_same_v<Result, GLXContext>) glvnd.addVendorContextMapping(display, result, vendor);
    if constexpr (std::is_same_v<Result, GLXFBConfig>) glvnd.addVendorFBConfigMapping(display, result, vendor);
    if constexpr (std::string_view(Called.text.data()).starts_with("glXCreateGLX"))
      glvnd.addVendorDrawableMapping(display, result, vendor);
    return result;
  }
}

struct Call {
  Function function;
  Function dispatcher = nullptr;
  std::atomic<int>* index = nullptr;
};

template <Name Called, bool IsExtension, class Result, class... Parameters>
Call describe(Result (* /*prototype*/)(Parameters...)) {
  const auto function = reinterpret_cast<Function>(call<Called, Result, Parameters...>);
  if constexpr (IsExtension)
    return {function, reinterpret_cast<Function>(dispatch<Called, Result, Parameters...>), &dispatch_index<Called>};
  return {function};
}

Call find_call(std::string_view name) {
#define RASTERPOS_TRY(is_extension, function) \
  if (name == #function) return describe<#function, is_extension>(static_cast<decltype(&(function))>(nullptr));
#define RASTERPOS_TRY_CORE(function) RASTERPOS_TRY(false, function)
#define RASTERPOS_TRY_EXTENSION(function) RASTERPOS_TRY(true, function)
  RASTERPOS_EXTENSION_GLX_FUNCTIONS(RASTERPOS_TRY_EXTENSION)
  RASTERPOS_CORE_GLX_FUNCTIONS(RASTERPOS_TRY_CORE)
  RASTERPOS_TRY_CORE(glXGetCurrentDisplay)
  return {};
}

// Null unless it is an extension's name for a core function.
const char* core_name_of(std::string_view name) {
#define RASTERPOS_TRY_ALIAS(alias, core) \
  if (name == #alias) return #core;
  RASTERPOS_GLX_ALIASES(RASTERPOS_TRY_ALIAS)
  return nullptr;
}

// Each display keeps hooks into glvnd until it closes, and the program may close libGL before that.
void keep_glvnd_loaded() {
  static constinit std::atomic<bool> is_kept = false;
  const void* glvnd = loader.load()->glvnd;
  if (glvnd && !is_kept.exchange(true)) dlopen(object_at(glvnd)->path(), RTLD_LAZY | RTLD_NOLOAD);
}

Function find(const char* name) {
  if (!std::string_view(name).starts_with("glX")) return Renderer::find_function(name);
  keep_glvnd_loaded();
  return find_call(core_name_of(name) ? core_name_of(name) : name).function;
}

Function find_dispatcher(const char* name) {
  keep_glvnd_loaded();
  const char* core = core_name_of(name);
  return core ? function_of(object_at(loader.load()->glvnd), core) : find_call(name).dispatcher;
}

void set_dispatch_index(const char* name, int index) {
  if (std::atomic<int>* place = find_call(name).index) *place = index;
}

bool has_mesas_glx(Display* display) { return glx_for(display) == Glx::kMesa; }

Function find_xlib_stand_in(const char* name) { return own_object().function(name); }

}  // namespace
}  // namespace rasterpos::glx

const rasterpos::Frontend* __glx_frontend(rasterpos::Loader* loader) {  // NOLINT(bugprone-reserved-identifier)
  using namespace rasterpos::glx;
  static constexpr rasterpos::Frontend kFrontend{has_mesas_glx, find, find_xlib_stand_in, find_dispatcher,
                                                 set_dispatch_index};
  rasterpos::glx::loader = loader;
  return &kFrontend;
}
