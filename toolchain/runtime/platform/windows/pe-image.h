// See program-image.h. The debug information is DWARF, in sections that Windows does not load.
#pragma once

#include "../../development/byte-reader.h"
#include "win32.h"

namespace spr::platform {

extern "C" void ___chkstk_ms();

// Whether the instruction is the one that touches a page, within the routine's first bytes.
inline bool isProbe(DWORD64 instruction) {
  constexpr DWORD64 kPushesSize = 2, kRoutineSize = 48;
  const DWORD64 offset = instruction - reinterpret_cast<DWORD64>(___chkstk_ms);
  return offset >= kPushesSize && offset < kRoutineSize;
}

inline int captureStack(uintptr_t* addresses, int room) {
  CONTEXT frame;
  if (overflowedThread == GetCurrentThreadId()) frame = *overflowedContext;
  else RtlCaptureContext(&frame);
  int count = 0;
  for (; count < room && frame.Rip != 0; count++) {
    // A return address lies after its call.
    addresses[count] = frame.Rip - (count > 0);
    DWORD64 base, establisher;
    void* handlerData;
    if (const auto function = RtlLookupFunctionEntry(frame.Rip, &base, nullptr)) {
      RtlVirtualUnwind(UNW_FLAG_NHANDLER, base, frame.Rip, function, &frame, &handlerData, &establisher, nullptr);
      continue;
    }
    if (count > 0) break;
    // A function without a table has no frame. The one that probes a large frame has none, but has saved two registers.
    frame.Rsp += (isProbe(frame.Rip) ? 3 : 1) * sizeof(DWORD64);
    frame.Rip = reinterpret_cast<const DWORD64*>(frame.Rsp)[-1];
  }
  return count;
}

// Gives null on failure.
inline const char* mapOwnFile() {
  WideText path;
  if (!path.fill([](wchar_t* into, DWORD room) { return GetModuleFileNameW(nullptr, into, room); })) return nullptr;
  const HANDLE file = CreateFileW(path.data(), GENERIC_READ, kShareAll, nullptr, OPEN_EXISTING, 0, nullptr);
  if (file == INVALID_HANDLE_VALUE) return nullptr;
  const HANDLE mapping = CreateFileMappingW(file, nullptr, PAGE_READONLY, 0, 0, nullptr);
  CloseHandle(file);
  if (!mapping) return nullptr;
  const void* const view = MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, 0);
  CloseHandle(mapping);
  return static_cast<const char*>(view);
}

// Mapped at the start: to open a file takes the heap's lock, which a thread whose stack has overflowed may hold for
// ever. And by then a watch may have put a newer program in the file's place.
static const char* const ownFile = mapOwnFile();

class ProgramImage {
 public:
  ProgramImage() {
    if (!_bytes) return;
    const LONG headersOffset = reinterpret_cast<const IMAGE_DOS_HEADER*>(_bytes)->e_lfanew;
    _headers = reinterpret_cast<const IMAGE_NT_HEADERS*>(_bytes + headersOffset);
    // A stripped program has neither symbols nor the long names that follow them.
    if (_headers->FileHeader.PointerToSymbolTable == 0) return;
    _symbols = reinterpret_cast<const IMAGE_SYMBOL*>(_bytes + _headers->FileHeader.PointerToSymbolTable);
    _longNames = reinterpret_cast<const char*>(_symbols + _headers->FileHeader.NumberOfSymbols);
  }

  uintptr_t addressInFile(uintptr_t address) const {
    return _headers ? address - uintptr_t(GetModuleHandleW(nullptr)) + _headers->OptionalHeader.ImageBase : 0;
  }

  // A long name is written as a slash and its place among the long names.
  ByteReader section(const char* name) const {
    for (int i = 0; _longNames && i < _headers->FileHeader.NumberOfSections; i++) {
      const IMAGE_SECTION_HEADER& one = IMAGE_FIRST_SECTION(_headers)[i];
      const char* const written = reinterpret_cast<const char*>(one.Name);
      if (*written != '/' || strcmp(_longNames + atoi(written + 1), name) != 0) continue;
      return {_bytes + one.PointerToRawData, _bytes + one.PointerToRawData + one.Misc.VirtualSize};
    }
    return {};
  }

  // Symbols have no sizes here, so it is the last function that starts before the address. A method's name is long.
  const char* functionAt(uintptr_t address) const {
    const char* name = "";
    uintptr_t nearest = 0;
    for (DWORD i = 0; _symbols && i < _headers->FileHeader.NumberOfSymbols; i += 1 + _symbols[i].NumberOfAuxSymbols) {
      const IMAGE_SYMBOL& symbol = _symbols[i];
      if (!ISFCN(symbol.Type) || symbol.SectionNumber <= 0) continue;
      const DWORD section = IMAGE_FIRST_SECTION(_headers)[symbol.SectionNumber - 1].VirtualAddress;
      const uintptr_t start = _headers->OptionalHeader.ImageBase + section + symbol.Value;
      if (start > address || start <= nearest) continue;
      nearest = start;
      name = symbol.N.Name.Short == 0 ? _longNames + symbol.N.Name.Long : "";
    }
    return name;
  }

 private:
  const char* const _bytes = ownFile;
  const IMAGE_NT_HEADERS* _headers = nullptr;
  const IMAGE_SYMBOL* _symbols = nullptr;
  const char* _longNames = nullptr;
};

}  // namespace spr::platform
