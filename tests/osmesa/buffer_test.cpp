// What reaches the caller's buffer, and what never does.
#include <climits>

#include "picture.h"

namespace osmesa_tests {
namespace {

using testing::Each;
using testing::ElementsAre;

template <class T>
void expect_channels(GLenum format, const std::vector<int>& order, GLenum type, double one) {
  SCOPED_TRACE(testing::Message() << "format " << format << ", type " << type);
  constexpr int kWidth = 7;
  constexpr int kHeight = 5;
  constexpr std::array kClear{0.2F, 0.4F, 0.6F, 0.8F};
  constexpr std::array kDot{1.0F, 0.6F, 0.2F, 0.4F};
  constexpr std::array kCorner{0.4F, 0.0F, 1.0F, 0.2F};
  const size_t count = order.size() * kWidth * kHeight;
  std::vector<T> buffer(count + 8, 77);
  const Context context(OSMesaCreateContext(format, nullptr));
  ASSERT_TRUE(OSMesaMakeCurrent(context.get(), buffer.data(), type, kWidth, kHeight));
  glClearColor(kClear[0], kClear[1], kClear[2], kClear[3]);
  glClear(GL_COLOR_BUFFER_BIT);
  glColor4fv(kDot.data());
  dot_at(2, 1);
  glColor4fv(kCorner.data());
  glRectf(1 - 2.0F / kWidth, 1 - 2.0F / kHeight, 1, 1);
  glFinish();
  EXPECT_EQ(gl_value_of(GL_ALPHA_BITS) != 0, order.size() == 4);
  for (size_t i = 0; i < count; ++i) {
    const size_t pixel = i / order.size();
    const auto& color = pixel == kWidth + 2 ? kDot : pixel == kWidth * kHeight - 1 ? kCorner : kClear;
    ASSERT_NEAR(buffer[i] / one, color[order[i % order.size()]], 1e-4) << "value " << i;
  }
  EXPECT_THAT(std::vector(buffer.begin() + count, buffer.end()), Each(77));
}

TEST(Buffer, EachFormatAndTypeHasItsChannelsInOrder) {
  const std::vector<std::pair<GLenum, std::vector<int>>> formats{{OSMESA_RGBA, {0, 1, 2, 3}},
                                                                 {OSMESA_BGRA, {2, 1, 0, 3}},
                                                                 {OSMESA_ARGB, {3, 0, 1, 2}},
                                                                 {OSMESA_RGB, {0, 1, 2}},
                                                                 {OSMESA_BGR, {2, 1, 0}}};
  for (const auto& [format, order] : formats) {
    expect_channels<GLubyte>(format, order, GL_UNSIGNED_BYTE, 255);
    expect_channels<GLushort>(format, order, GL_UNSIGNED_SHORT, 65535);
    expect_channels<GLfloat>(format, order, GL_FLOAT, 1);
  }
}

TEST(Buffer, SixteenBitsHaveRedOnTop) {
  std::array<GLushort, 3> pixels{0, 0, 7};
  const Context context(OSMesaCreateContext(OSMESA_RGB_565, nullptr));
  ASSERT_TRUE(OSMesaMakeCurrent(context.get(), pixels.data(), GL_UNSIGNED_SHORT_5_6_5, 2, 1));
  clear_to(kRed);
  glColor3f(0, 1, 1);
  dot_at(1, 0);
  glFinish();
  EXPECT_THAT(pixels, ElementsAre(0xf800, 0x07ff, 7));
}

TEST(Buffer, AnIndexIsOneByte) {
  std::array<GLubyte, 4> pixels{0, 0, 0, 7};
  const Context context(OSMesaCreateContext(OSMESA_COLOR_INDEX, nullptr));
  ASSERT_TRUE(OSMesaMakeCurrent(context.get(), pixels.data(), GL_UNSIGNED_BYTE, 3, 1));
  EXPECT_EQ(gl_value_of(GL_INDEX_BITS), 8);
  glClearIndex(200);
  glClear(GL_COLOR_BUFFER_BIT);
  glIndexi(31);
  dot_at(1, 0);
  glIndexi(5);
  glRectf(1.0F / 3, -1, 1, 1);
  glFinish();
  EXPECT_THAT(pixels, ElementsAre(200, 31, 5, 7));
}

// Two by two, with a green dot at the bottom left, in a buffer of seven pixels.
std::vector<GLuint> stored_with(int row_length, int y_up) {
  std::vector<GLuint> pixels(7, kUntouched);
  const Context context(OSMesaCreateContext(OSMESA_RGBA, nullptr));
  EXPECT_TRUE(OSMesaMakeCurrent(context.get(), pixels.data(), GL_UNSIGNED_BYTE, 2, 2));
  OSMesaPixelStore(OSMESA_ROW_LENGTH, row_length);
  OSMesaPixelStore(OSMESA_Y_UP, y_up);
  EXPECT_EQ(glGetError(), row_length < 0 ? GL_INVALID_VALUE : GL_NO_ERROR);
  EXPECT_EQ(value_of(OSMESA_ROW_LENGTH), std::max(row_length, 0));
  EXPECT_EQ(value_of(OSMESA_Y_UP), y_up != 0 ? 1 : 0);
  clear_to(kRed);
  glColor3f(0, 1, 0);
  dot_at(0, 0);
  glFlush();
  return pixels;
}

TEST(Buffer, RowsGoWhereThePixelStoreSaysAndNowhereElse) {
  constexpr GLuint kNot = kUntouched;
  EXPECT_THAT(stored_with(0, 1), ElementsAre(kGreen, kRed, kRed, kRed, kNot, kNot, kNot));
  EXPECT_THAT(stored_with(0, 0), ElementsAre(kRed, kRed, kGreen, kRed, kNot, kNot, kNot));
  EXPECT_THAT(stored_with(4, 9), ElementsAre(kGreen, kRed, kNot, kNot, kRed, kRed, kNot));
  EXPECT_THAT(stored_with(4, 0), ElementsAre(kRed, kRed, kNot, kNot, kGreen, kRed, kNot));
  EXPECT_THAT(stored_with(1, 1), ElementsAre(kGreen, kRed, kNot, kNot, kNot, kNot, kNot));
  EXPECT_THAT(stored_with(-2, 1), ElementsAre(kGreen, kRed, kRed, kRed, kNot, kNot, kNot));
}

TEST(Buffer, ALargePictureIsWhatReadPixelsGives) {
  constexpr int kWidth = 1001;
  constexpr int kHeight = 703;
  std::vector<GLubyte> pixels(size_t{3} * kWidth * kHeight);
  std::vector<GLubyte> read(pixels.size(), 1);
  const Context context(OSMesaCreateContext(OSMESA_BGR, nullptr));
  ASSERT_TRUE(OSMesaMakeCurrent(context.get(), pixels.data(), GL_UNSIGNED_BYTE, kWidth, kHeight));
  clear_to(kGreen);
  glBegin(GL_TRIANGLES);
  for (const auto& [x, y] : {std::pair(-1, -1), {1, 0}, {0, 1}})
    glColor3i(x * INT_MAX, 0, y * INT_MAX), glVertex2i(x, y);
  glEnd();
  glFinish();
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, kWidth, kHeight, GL_BGR, GL_UNSIGNED_BYTE, read.data());
  EXPECT_TRUE(pixels == read);
}

TEST(Buffer, ABadOneIsRefusedAndTheOldOneStays) {
  Picture picture;
  OSMesaContext context = picture.context.get();
  GLuint other = kUntouched;
  const int largest = value_of(OSMESA_MAX_WIDTH);
  EXPECT_GE(largest, 16384);
  EXPECT_EQ(value_of(OSMESA_MAX_HEIGHT), largest);
  for (const int size : {0, -1, INT_MIN, largest + 1, 65536 + 1, INT_MAX}) {
    EXPECT_FALSE(OSMesaMakeCurrent(context, &other, GL_UNSIGNED_BYTE, size, 1)) << size;
    EXPECT_FALSE(OSMesaMakeCurrent(context, &other, GL_UNSIGNED_BYTE, 1, size)) << size;
  }
  for (const GLenum type : {0, GL_BYTE, GL_UNSIGNED_INT, GL_UNSIGNED_SHORT_5_6_5})
    EXPECT_FALSE(OSMesaMakeCurrent(context, &other, type, 1, 1)) << type;
  EXPECT_FALSE(OSMesaMakeCurrent(context, nullptr, GL_UNSIGNED_BYTE, 1, 1));
  EXPECT_FALSE(OSMesaMakeCurrent(nullptr, &other, GL_UNSIGNED_BYTE, 1, 1));
  // More bytes than llvmpipe gives one buffer.
  EXPECT_FALSE(OSMesaMakeCurrent(context, &other, GL_FLOAT, largest, largest));

  EXPECT_EQ(OSMesaGetCurrentContext(), context);
  clear_to(kRed);
  glFinish();
  EXPECT_THAT(picture.pixels, Each(kRed));
  EXPECT_EQ(other, kUntouched);
}

TEST(Buffer, ItGetsThePixelsWhenTheThreadLetsGoOfItsContext) {
  Picture first;
  clear_to(kRed);
  Picture second;
  EXPECT_THAT(first.pixels, Each(kRed));
  clear_to(kGreen);
  EXPECT_TRUE(release());
  EXPECT_THAT(second.pixels, Each(kGreen));
}

TEST(Buffer, OneThatMayHaveBeenFreedGetsNothing) {
  Picture picture;
  clear_to(kRed);
  dot_at(0, 0);
  std::vector<GLuint> next(4, kUntouched);
  ASSERT_TRUE(OSMesaMakeCurrent(picture.context.get(), next.data(), GL_UNSIGNED_BYTE, 2, 2));
  clear_to(kGreen);
  dot_at(0, 0);
  glRectf(0, 0, 1, 1);
  dot_at(1, 1);
  glRectf(0, 0, 1, 1);
  picture.context.reset();
  EXPECT_THAT(picture.pixels, Each(kUntouched));
  EXPECT_THAT(next, Each(kUntouched));
}

TEST(Buffer, AnotherOfTheSameSizeGoesOnWithThePicture) {
  Picture picture(2);
  clear_to(kRed);
  std::vector<GLuint> next(4);
  ASSERT_TRUE(OSMesaMakeCurrent(picture.context.get(), next.data(), GL_UNSIGNED_BYTE, 2, 2));
  glColor3f(0, 1, 0);
  dot_at(1, 1);
  glFinish();
  EXPECT_THAT(next, ElementsAre(kRed, kRed, kRed, kGreen));
}

struct Query {
  int width = -1;
  int height = -1;
  int detail = -1;
  void* values = this;

  bool ask(decltype(&OSMesaGetColorBuffer) function, OSMesaContext context) {
    return function(context, &width, &height, &detail, &values) != GL_FALSE;
  }
};

TEST(Buffer, TheQueriesDescribeIt) {
  const Context context(OSMesaCreateContextExt(OSMESA_BGRA, 0, 0, 0, nullptr));
  Query color;
  EXPECT_FALSE(color.ask(OSMesaGetColorBuffer, context.get()));
  EXPECT_THAT(color, testing::FieldsAre(0, 0, 0, nullptr));
  std::vector<GLushort> pixels(size_t{4} * 3 * 2);
  ASSERT_TRUE(OSMesaMakeCurrent(context.get(), pixels.data(), GL_UNSIGNED_SHORT, 3, 2));
  EXPECT_TRUE(color.ask(OSMesaGetColorBuffer, context.get()));
  EXPECT_THAT(color, testing::FieldsAre(3, 2, OSMESA_BGRA, pixels.data()));
  EXPECT_THAT(
      (std::array{value_of(OSMESA_WIDTH), value_of(OSMESA_HEIGHT), value_of(OSMESA_FORMAT), value_of(OSMESA_TYPE)}),
      ElementsAre(3, 2, OSMESA_BGRA, GL_UNSIGNED_SHORT));
  Query depth;
  EXPECT_FALSE(depth.ask(OSMesaGetDepthBuffer, context.get()));
  EXPECT_THAT(depth, testing::FieldsAre(0, 0, 0, nullptr));
}

TEST(Buffer, TheDepthsFollowEachFlushAndEachSize) {
  Picture picture(2, OSMesaCreateContextExt(OSMESA_RGBA, 16, 0, 0, nullptr));
  glEnable(GL_DEPTH_TEST);
  clear_to(kRed);
  dot_at(1, 0);
  Query depth;
  const auto values = [&] {
    const auto* first = static_cast<GLushort*>(depth.values);
    return std::vector(first, first + ptrdiff_t{depth.width} * depth.height);
  };
  ASSERT_TRUE(depth.ask(OSMesaGetDepthBuffer, picture.context.get()));
  EXPECT_EQ(depth.detail, 2);
  EXPECT_THAT(values(), ElementsAre(0xffff, 0, 0xffff, 0xffff));
  dot_at(0, 1);
  glFinish();
  EXPECT_THAT(values(), ElementsAre(0xffff, 0, 0, 0xffff));

  picture.size = 300;
  picture.pixels.resize(size_t{300} * 300);
  ASSERT_TRUE(picture.bind());
  clear_to(kRed);
  glFinish();
  ASSERT_TRUE(depth.ask(OSMesaGetDepthBuffer, picture.context.get()));
  EXPECT_EQ(values(), std::vector<GLushort>(picture.pixels.size(), 0xffff));
}

// So it is with Mesa's own OSMesa, and programs turn it on unawares.
TEST(Buffer, ItIsNeverSrgb) {
  Picture picture;
  glEnable(GL_FRAMEBUFFER_SRGB);
  clear_to(0xff404040);
  glFinish();
  EXPECT_THAT(picture.pixels, Each(0xff404040));
}

TEST(Buffer, FloatsAreClampedOnlyOnRequest) {
  std::array<float, 4> pixel{};
  const Context context(OSMesaCreateContext(OSMESA_RGBA, nullptr));
  ASSERT_TRUE(OSMesaMakeCurrent(context.get(), pixel.data(), GL_FLOAT, 1, 1));
  const std::array bright{3.0F, 0.0F, 0.0F, 1.0F};
  for (const bool clamps : {false, true, false}) {
    OSMesaColorClamp(clamps ? GL_TRUE : GL_FALSE);
    glWindowPos2i(0, 0);
    glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, bright.data());
    glFinish();
    EXPECT_EQ(pixel[0], clamps ? 1 : 3);
  }
}

TEST(Buffer, AFilterRunsBeforeThePixelsLeave) {
  OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, nullptr);
  OSMesaPostprocess(context, "pp_nored", 1);
  OSMesaPostprocess(context, "no such filter", 1);
  Picture picture(2, context);
  for (int frame = 0; frame < 2; ++frame) {
    clear_to(kRed);
    glColor3f(1, 1, 0);
    dot_at(frame, 0);
    glRectf(-1, 0, 1, 1);
    glFinish();
    EXPECT_THAT(picture.pixels,
                ElementsAre(frame == 0 ? kGreen : 0xff000000, frame == 1 ? kGreen : 0xff000000, kGreen, kGreen));
  }
}

}  // namespace
}  // namespace osmesa_tests
