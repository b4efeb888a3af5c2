// The running program's own file and stack, as far as a trap's call stack needs them. Nothing in these files allocates,
// since a trap may interrupt malloc. Each defines:
//
//   int captureStack(uintptr_t* addresses, int room)    an address within the running instruction of each frame
//   ProgramImage::addressInFile(address)                where the debug information has it
//   ProgramImage::section(name)                         empty when it is absent or compressed
//   ProgramImage::functionAt(addressInFile)             the mangled name, or ""
#pragma once

#include "select.h"

#if defined(SPR_ON_WINDOWS)
#include "windows/pe-image.h"
#elif defined(SPR_ON_DARWIN)
#include "darwin/mach-image.h"
#else
#include "posix/elf-image.h"
#endif
