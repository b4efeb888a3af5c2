// Apple's linker leaves the line tables in the object files, so a trap names its own line but no callers.
#pragma once

#include "../../development/byte-reader.h"

namespace spr::platform {

inline int captureStack(uintptr_t*, int) { return 0; }

class ProgramImage {
 public:
  uintptr_t addressInFile(uintptr_t address) const { return address; }
  ByteReader section(const char*) const { return {}; }
  const char* functionAt(uintptr_t) const { return ""; }
};

}  // namespace spr::platform
