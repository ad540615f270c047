// Has a window catch up before its program reads from the server, through the stand-ins of src/loader/xlib.
#pragma once

#include "frontends/remote/refresher.h"

namespace rasterpos::remote {

// For as long as the refresher lives. False if this process has no such stand-ins.
bool catch_up_before_reads(const std::shared_ptr<Refresher>& refresher);

}  // namespace rasterpos::remote
