// For the systems on which a file goes to a socket through the program's memory.
#include "../network.h"

namespace spr {

longlong net::sendFile(int socket, int file, longlong position, longlong count) {
  if (count < 0) return kFailed;
  char block[64 << 10];
  const int size = readFile(file, position, {block, count < longlong(sizeof block) ? int(count) : int(sizeof block)});
  return size <= 0 ? size : send(socket, {block, size}, false);
}

}  // namespace spr
