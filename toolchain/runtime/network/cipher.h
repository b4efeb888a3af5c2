// What lies between a stream and its socket for TLS. A cipher only turns bytes into bytes, and network/ciphers.cpp moves
// them. So the library's sockets need no outside library until a program makes one of these.
#pragma once

#include "../sappeur.h"

namespace spr::net {

class Cipher {
 public:
  // The next three give kTimedOut when they need more from the peer. After any other failure, all give kFailed.
  virtual int handshake() = 0;
  // Gives 0 once the peer has ended its data.
  virtual int decrypt(Bytes into) = 0;
  // Takes all the bytes, and gives 0.
  virtual int encrypt(Bytes bytes) = 0;
  // Ends our data.
  virtual void finish() = 0;
  // Whether decrypt may give something without more from the peer.
  virtual bool hasUnread() = 0;
  virtual void feed(Bytes received) = 0;
  virtual Bytes unsent() = 0;
  virtual void noteSent(int count) = 0;
  // In words, or "".
  virtual const char* problem() = 0;
  virtual void destroy() = 0;

 protected:
  ~Cipher() = default;
};

}  // namespace spr::net
