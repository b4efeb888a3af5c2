// libpng leaves a failed call by longjmp. So what must be released belongs to the caller of the function with setjmp.
#include "png.h"

#include <png.h>
#include <stdio.h>
#include <string.h>

namespace spr::binding::png {
namespace {

constexpr int kPixelSize = 4;
constexpr int kOpaque = 255;

[[noreturn]] void fail(png_structp codec, const char* reason) {
  const auto* problem = static_cast<Bytes*>(png_get_error_ptr(codec));
  snprintf(problem->data, problem->size, "%s", reason);
  png_longjmp(codec, 1);
}

void ignoreWarning(png_structp, const char*) {}

// Hands out the next bytes of the file.
char* advance(png_structp codec, size_t count, const char* reasonAtEnd) {
  auto* rest = static_cast<Bytes*>(png_get_io_ptr(codec));
  if (count > size_t(rest->size)) png_error(codec, reasonAtEnd);
  char* const start = rest->data;
  *rest = {start + count, rest->size - int(count)};
  return start;
}

void readBytes(png_structp codec, png_bytep into, size_t count) {
  memcpy(into, advance(codec, count, "it is cut short"), count);
}

void writeBytes(png_structp codec, png_bytep bytes, size_t count) {
  memcpy(advance(codec, count, "it is too large"), bytes, count);
}

void flushNothing(png_structp) {}

bool holdsExactly(Bytes pixels, png_uint_32 width, png_uint_32 height) {
  return pixels.size % kPixelSize == 0 && longlong(width) * height == pixels.size / kPixelSize;
}

png_bytep rowOf(Bytes pixels, png_uint_32 width, png_uint_32 row) {
  return reinterpret_cast<png_bytep>(pixels.data) + size_t(row) * width * kPixelSize;
}

png_infop newInfo(png_structp codec) {
  const png_infop info = png_create_info_struct(codec);
  if (!info) trapFatally(nullptr, "out of memory");
  return info;
}

struct Reader {
  Bytes rest;
  Bytes problem;
  png_structp codec = png_create_read_struct(PNG_LIBPNG_VER_STRING, &problem, fail, ignoreWarning);
  png_infop info = newInfo(codec);

  ~Reader() { png_destroy_read_struct(&codec, &info, nullptr); }

  bool readHeader() {
    if (setjmp(png_jmpbuf(codec))) return false;
    png_set_read_fn(codec, &rest, readBytes);
    // The caller has limits of its own.
    png_set_user_limits(codec, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_crc_action(codec, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    // Skips texts and profiles, which a small file can inflate to any size.
    png_set_keep_unknown_chunks(codec, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_read_info(codec, info);
    return true;
  }

  bool readPixels(Bytes pixels) {
    if (setjmp(png_jmpbuf(codec))) return false;
    const png_uint_32 width = png_get_image_width(codec, info);
    const png_uint_32 height = png_get_image_height(codec, info);
    if (!holdsExactly(pixels, width, height)) png_error(codec, "it has another size");
    png_set_expand(codec);
    png_set_scale_16(codec);
    png_set_gray_to_rgb(codec);
    png_set_add_alpha(codec, kOpaque, PNG_FILLER_AFTER);
    const int passes = png_set_interlace_handling(codec);
    png_read_update_info(codec, info);
    if (png_get_rowbytes(codec, info) != size_t(width) * kPixelSize) png_error(codec, "it is of no known kind");
    for (int pass = 0; pass < passes; pass++) {
      for (png_uint_32 row = 0; row < height; row++) png_read_row(codec, rowOf(pixels, width, row), nullptr);
    }
    png_read_end(codec, nullptr);
    return true;
  }
};

bool isOpaque(Bytes pixels) {
  for (longlong alpha = kPixelSize - 1; alpha < pixels.size; alpha += kPixelSize) {
    if (pixels.data[alpha] != char(kOpaque)) return false;
  }
  return true;
}

struct Writer {
  Bytes rest;
  Bytes problem;
  png_structp codec = png_create_write_struct(PNG_LIBPNG_VER_STRING, &problem, fail, ignoreWarning);
  png_infop info = newInfo(codec);

  ~Writer() { png_destroy_write_struct(&codec, &info); }

  bool write(int width, int height, Bytes pixels) {
    if (setjmp(png_jmpbuf(codec))) return false;
    if (width < 1 || height < 1 || !holdsExactly(pixels, width, height)) png_error(codec, "it has no pixels");
    const bool dropsAlpha = isOpaque(pixels);
    png_set_write_fn(codec, &rest, writeBytes, flushNothing);
    png_set_IHDR(codec, info, width, height, 8, dropsAlpha ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_RGB_ALPHA,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(codec, info);
    if (dropsAlpha) png_set_filler(codec, 0, PNG_FILLER_AFTER);
    for (int row = 0; row < height; row++) png_write_row(codec, rowOf(pixels, width, row));
    png_write_end(codec, nullptr);
    return true;
  }
};

}  // namespace

bool isPresent() { return true; }

bool measure(Bytes file, int& width, int& height, Bytes problem) {
  Reader reader{file, problem};
  if (!reader.readHeader()) return false;
  width = int(png_get_image_width(reader.codec, reader.info));
  height = int(png_get_image_height(reader.codec, reader.info));
  return true;
}

bool decode(Bytes file, Bytes pixels, Bytes problem) {
  Reader reader{file, problem};
  return reader.readHeader() && reader.readPixels(pixels);
}

int encode(int width, int height, Bytes pixels, Bytes file, Bytes problem) {
  Writer writer{file, problem};
  return writer.write(width, height, pixels) ? file.size - writer.rest.size : -1;
}

}  // namespace spr::binding::png
