// glXUseXFont (GLX 1.4, 3.3.11). The server draws many glyphs into one pixmap, which is read back once.
#include <algorithm>

#include "frontends/glx/display/entry.h"

using namespace rasterpos::glx;

namespace {

constexpr int kLargestSheet = 8192;

// Null if the font lacks the character.
const xcb_charinfo_t* metrics_of(const xcb_query_font_reply_t& font, int64_t code) {
  const int64_t row = code >> 8;
  const int64_t column = code & 0xff;
  const int first = font.min_char_or_byte2;
  if (row < font.min_byte1 || row > font.max_byte1 || column < first || column > font.max_char_or_byte2) return nullptr;
  if (font.char_infos_len == 0) return &font.min_bounds;
  const int64_t index = (row - font.min_byte1) * (font.max_char_or_byte2 - first + 1) + column - first;
  return index < font.char_infos_len ? &xcb_query_font_char_infos(&font)[index] : nullptr;
}

// One glyph below the other, each with its upper left corner at that of its cell.
class Sheet {
 public:
  Sheet(const Connection& connection, xcb_drawable_t root, Font name, const xcb_query_font_reply_t& font, int64_t first,
        int count)
      : cell_height_(cell_height(font)), format_(connection.bitmap_format()) {
    xcb_connection_t* xcb = connection.xcb();
    const Connection::Lock lock(connection);
    const int width = std::max(font.max_bounds.right_side_bearing - font.min_bounds.left_side_bearing, 1);
    const xcb_rectangle_t whole{0, 0, static_cast<uint16_t>(width), static_cast<uint16_t>(count * cell_height_)};
    const xcb_pixmap_t pixmap = xcb_generate_id(xcb);
    const xcb_gcontext_t gc = xcb_generate_id(xcb);
    const std::array<uint32_t, 2> ink{1, static_cast<uint32_t>(name)};
    connection.ignore_errors(xcb_create_pixmap_checked(xcb, 1, pixmap, root, whole.width, whole.height));
    connection.ignore_errors(xcb_create_gc_checked(xcb, gc, pixmap, 0, nullptr));
    connection.ignore_errors(xcb_poly_fill_rectangle_checked(xcb, pixmap, gc, 1, &whole));
    connection.ignore_errors(xcb_change_gc_checked(xcb, gc, XCB_GC_FOREGROUND | XCB_GC_FONT, ink.data()));
    for (int i = 0; i < count; ++i) {
      const xcb_charinfo_t* glyph = metrics_of(font, first + i);
      if (!glyph) continue;
      // One character, and no shift before it.
      const std::array<uint8_t, 4> text{1, 0, static_cast<uint8_t>((first + i) >> 8), static_cast<uint8_t>(first + i)};
      connection.ignore_errors(
          xcb_poly_text_16_checked(xcb, pixmap, gc, static_cast<int16_t>(-glyph->left_side_bearing),
                                   static_cast<int16_t>(i * cell_height_ + glyph->ascent), text.size(), text.data()));
    }
    const auto asked = xcb_get_image(xcb, XCB_IMAGE_FORMAT_XY_PIXMAP, pixmap, 0, 0, whole.width, whole.height, 1);
    connection.ignore_errors(xcb_free_gc_checked(xcb, gc));
    connection.ignore_errors(xcb_free_pixmap_checked(xcb, pixmap));
    image_ = connection.reply(xcb_get_image_reply, asked);

    stride_ = format_.row_bytes(width);
    if (!image_ || xcb_get_image_data_length(image_.get()) < stride_ * whole.height) throw Error(BadAlloc);
  }

  static int cell_height(const xcb_query_font_reply_t& font) {
    return std::clamp(font.max_bounds.ascent + font.max_bounds.descent, 1, kLargestSheet);
  }

  // For glBitmap, with rows of whole bytes.
  [[nodiscard]] std::vector<GLubyte> bits(int cell, int width, int height) const {
    const size_t row_bytes = (width + 7) / 8;
    std::vector<GLubyte> result(row_bytes * height);
    for (int y = 0; y < std::min(height, cell_height_); ++y) {
      const uint8_t* row = xcb_get_image_data(image_.get()) + ptrdiff_t{cell * cell_height_ + y} * stride_;
      for (int x = 0; x < std::min(width, 8 * stride_); ++x) {
        if (format_.is_set(row, x)) result[(height - 1 - y) * row_bytes + x / 8] |= 0x80 >> x % 8;
      }
    }
    return result;
  }

 private:
  int cell_height_;
  rasterpos::wire::BitmapFormat format_;
  int stride_ = 0;
  rasterpos::Allocation<xcb_get_image_reply_t> image_;
};

// As on the driver, a missing character advances by the widest, and the baseline is the row above the position.
void define_list(GLuint list, const xcb_query_font_reply_t& font, int64_t code, const Sheet& sheet, int cell) {
  const xcb_charinfo_t* known = metrics_of(font, code);
  const xcb_charinfo_t& glyph = known ? *known : font.max_bounds;
  const int width = known ? std::max(glyph.right_side_bearing - glyph.left_side_bearing, 0) : 0;
  const int height = known ? std::max(glyph.ascent + glyph.descent, 0) : 0;
  current().context->define_bitmap(list, {width, height}, -glyph.left_side_bearing, glyph.descent - 1,
                                   glyph.character_width, sheet.bits(cell, width, height).data());
}

}  // namespace

RASTERPOS_EXPORT void glXUseXFont(Font name, int first, int count, int first_list) {
  entry(current().display, X_GLXUseXFont, [&](Server& server) {
    const Context& context = *current().context;
    // GLX has errors for this and for a bad font, but they would end programs that run on the system's Mesa.
    if (!context.can_define_lists()) return;
    const Connection& connection = *server.connection;
    const auto font = [&] {
      const Connection::Lock lock(connection);
      return connection.reply(xcb_query_font_reply, xcb_query_font(connection.xcb(), name));
    }();
    if (!font) return;

    const int most = kLargestSheet / Sheet::cell_height(*font);
    for (int64_t done = 0; done < count; done += most) {
      const auto cells = static_cast<int>(std::min<int64_t>(most, count - done));
      const Sheet sheet(connection, RootWindow(connection.display(), context.screen()), name, *font, first + done,
                        cells);
      for (int cell = 0; cell < cells; ++cell)
        define_list(static_cast<GLuint>(first_list + done + cell), *font, first + done + cell, sheet, cell);
    }
  });
}
