// Sockets with a cipher. Nothing here waits.
#include "../core/internal.h"
#include "cipher.h"

namespace spr::net {
namespace {

constexpr int kBlockSize = 32 << 10;
// Only a peer that provokes answers of the protocol, and reads none, can make more pile up.
constexpr int kMostUnsent = 1 << 20;

Cipher& cipherOf(longlong number) { return *reinterpret_cast<Cipher*>(Size(number)); }

// Makes a step that needs input, with at most one read, so that a peer can't keep the thread here.
template <class Step>
int withInput(int socket, longlong number, bool mayNeedNone, Step step) {
  Cipher& cipher = cipherOf(number);
  int result = mayNeedNone ? step(cipher) : kTimedOut;
  if (result == kTimedOut) {
    char block[kBlockSize];
    const int count = receive(socket, {block, kBlockSize});
    if (count > 0) cipher.feed({block, count});
    // Anybody on the way could end the connection, so only the cipher's own end counts.
    result = count > 0 ? step(cipher) : count == 0 ? kFailed : count;
  }
  flushCipher(socket, number);
  return cipher.unsent().size > kMostUnsent ? kFailed : result;
}

}  // namespace

int flushCipher(int socket, longlong number) {
  while (number != 0 && cipherOf(number).unsent().size > 0) {
    const int count = send(socket, cipherOf(number).unsent(), false);
    if (count < 0) return count;
    cipherOf(number).noteSent(count);
  }
  return 0;
}

int shakeHands(int socket, longlong number) {
  return number == 0 ? 0 : withInput(socket, number, true, [](Cipher& cipher) { return cipher.handshake(); });
}

int receive(int socket, longlong number, Bytes into) {
  if (number == 0) return receive(socket, into);
  if (into.size == 0) return 0;
  return withInput(socket, number, hasUnread(number), [&](Cipher& cipher) { return cipher.decrypt(into); });
}

int send(int socket, longlong number, Bytes bytes, bool moreFollows) {
  if (number == 0) return send(socket, bytes, moreFollows);
  Cipher& cipher = cipherOf(number);
  if (const int failure = cipher.unsent().size >= kBlockSize ? flushCipher(socket, number) : 0) return failure;
  const int count = bytes.size < 2 * kBlockSize ? bytes.size : 2 * kBlockSize;
  if (cipher.encrypt({bytes.data, count}) != 0) return kFailed;
  const int flushed = moreFollows ? 0 : flushCipher(socket, number);
  return flushed == 0 || flushed == kTimedOut ? count : flushed;
}

longlong sendFile(int socket, longlong number, int file, longlong position, longlong count) {
  if (number == 0) return sendFile(socket, file, position, count);
  if (count < 0) return kFailed;
  // The file is read only when its bytes can be taken.
  if (const int failure = cipherOf(number).unsent().size >= kBlockSize ? flushCipher(socket, number) : 0) return failure;
  char block[2 * kBlockSize];
  const int size = readFile(file, position, {block, count < longlong(sizeof block) ? int(count) : int(sizeof block)});
  return size <= 0 ? size : send(socket, number, {block, size}, false);
}

bool hasUnread(longlong number) { return number != 0 && cipherOf(number).hasUnread(); }

int unsentBytes(longlong number) { return number == 0 ? 0 : cipherOf(number).unsent().size; }

void finishCipher(longlong number) {
  if (number != 0) cipherOf(number).finish();
}

int copyProblem(longlong number, Bytes into) { return number == 0 ? 0 : copyText(cipherOf(number).problem(), into); }

void destroyCipher(longlong number) {
  if (number != 0) cipherOf(number).destroy();
}

}  // namespace spr::net
