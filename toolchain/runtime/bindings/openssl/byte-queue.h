#pragma once

#include <stdlib.h>
#include <string.h>

#include "../../sappeur.h"

namespace spr::binding::openssl {

// It holds no memory while it is empty. Its users keep it far below 2 GiB.
class ByteQueue {
 public:
  ByteQueue() = default;
  ByteQueue(const ByteQueue&) = delete;
  ~ByteQueue() { free(_bytes); }

  Bytes held() const { return {_bytes + _start, _end - _start}; }

  void add(const char* bytes, int count) {
    if (count > _room - _end) moveToLargerBlock(count);
    if (count > 0) memcpy(_bytes + _end, bytes, count);
    _end += count;
  }

  void drop(int count) {
    _start += count;
    if (_start < _end) return;
    free(_bytes);
    _bytes = nullptr;
    _start = _end = _room = 0;
  }

 private:
  void moveToLargerBlock(int extra) {
    const Bytes old = held();
    _room = old.size == 0 ? extra : 2 * (old.size + extra);
    char* const block = static_cast<char*>(allocate(_room, nullptr));
    if (old.size > 0) memcpy(block, old.data, old.size);
    free(_bytes);
    _bytes = block;
    _start = 0;
    _end = old.size;
  }

  char* _bytes = nullptr;
  int _start = 0;
  int _end = 0;
  int _room = 0;
};

}  // namespace spr::binding::openssl
