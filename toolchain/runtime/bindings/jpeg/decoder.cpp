// libjpeg leaves a failed call by longjmp. So what must be released belongs to the caller of the function with setjmp.
#include "jpeg.h"

#include <setjmp.h>
#include <stdio.h>
// These two need stdio.h, and the second needs the first.
#include <jpeglib.h>
#include <jerror.h>

namespace spr::binding::jpeg {
namespace {

constexpr int kPixelSize = 4;
constexpr int kFull = 255;
// Each scan of a progressive file takes a pass over the whole image, and only a few bytes. Encoders write about ten.
constexpr int kMostScans = 100;

struct Decoder {
  Bytes file;
  Bytes problem;
  jpeg_decompress_struct state = {};
  jpeg_error_mgr errors = {};
  jpeg_progress_mgr progress = {};
  jmp_buf failure = {};

  ~Decoder() { jpeg_destroy_decompress(&state); }

  [[noreturn]] void fail(const char* reason) {
    snprintf(problem.data, problem.size, "%s", reason);
    longjmp(failure, 1);
  }

  bool readHeader();
  bool readPixels(Bytes pixels);
};

Decoder& decoderOf(j_common_ptr state) { return *static_cast<Decoder*>(state->client_data); }

void onError(j_common_ptr state) {
  char reason[JMSG_LENGTH_MAX];
  state->err->format_message(state, reason);
  decoderOf(state).fail(state->err->msg_code == JWRN_JPEG_EOF ? "it is cut short" : reason);
}

// libjpeg only warns of damage, and makes up the missing pixels. Two of its warnings say nothing about those.
void onMessage(j_common_ptr state, int level) {
  const int code = state->err->msg_code;
  if (level < 0 && code != JWRN_JFIF_MAJOR && code != JWRN_NOT_SEQUENTIAL) onError(state);
}

void onProgress(j_common_ptr state) {
  Decoder& decoder = decoderOf(state);
  if (decoder.state.input_scan_number > kMostScans) decoder.fail("it has too many scans");
}

// In place, so from the right.
void widenRgb(JSAMPROW row, int width) {
  for (int x = width - 1; x >= 0; x--) {
    row[kPixelSize * x + 3] = kFull;
    for (int channel = 2; channel >= 0; channel--) row[kPixelSize * x + channel] = row[3 * x + channel];
  }
}

// Adobe's files store how much of each ink is absent, and others how much is there.
void convertInks(JSAMPROW row, int width, bool isAdobe) {
  const int flip = isAdobe ? 0 : kFull;
  for (JSAMPROW pixel = row; pixel < row + kPixelSize * width; pixel += kPixelSize) {
    for (int ink = 0; ink < 3; ink++) pixel[ink] = ((pixel[ink] ^ flip) * (pixel[3] ^ flip) + kFull / 2) / kFull;
    pixel[3] = kFull;
  }
}

bool Decoder::readHeader() {
  state.err = jpeg_std_error(&errors);
  state.client_data = this;
  errors.error_exit = onError;
  errors.emit_message = onMessage;
  progress.progress_monitor = onProgress;
  if (setjmp(failure)) return false;
  jpeg_create_decompress(&state);
  state.progress = &progress;
  jpeg_mem_src(&state, reinterpret_cast<unsigned char*>(file.data), file.size);
  jpeg_read_header(&state, TRUE);
  return true;
}

bool Decoder::readPixels(Bytes pixels) {
  if (setjmp(failure)) return false;
  const bool hasInks = state.jpeg_color_space == JCS_CMYK || state.jpeg_color_space == JCS_YCCK;
  state.out_color_space = hasInks ? JCS_CMYK : JCS_RGB;
  jpeg_calc_output_dimensions(&state);
  const int width = state.output_width;
  if (longlong(width) * state.output_height * kPixelSize != pixels.size) fail("it has another size");
  if (state.output_components != (hasInks ? 4 : 3)) fail("it is of no known kind");
  jpeg_start_decompress(&state);
  while (state.output_scanline < state.output_height) {
    JSAMPROW row = reinterpret_cast<JSAMPROW>(pixels.data) + size_t(state.output_scanline) * width * kPixelSize;
    if (jpeg_read_scanlines(&state, &row, 1) != 1) fail("it is cut short");
    if (hasInks) convertInks(row, width, state.saw_Adobe_marker);
    else widenRgb(row, width);
  }
  jpeg_finish_decompress(&state);
  return true;
}

}  // namespace

bool isPresent() { return true; }

bool measure(Bytes file, int& width, int& height, Bytes problem) {
  Decoder decoder{file, problem};
  if (!decoder.readHeader()) return false;
  width = decoder.state.image_width;
  height = decoder.state.image_height;
  return true;
}

bool decode(Bytes file, Bytes pixels, Bytes problem) {
  Decoder decoder{file, problem};
  return decoder.readHeader() && decoder.readPixels(pixels);
}

}  // namespace spr::binding::jpeg
