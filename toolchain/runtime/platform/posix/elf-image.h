// See program-image.h.
#pragma once

#include <fcntl.h>
#include <link.h>
#include <signal.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>
#include <unwind.h>

#include "../../development/byte-reader.h"

namespace spr::platform {

inline int captureStack(uintptr_t* addresses, int room) {
#ifdef __arm__
  // These tables describe only a finished frame, and an overflow interrupts one that is being made.
  stack_t handlerStack;
  if (sigaltstack(nullptr, &handlerStack) == 0 && (handlerStack.ss_flags & SS_ONSTACK)) return 0;
#endif
  struct Capture {
    uintptr_t* next;
    uintptr_t* end;
  } capture = {addresses, addresses + room};
  const auto addFrame = [](_Unwind_Context* context, void* captured) {
    Capture& capture = *static_cast<Capture*>(captured);
    int isInterrupted = 0;
    const uintptr_t next = _Unwind_GetIPInfo(context, &isInterrupted);
    // A return address lies after its call.
    *capture.next++ = isInterrupted ? next : next - 1;
    return capture.next < capture.end ? _URC_NO_REASON : _URC_END_OF_STACK;
  };
  _Unwind_Backtrace(addFrame, &capture);
  return int(capture.next - addresses);
}

// In a static program the unwinder allocates when it is first used, which a trap must not do.
[[gnu::constructor]] static void prepareUnwinder() {
  const bool isStatic = getauxval(AT_BASE) == 0;
  uintptr_t address;
  if (isStatic) captureStack(&address, 1);
}

class ProgramImage {
 public:
  ProgramImage() {
    const int file = open("/proc/self/exe", O_RDONLY | O_CLOEXEC);
    void* mapped = mmap(nullptr, lseek(file, 0, SEEK_END), PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    if (mapped != MAP_FAILED) _bytes = static_cast<const char*>(mapped);
    // The program itself is listed first.
    dl_iterate_phdr(
        [](dl_phdr_info* info, size_t, void* base) { return *static_cast<uintptr_t*>(base) = info->dlpi_addr, 1; },
        &_base);
  }

  uintptr_t addressInFile(uintptr_t address) const { return address - _base; }

  ByteReader section(const char* name) const {
    if (!_bytes) return {};
    const auto* header = reinterpret_cast<const ElfW(Ehdr)*>(_bytes);
    const auto* sections = reinterpret_cast<const ElfW(Shdr)*>(_bytes + header->e_shoff);
    for (int i = 0; i < header->e_shnum; i++) {
      const ElfW(Shdr)& one = sections[i];
      const bool isNamed = strcmp(_bytes + sections[header->e_shstrndx].sh_offset + one.sh_name, name) == 0;
      if (isNamed && !(one.sh_flags & SHF_COMPRESSED))
        return {_bytes + one.sh_offset, _bytes + one.sh_offset + one.sh_size};
    }
    return {};
  }

  const char* functionAt(uintptr_t address) const {
    for (ByteReader symbols = section(".symtab"); !symbols.isDone();) {
      const auto* symbol = reinterpret_cast<const ElfW(Sym)*>(symbols.take(sizeof(ElfW(Sym))).at);
      const bool isFunction = ELF64_ST_TYPE(symbol->st_info) == STT_FUNC;
      if (isFunction && address - symbol->st_value < symbol->st_size) return section(".strtab").textAt(symbol->st_name);
    }
    return "";
  }

 private:
  const char* _bytes = nullptr;
  uintptr_t _base = 0;
};

}  // namespace spr::platform
