#include "zlib.h"

#include <stdlib.h>
#include <zlib.h>

namespace spr::binding::zlib {
namespace {

// The largest window, with gzip's header and checksum around the data.
constexpr int kGzipWindow = MAX_WBITS + 16;
constexpr int kDefaultMemoryLevel = 8;

struct Stream {
  z_stream state;
  bool compresses;
};

Stream* newStream(bool compresses) {
  auto* stream = static_cast<Stream*>(allocateZeroed(sizeof(Stream), nullptr));
  stream->compresses = compresses;
  return stream;
}

longlong numberOf(Stream* stream, int status) {
  if (status != Z_OK) trapFatally(nullptr, "out of memory");
  return longlong(reinterpret_cast<Size>(stream));
}

}  // namespace

bool isPresent() { return true; }

longlong openCompressor(int level) {
  Stream* const stream = newStream(true);
  const int valid = level < Z_NO_COMPRESSION ? Z_NO_COMPRESSION : level > Z_BEST_COMPRESSION ? Z_BEST_COMPRESSION : level;
  return numberOf(stream, deflateInit2(&stream->state, valid, Z_DEFLATED, kGzipWindow, kDefaultMemoryLevel, Z_DEFAULT_STRATEGY));
}

longlong openDecompressor() {
  Stream* const stream = newStream(false);
  return numberOf(stream, inflateInit2(&stream->state, kGzipWindow));
}

Outcome step(longlong number, Bytes input, bool isLast, Bytes output, int& taken, int& given) {
  taken = given = 0;
  if (number == 0) return kDamaged;
  auto& [state, compresses] = *reinterpret_cast<Stream*>(number);
  state.next_in = reinterpret_cast<Bytef*>(input.data);
  state.avail_in = input.size;
  state.next_out = reinterpret_cast<Bytef*>(output.data);
  state.avail_out = output.size;
  const int status = compresses ? deflate(&state, isLast ? Z_FINISH : Z_NO_FLUSH) : inflate(&state, Z_NO_FLUSH);
  taken = input.size - int(state.avail_in);
  given = output.size - int(state.avail_out);
  if (status == Z_MEM_ERROR) trapFatally(nullptr, "out of memory");
  if (status == Z_STREAM_END && !compresses) inflateReset(&state);
  // Z_BUF_ERROR only says that nothing could be done this time.
  return status == Z_STREAM_END ? kEnded : status == Z_OK || status == Z_BUF_ERROR ? kGoesOn : kDamaged;
}

void close(longlong number) {
  auto* const stream = reinterpret_cast<Stream*>(number);
  if (stream) (stream->compresses ? deflateEnd : inflateEnd)(&stream->state);
  free(stream);
}

}  // namespace spr::binding::zlib
