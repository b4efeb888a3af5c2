// Text that starts with a byte-order mark, turned into UTF-8 piece by piece.
#include "core/internal.h"

#include <stdint.h>

namespace spr {
namespace {

struct ByteOrderMark {
  const char* bytes;
  int size;
  uint8_t unitSize;
  bool isBigEndian;
};

// UTF-32 comes first, because the little-endian mark of UTF-16 is the start of its own.
constexpr ByteOrderMark kByteOrderMarks[] = {{"\xFF\xFE\0\0", 4, 4, false},
                                             {"\0\0\xFE\xFF", 4, 4, true},
                                             {"\xFF\xFE", 2, 2, false},
                                             {"\xFE\xFF", 2, 2, true},
                                             {"\xEF\xBB\xBF", 3, 1, false}};
constexpr uint32_t kReplacementCharacter = 0xFFFD;

// Collects output, and drops what does not fit.
struct Utf8Output {
  Bytes room;
  int length = 0;

  void addByte(uint32_t byte) {
    if (length < room.size) room.data[length++] = char(byte);
  }

  void addBytes(Bytes bytes) {
    const int count = bytes.size < room.size - length ? bytes.size : room.size - length;
    moveBytes(room.data + length, bytes.data, count);
    length += count;
  }

  void addCharacter(uint32_t code) {
    const bool isSurrogate = code >= 0xD800 && code <= 0xDFFF;
    if (isSurrogate || code > 0x10FFFF) code = kReplacementCharacter;
    const int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    addByte(following == 0 ? code : 0xFF80 >> following | code >> 6 * following);
    for (int i = following - 1; i >= 0; i--) addByte(0x80 | (code >> 6 * i & 0x3F));
  }
};

// Holds bytes back until they make a mark or a whole character. Any bit pattern is a safe state.
class TextDecoder {
 public:
  bool passesBytes() const { return _unitSize == 1 && _heldCount == 0; }

  void add(char byte, Utf8Output& out) {
    if (_heldCount >= sizeof _held) _heldCount = 0;
    _held[_heldCount++] = uint8_t(byte);
    release(false, out);
  }

  void finish(Utf8Output& out) {
    if (_heldCount > sizeof _held) _heldCount = 0;
    if (_heldCount > 0) release(true, out);
  }

 private:
  void release(bool hasEnded, Utf8Output& out) {
    if (_unitSize == 0 && !readMark(hasEnded)) return;
    while (_heldCount >= _unitSize && releaseCharacter(out)) {
    }
    if (!hasEnded || _heldCount == 0) return;
    out.addCharacter(kReplacementCharacter);
    _heldCount = 0;
  }

  // False while more bytes are needed to tell.
  bool readMark(bool hasEnded) {
    for (const ByteOrderMark& mark : kByteOrderMarks) {
      const bool isWhole = _heldCount >= mark.size;
      if (memcmp(_held, mark.bytes, isWhole ? mark.size : _heldCount) != 0 || (!isWhole && hasEnded)) continue;
      if (!isWhole) return false;
      _unitSize = mark.unitSize;
      _isBigEndian = mark.isBigEndian;
      drop(mark.size);
      return true;
    }
    _unitSize = 1;
    return true;
  }

  // False while the second half of a surrogate pair is missing.
  bool releaseCharacter(Utf8Output& out) {
    uint32_t code = unitAt(0);
    if (_unitSize == 2 && (code & 0xFC00) == 0xD800) {
      if (_heldCount < 4) return false;
      if (const uint32_t low = unitAt(2); (low & 0xFC00) == 0xDC00) {
        code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
        drop(2);
      }
    }
    if (_unitSize == 1) out.addByte(code);
    else out.addCharacter(code);
    drop(_unitSize);
    return true;
  }

  uint32_t unitAt(int start) const {
    uint32_t unit = 0;
    for (int i = 0; i < _unitSize; i++) unit = unit << 8 | _held[start + (_isBigEndian ? i : _unitSize - 1 - i)];
    return unit;
  }

  void drop(int count) {
    _heldCount -= count;
    memmove(_held, _held + count, _heldCount);
  }

  // 0 until the start of the text has told it.
  uint8_t _unitSize;
  uint8_t _isBigEndian;
  uint8_t _heldCount;
  uint8_t _held[4];
};

static_assert(sizeof(TextDecoder) <= sizeof(longlong));

// Stdin as UTF-8.
class DecodedInput {
 public:
  bool passesBytes() const { return _decoder.passesBytes() && _next == _end; }

  int read() {
    while (_next == _end) {
      Utf8Output out = {{_waiting, sizeof _waiting}};
      const int byte = platform::readInputByte();
      if (byte < 0) _decoder.finish(out);
      else _decoder.add(char(byte), out);
      _next = 0;
      _end = out.length;
      if (byte < 0 && _end == 0) return -1;
    }
    return uint8_t(_waiting[_next++]);
  }

 private:
  TextDecoder _decoder;
  char _waiting[8];
  int _next;
  int _end;
};

DecodedInput decodedInput;
platform::Mutex decodedInputLock;
// Once this is set, the decoder and its lock are no longer needed.
bool isInputPlain;

}  // namespace

int decodeText(longlong& state, Bytes piece, Bytes into) {
  TextDecoder decoder;
  memcpy(static_cast<void*>(&decoder), &state, sizeof decoder);
  Utf8Output out = {into};
  int next = 0;
  while (next < piece.size && !decoder.passesBytes()) decoder.add(piece.data[next++], out);
  out.addBytes({piece.data + next, piece.size - next});
  if (piece.size == 0) decoder.finish(out);
  memcpy(&state, &decoder, sizeof decoder);
  return out.length;
}

int readInput() {
  if (__atomic_load_n(&isInputPlain, __ATOMIC_RELAXED)) return platform::readInputByte();
  const platform::Holding lock(decodedInputLock);
  const int byte = decodedInput.read();
  __atomic_store_n(&isInputPlain, decodedInput.passesBytes(), __ATOMIC_RELAXED);
  return byte;
}

void unreadInput(int byte) {
  if (byte >= 0 && __atomic_load_n(&isInputPlain, __ATOMIC_RELAXED)) platform::unreadInputByte(byte);
}

}  // namespace spr
