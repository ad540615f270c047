// Gallium's post-processing filters, such as pp_jimenezmlaa.
#pragma once

#include <array>

#include "module/bridge/state_tracker.h"

struct pp_queue_t;

namespace rasterpos::bridge {

// For each filter, 0 or its quality.
using FilterLevels = std::array<unsigned, 6>;

// Ignores a name that is no filter's.
void set_filter_level(FilterLevels& levels, const char* name, unsigned level) RASTERPOS_BRIDGE(set_filter_level);
// Null if no filter is on.
pp_queue_t* create_filters(struct st_context* st, const FilterLevels& levels) RASTERPOS_BRIDGE(create_filters);
void destroy_filters(pp_queue_t* filters) RASTERPOS_BRIDGE(destroy_filters);
// There may be no depth buffer.
void run_filters(pp_queue_t* filters, pipe_resource* color, pipe_resource* depth) RASTERPOS_BRIDGE(run_filters);

}  // namespace rasterpos::bridge
