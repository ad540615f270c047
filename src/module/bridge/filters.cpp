#include "module/bridge/filters.h"

#include "module/gallium/mesa.h"
#include "postprocess/postprocess.h"

extern "C" {
#include "postprocess/filters.h"
}

namespace rasterpos::bridge {

static_assert(FilterLevels().size() == PP_FILTERS);

void set_filter_level(FilterLevels& levels, const char* name, unsigned level) {
  for (size_t i = 0; i < levels.size(); ++i) {
    if (std::strcmp(pp_filters[i].name, name) == 0) levels[i] = level;
  }
}

pp_queue_t* create_filters(struct st_context* st, const FilterLevels& levels) {
  return pp_init(st->pipe, levels.data(), st->cso_context, st, st_context_invalidate_state);
}

void destroy_filters(pp_queue_t* filters) { pp_free(filters); }

void run_filters(pp_queue_t* filters, pipe_resource* color, pipe_resource* depth) {
  pp_init_fbos(filters, color->width0, color->height0);
  pp_run(filters, color, color, depth);
}

}  // namespace rasterpos::bridge
