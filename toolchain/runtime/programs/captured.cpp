#include "../core/internal.h"

namespace spr::programs {

Captured::~Captured() { free(_data); }

bool Captured::add(Bytes piece, int limit) {
  if (piece.size == 0) return true;
  if (longlong(_size) + piece.size > limit) return false;
  const int size = _size + piece.size;
  if (size > _room) {
    _room = size < limit / 2 ? 2 * size : limit;
    _data = static_cast<char*>(realloc(_data, _room));
    if (!_data) trapFatally(nullptr, "out of memory");
  }
  memcpy(_data + _size, piece.data, piece.size);
  _size = size;
  return true;
}

}  // namespace spr::programs
