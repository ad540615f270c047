#include "frontends/glx/cells/colormap.h"

#include <algorithm>

#include "frontends/glx/config/error.h"

namespace rasterpos::glx {
namespace {

constexpr unsigned kCells = 256;

// The visual has 8 bits for each.
uint16_t shown(unsigned short intensity) { return (intensity >> 8) * 0x101; }

unsigned long checked(unsigned long pixel) {
  if (pixel >= kCells) throw Error(BadValue, pixel);
  return pixel;
}

// X leaves the colours of new cells open. Programs from SGI's machines draw with the first eight and store none, so we
// follow the plan of the default colormap there: the primary colours, paler ones, greys, and a cube of 5 x 8 x 5.
Palette default_palette() {
  const auto level = [](unsigned step, unsigned steps) { return shown(step * 0xffff / (steps - 1)); };
  Palette palette{};
  for (unsigned cell = 0; cell < 8; ++cell) {
    palette[cell] = {level(cell & 1, 2), level(cell >> 1 & 1, 2), level(cell >> 2, 2)};
    palette[8 + cell] = {level(1 + (cell & 1), 4), level(1 + (cell >> 1 & 1), 4), level(1 + (cell >> 2), 4)};
  }
  constexpr unsigned kGreys = 40;
  for (unsigned grey = 0; grey < kGreys; ++grey) palette[16 + grey].fill(level(1 + grey, kGreys + 2));
  for (unsigned place = 0; place < 200; ++place)
    palette[16 + kGreys + place] = {level(place / 8 % 5, 5), level(place % 8, 8), level(place / 40, 5)};
  return palette;
}

}  // namespace

EmulatedColormap::EmulatedColormap(bool all_writable) : palette_(default_palette()), all_writable_(all_writable) {
  users_.fill(all_writable ? kWritable : 0);
}

bool EmulatedColormap::allocate(XColor& color) {
  const Rgb wanted{shown(color.red), shown(color.green), shown(color.blue)};
  size_t cell = 0;
  while (cell < kCells && (users_[cell] <= 0 || palette_[cell] != wanted)) ++cell;
  if (cell == kCells) cell = std::ranges::find(users_, 0) - users_.begin();
  if (cell == kCells) return false;
  ++users_[cell];
  palette_[cell] = wanted;
  color.pixel = cell;
  query(color);
  return true;
}

std::optional<unsigned> EmulatedColormap::allocate_cells(std::span<unsigned long> pixels, unsigned planes) {
  if (pixels.empty()) throw Error(BadValue);
  for (unsigned shift = 0; planes <= 8 && shift <= 8 - planes; ++shift) {
    const unsigned mask = ((1U << planes) - 1) << shift;
    std::array<bool, kCells> is_taken{};
    for (unsigned cell = 0; cell < kCells; ++cell) is_taken[cell & ~mask] |= users_[cell] != 0;
    size_t found = 0;
    for (unsigned base = 0; base < kCells && found < pixels.size(); ++base) {
      if ((base & mask) == 0 && !is_taken[base]) pixels[found++] = base;
    }
    if (found < pixels.size()) continue;
    for (unsigned cell = 0; cell < kCells; ++cell) {
      if (std::ranges::binary_search(pixels, cell & ~mask)) users_[cell] = kWritable;
    }
    return shift;
  }
  return std::nullopt;
}

void EmulatedColormap::free(std::span<const unsigned long> pixels, unsigned long planes) {
  bool all_were_taken = !all_writable_;
  for (const unsigned long pixel : pixels) {
    for (unsigned cell = 0; cell < kCells && !all_writable_; ++cell) {
      if ((cell & ~planes) != (checked(pixel) & ~planes)) continue;
      all_were_taken = all_were_taken && users_[cell] != 0;
      users_[cell] = std::max(users_[cell] - 1, 0);
    }
  }
  if (!all_were_taken) throw Error(BadAccess);
}

void EmulatedColormap::free_all() {
  users_.fill(0);
  all_writable_ = false;
}

void EmulatedColormap::store(const XColor& color) {
  if (users_[checked(color.pixel)] != kWritable) throw Error(BadAccess, color.pixel);
  Rgb& cell = palette_[color.pixel];
  if ((color.flags & DoRed) != 0) cell[0] = shown(color.red);
  if ((color.flags & DoGreen) != 0) cell[1] = shown(color.green);
  if ((color.flags & DoBlue) != 0) cell[2] = shown(color.blue);
}

void EmulatedColormap::query(XColor& color) const {
  const Rgb& cell = palette_[checked(color.pixel)];
  color.red = cell[0];
  color.green = cell[1];
  color.blue = cell[2];
  color.flags = DoRed | DoGreen | DoBlue;
}

}  // namespace rasterpos::glx
