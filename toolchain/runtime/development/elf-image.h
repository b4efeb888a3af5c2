// The running program's own file, as far as a call stack needs it. Nothing here allocates, since a trap may interrupt
// malloc.
#pragma once

#include <fcntl.h>
#include <link.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

namespace spr {

// Reads little-endian data, and gives zeros past its end.
struct ByteReader {
  const char* at = nullptr;
  const char* end = nullptr;

  bool isDone() const { return at >= end; }

  ByteReader take(uint64_t size) {
    const char* start = at;
    at += size < uint64_t(end - at) ? size : end - at;
    return {start, at};
  }

  uint64_t fixed(int size) {
    const ByteReader part = take(size < 8 ? size : 8);
    uint64_t value = 0;
    if (!part.isDone()) memcpy(&value, part.at, part.end - part.at);
    return value;
  }

  uint64_t leb128(bool isSigned = false) {
    uint64_t value = 0;
    for (int shift = 0; shift < 64;) {
      const uint64_t byte = fixed(1);
      value |= (byte & 0x7f) << shift;
      shift += 7;
      if (!(byte & 0x80)) return isSigned && (byte & 0x40) && shift < 64 ? value | ~uint64_t(0) << shift : value;
    }
    return value;
  }

  const char* text() {
    const char* nul = isDone() ? nullptr : static_cast<const char*>(memchr(at, 0, end - at));
    return nul ? take(nul - at + 1).at : "";
  }

  const char* textAt(uint64_t offset) const {
    ByteReader rest = *this;
    rest.take(offset);
    return rest.text();
  }
};

class ElfImage {
 public:
  ElfImage() {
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

  // Empty when it is absent or compressed.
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

  // The mangled name of the function at an address in the file.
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

}  // namespace spr
