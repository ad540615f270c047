// The requests are made by hand, so that a machine needs no libxcb-render.
#include "frontends/remote/enlarger.h"

#include <xcb/render.h>

#include <string_view>

#include "frontends/x11/window_watch.h"
#include "support/allocation.h"

namespace rasterpos::remote {
namespace {

constexpr int kFixedOne = 1 << 16;
// It brought transforms and filters.
constexpr uint32_t kLeastMinorVersion = 6;

template <class Request>
unsigned ask(xcb_connection_t* xcb, Request request) {
  return send_request(xcb, std::as_writable_bytes(std::span(&request, 1)), {}, /*has_reply=*/true);
}

template <class Reply>
Allocation<Reply> answer(xcb_connection_t* xcb, unsigned request) {
  return Allocation<Reply>(static_cast<Reply*>(x11::wait_for_reply(xcb, request)));
}

// Any order of the channels will do, as the filter treats them alike. 0 if there is none.
xcb_render_pictformat_t format_with_bytes(xcb_connection_t* xcb, uint8_t opcode, int depth) {
  const unsigned for_version =
      ask(xcb, xcb_render_query_version_request_t{opcode, XCB_RENDER_QUERY_VERSION, 0, 0, kLeastMinorVersion});
  const unsigned for_formats =
      ask(xcb, xcb_render_query_pict_formats_request_t{opcode, XCB_RENDER_QUERY_PICT_FORMATS, 0});
  const auto version = answer<xcb_render_query_version_reply_t>(xcb, for_version);
  const auto list = answer<xcb_render_query_pict_formats_reply_t>(xcb, for_formats);
  if (!version || !list || (version->major_version == 0 && version->minor_version < kLeastMinorVersion)) return 0;
  const size_t count =
      std::min<size_t>(list->num_formats, size_t{4} * list->length / sizeof(xcb_render_pictforminfo_t));
  for (const auto& format : std::span(reinterpret_cast<const xcb_render_pictforminfo_t*>(list.get() + 1), count)) {
    const xcb_render_directformat_t& fields = format.direct;
    const uint32_t bits =
        uint32_t{fields.red_mask} << fields.red_shift | uint32_t{fields.green_mask} << fields.green_shift |
        uint32_t{fields.blue_mask} << fields.blue_shift | uint32_t{fields.alpha_mask} << fields.alpha_shift;
    const bool has_bytes = fields.red_mask == 0xff && fields.green_mask == 0xff && fields.blue_mask == 0xff;
    if (format.type == XCB_RENDER_PICT_TYPE_DIRECT && format.depth == depth && has_bytes && bits == ~0U >> (32 - depth))
      return format.id;
  }
  return 0;
}

}  // namespace

std::unique_ptr<Enlarger> Enlarger::create(const Destination& destination, const Rect& whole, Sheet copy,
                                           Resources& resources) {
  xcb_connection_t* xcb = destination.xcb;
  const int depth = destination.format.depth;
  if (!wire::RoughPlanner::can_plan(destination.format)) return nullptr;
  constexpr std::string_view kName = "RENDER";
  const auto extension =
      answer<xcb_query_extension_reply_t>(xcb, xcb_query_extension(xcb, kName.size(), kName.data()).sequence);
  if (!extension || extension->present == 0) return nullptr;
  const uint8_t opcode = extension->major_opcode;
  const xcb_render_pictformat_t format = format_with_bytes(xcb, opcode, depth);
  if (format == 0) return nullptr;

  auto made = std::make_unique<Enlarger>(destination, whole);
  const Rect small_area = wire::RoughPlanner::small_area(whole);
  made->opcode_ = opcode;
  made->copy_ = copy;
  made->small_ = resources.add_pixmap(xcb, copy.name, depth, small_area);
  made->stencil_ = resources.add_pixmap(xcb, copy.name, 1, whole);
  Outbox outbox(xcb);
  Painter(outbox, destination.bitmaps, made->small_).fill(0, small_area);
  const auto picture_of = [&](xcb_pixmap_t pixmap) {
    const uint32_t picture = xcb_generate_id(xcb);
    resources.add(picture, opcode, XCB_RENDER_FREE_PICTURE);
    outbox.add(Form::kOther,
               xcb_render_create_picture_request_t{opcode, XCB_RENDER_CREATE_PICTURE, 0, picture, pixmap, format, 0});
    return picture;
  };
  made->copy_picture_ = picture_of(copy.name);
  made->small_picture_ = picture_of(made->small_.name);
  constexpr std::string_view kFilter = "bilinear";
  outbox.add(Form::kOther,
             xcb_render_set_picture_filter_request_t{
                 opcode, XCB_RENDER_SET_PICTURE_FILTER, 0, made->small_picture_, kFilter.size(), {}},
             std::span<const char>(kFilter));
  return made;
}

void Enlarger::draw(Outbox& outbox, const wire::RoughUpdate& update) {
  Painter(outbox, bitmaps_, small_, Form::kRough).apply(update.small, planner_.small());
  planner_.note_sent(update);
  const int step = (kFixedOne + update.scale / 2) / update.scale;
  const xcb_render_transform_t to_small{step, 0, kFixedOne, 0, step, kFixedOne, 0, 0, kFixedOne};
  outbox.add(Form::kRough, xcb_render_set_picture_transform_request_t{opcode_, XCB_RENDER_SET_PICTURE_TRANSFORM, 0,
                                                                      small_picture_, to_small});
  for (const Rect& area : update.enlarged) {
    const auto x = static_cast<int16_t>(area.x0);
    const auto y = static_cast<int16_t>(area.y0);
    outbox.add(Form::kRough, xcb_render_composite_request_t{opcode_,
                                                            XCB_RENDER_COMPOSITE,
                                                            0,
                                                            XCB_RENDER_PICT_OP_SRC,
                                                            {},
                                                            small_picture_,
                                                            XCB_NONE,
                                                            copy_picture_,
                                                            x,
                                                            y,
                                                            0,
                                                            0,
                                                            x,
                                                            y,
                                                            static_cast<uint16_t>(area.width()),
                                                            static_cast<uint16_t>(area.height())});
  }
  Painter(outbox, bitmaps_, copy_, Form::kInk).ink(update.inks, stencil_);
}

}  // namespace rasterpos::remote
