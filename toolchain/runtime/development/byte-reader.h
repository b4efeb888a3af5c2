#pragma once

#include <stdint.h>
#include <string.h>

namespace spr {

// Reads little-endian data, and gives zeros past its end.
struct ByteReader {
  const char* at = nullptr;
  const char* end = nullptr;

  bool isDone() const { return at >= end; }

  ByteReader take(uint64_t size) {
    const char* start = at;
    at += size < uint64_t(end - at) ? size : end - at;
    return {start, at};
  }

  uint64_t fixed(int size) {
    const ByteReader part = take(size < 8 ? size : 8);
    uint64_t value = 0;
    if (!part.isDone()) memcpy(&value, part.at, part.end - part.at);
    return value;
  }

  uint64_t leb128(bool isSigned = false) {
    uint64_t value = 0;
    for (int shift = 0; shift < 64;) {
      const uint64_t byte = fixed(1);
      value |= (byte & 0x7f) << shift;
      shift += 7;
      if (!(byte & 0x80)) return isSigned && (byte & 0x40) && shift < 64 ? value | ~uint64_t(0) << shift : value;
    }
    return value;
  }

  const char* text() {
    const char* nul = isDone() ? nullptr : static_cast<const char*>(memchr(at, 0, end - at));
    return nul ? take(nul - at + 1).at : "";
  }

  const char* textAt(uint64_t offset) const {
    ByteReader rest = *this;
    rest.take(offset);
    return rest.text();
  }
};

}  // namespace spr
