#pragma once

#include <openssl/err.h>
#include <stdio.h>

#include "openssl.h"

namespace spr::binding::openssl {

template <class T>
T* pointerOf(longlong number) {
  return reinterpret_cast<T*>(Size(number));
}

inline longlong numberOf(const void* pointer) { return longlong(reinterpret_cast<Size>(pointer)); }

// For calls that can fail only for want of memory.
template <class Result>
Result required(Result result) {
  if (!result) trapFatally(nullptr, "out of memory, or OpenSSL is set up wrongly");
  return result;
}

// The first error is the cause, and the later ones come of it. The thread's list is left empty, as the next call needs it.
inline const char* takeReason() {
  const char* const reason = ERR_reason_error_string(ERR_peek_error());
  ERR_clear_error();
  return reason ? reason : "an unknown failure";
}

}  // namespace spr::binding::openssl
