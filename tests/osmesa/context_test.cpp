// Making, sharing and destroying OSMesa contexts, among threads and across a fork.
#include <sys/wait.h>
#include <unistd.h>

#include <climits>
#include <thread>

#include "picture.h"

namespace osmesa_tests {
namespace {

using testing::Each;
using testing::ElementsAre;

OSMesaContext create(std::vector<int> attributes) {
  attributes.push_back(0);
  return OSMesaCreateContextAttribs(attributes.data(), nullptr);
}

std::array<int, 3> bits_of(OSMesaContext context) {
  Picture picture(2, context);
  clear_to(kRed);
  glColor3f(0, 1, 0);
  dot_at(0, 0);
  glRectf(0, 0, 1, 1);
  glFinish();
  EXPECT_THAT(picture.pixels, ElementsAre(kGreen, kRed, kRed, kGreen));
  return {gl_value_of(GL_DEPTH_BITS), gl_value_of(GL_STENCIL_BITS), gl_value_of(GL_ACCUM_RED_BITS)};
}

TEST(Context, ItHasTheBuffersThatWereAskedFor) {
  EXPECT_THAT(bits_of(OSMesaCreateContext(OSMESA_RGBA, nullptr)), ElementsAre(24, 8, 0));
  EXPECT_THAT(bits_of(create({})), ElementsAre(0, 0, 0));
  EXPECT_THAT(bits_of(create({OSMESA_DEPTH_BITS, 1})), ElementsAre(16, 0, 0));
  EXPECT_THAT(bits_of(create({OSMESA_DEPTH_BITS, 32})), ElementsAre(24, 0, 0));
  EXPECT_THAT(bits_of(create({OSMESA_STENCIL_BITS, 1})), ElementsAre(0, 8, 0));
  EXPECT_THAT(bits_of(OSMesaCreateContextExt(OSMESA_RGBA, 16, 8, 16, nullptr)), ElementsAre(24, 8, 16));
}

TEST(Context, AStencilBufferWorksWithoutDepths) {
  Picture picture(2, create({OSMESA_STENCIL_BITS, 8}));
  clear_to(kRed);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  const std::array<GLubyte, 4> stencil{0, 9, 9, 0};
  glDrawPixels(2, 2, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencil.data());
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_STENCIL_TEST);
  glStencilFunc(GL_EQUAL, 9, 0xff);
  glColor3f(0, 1, 0);
  dot_at(0, 0);
  dot_at(1, 0);
  glRectf(-1, 0, 1, 1);
  glFinish();
  EXPECT_THAT(picture.pixels, ElementsAre(kRed, kGreen, kGreen, kRed));
}

TEST(Context, ItAccumulates) {
  Picture picture(4, create({OSMESA_ACCUM_BITS, 16}));
  clear_to(kRed);
  glAccum(GL_LOAD, 1);
  clear_to(kGreen);
  glFinish();
  glAccum(GL_RETURN, 1);
  glFinish();
  EXPECT_THAT(picture.pixels, Each(kRed));
}

TEST(Context, ItMayHaveTheCoreProfile) {
  const Picture picture(4, create({OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION, 3,
                                   OSMESA_CONTEXT_MINOR_VERSION, 3}));
  EXPECT_EQ(gl_value_of(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_CORE_PROFILE_BIT);
  clear_to(kRed);
  glFinish();
  EXPECT_THAT(picture.pixels, Each(kRed));
}

TEST(Context, ABadRequestGetsNone) {
  for (const auto& [name, value] : {std::pair(OSMESA_FORMAT, GL_LUMINANCE),
                                    {OSMESA_DEPTH_BITS, -1},
                                    {OSMESA_STENCIL_BITS, -1},
                                    {OSMESA_ACCUM_BITS, -1},
                                    {OSMESA_PROFILE, 1},
                                    {OSMESA_CONTEXT_MAJOR_VERSION, 0},
                                    {OSMESA_CONTEXT_MAJOR_VERSION, INT_MAX},
                                    {OSMESA_CONTEXT_MINOR_VERSION, -1},
                                    {OSMESA_WIDTH, 1}}) {
    EXPECT_EQ(create({name, value}), nullptr) << name << " " << value;
  }
}

TEST(Context, CallsWithoutOneDoNothing) {
  OSMesaContext gone = Picture().context.get();
  EXPECT_EQ(OSMesaGetCurrentContext(), nullptr);
  GLuint pixel = kUntouched;
  for (OSMesaContext context : {gone, OSMesaContext()}) {
    EXPECT_FALSE(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1));
    EXPECT_FALSE(OSMesaGetColorBuffer(context, nullptr, nullptr, nullptr, nullptr));
    EXPECT_FALSE(OSMesaGetDepthBuffer(context, nullptr, nullptr, nullptr, nullptr));
    OSMesaPostprocess(context, "pp_nored", 1);
    OSMesaDestroyContext(context);
  }
  EXPECT_EQ(OSMesaCreateContext(OSMESA_RGBA, gone), nullptr);
  OSMesaPixelStore(OSMESA_Y_UP, 0);
  OSMesaColorClamp(GL_TRUE);
  EXPECT_EQ(value_of(OSMESA_WIDTH), 0);
  EXPECT_EQ(value_of(OSMESA_FORMAT), 0);
  EXPECT_EQ(glGetString(GL_VERSION), nullptr);
  EXPECT_TRUE(release());
}

TEST(Context, AnUnknownNameIsAnError) {
  const Picture picture;
  OSMesaPixelStore(OSMESA_WIDTH, 1);
  EXPECT_EQ(glGetError(), GL_INVALID_ENUM);
  EXPECT_EQ(value_of(OSMESA_PROFILE), -1);
  EXPECT_EQ(glGetError(), GL_INVALID_ENUM);
}

TEST(Context, FunctionsAreFoundByName) {
  const Picture picture;
  EXPECT_EQ(OSMesaGetProcAddress("OSMesaPixelStore"), reinterpret_cast<OSMESAproc>(OSMesaPixelStore));
  EXPECT_EQ(OSMesaGetProcAddress("OSMesaNothing"), nullptr);
  EXPECT_EQ(OSMesaGetProcAddress(nullptr), nullptr);
  const auto get_string = reinterpret_cast<decltype(&glGetString)>(OSMesaGetProcAddress("glGetString"));
  EXPECT_THAT(reinterpret_cast<const char*>(get_string(GL_RENDERER)), testing::StartsWith("llvmpipe"));
}

TEST(Context, SharedListsOutliveTheirMaker) {
  Picture maker;
  glNewList(1, GL_COMPILE);
  glColor3f(0, 1, 0);
  dot_at(0, 0);
  glEndList();
  const Picture user(1, OSMesaCreateContext(OSMESA_RGBA, maker.context.get()));
  maker.context.reset();
  EXPECT_EQ(OSMesaGetCurrentContext(), user.context.get());
  glCallList(1);
  glFinish();
  EXPECT_THAT(user.pixels, Each(kGreen));
}

TEST(Context, ThreadsDrawSideBySide) {
  std::vector<std::jthread> threads;
  for (GLuint index = 0; index < 4; ++index) {
    threads.emplace_back([index] {
      for (GLuint round = 0; round < 8; ++round) {
        const Picture picture(70);
        const GLuint color = 0xff000000 | index << 8 | round;
        clear_to(color);
        glFinish();
        EXPECT_THAT(picture.pixels, Each(color));
      }
    });
  }
}

TEST(Context, AnotherThreadMayTakeItUnreleased) {
  Picture picture;
  std::jthread([&] {
    EXPECT_EQ(OSMesaGetCurrentContext(), nullptr);
    ASSERT_TRUE(picture.bind());
    clear_to(kRed);
    glFinish();
    picture.context.reset();
  }).join();
  EXPECT_THAT(picture.pixels, Each(kRed));
  const Picture next;
  clear_to(kGreen);
  glFinish();
  EXPECT_THAT(next.pixels, Each(kGreen));
}

TEST(Context, TheFirstThreadGoesOnWhenTheOtherHasEnded) {
  Picture picture;
  std::jthread([&] { EXPECT_TRUE(picture.bind()); }).join();
  glColor3f(0, 1, 0);
  glRectf(-1, -1, 1, 1);
  EXPECT_TRUE(release());
  EXPECT_THAT(picture.pixels, Each(kGreen));
}

TEST(Context, AThreadMayEndInTheMiddleOfAPicture) {
  Picture picture;
  std::jthread([&] {
    ASSERT_TRUE(picture.bind());
    glRectf(-1, -1, 1, 1);
  }).join();
  picture.context.reset();
  EXPECT_THAT(picture.pixels, Each(kUntouched));
}

// As Python's multiprocessing makes its workers.
TEST(Context, AForkedChildDrawsWithOneOfItsOwn) {
  Picture parents;
  clear_to(kRed);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    const Picture own(600);
    clear_to(kGreen);
    glFinish();
    parents.context.reset();
    _exit(own.pixels.back() == kGreen ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
  glFinish();
  EXPECT_THAT(parents.pixels, Each(kRed));
}

}  // namespace
}  // namespace osmesa_tests
