// Inline C++ passes the program's UTF-8 to narrow functions such as fopen and printf.
#include "win32.h"

DWORD __spr_tls;

namespace spr {
namespace {

UINT earlierCodePage;

// The console outlives the program.
[[gnu::constructor]] void makeConsoleUtf8() {
  if (!platform::isConsole(1) && !platform::isConsole(2)) return;
  earlierCodePage = GetConsoleOutputCP();
  SetConsoleOutputCP(CP_UTF8);
  platform::beforeExit = [] { SetConsoleOutputCP(earlierCodePage); };
  atexit(platform::beforeExit);
}

}  // namespace

void createThreadStorageKey() { __spr_tls = TlsAlloc(); }

void* threadStorage() { return TlsGetValue(__spr_tls); }

void setThreadStorage(void* list) { TlsSetValue(__spr_tls, list); }

}  // namespace spr

// A manifest makes UTF-8 the program's code page, from Windows 10 of 2019 on. It is a resource, spelled out here so
// that no resource compiler is needed: three folders of one entry each (the type 24, the name 1, the language 0) lead
// to its text. A manifest of the project's own has a language, and the linker then prefers that.
asm(R"(
  .section .rsrc, "dr"
  .p2align 2
  .long 0, 0, 0, 1 << 16, 24, 0x80000000 + 24
  .long 0, 0, 0, 1 << 16, 1, 0x80000000 + 48
  .long 0, 0, 0, 1 << 16, 0, 72
  .rva 1f
  .long 2f - 1f, 0, 0
1:
  .ascii "<assembly xmlns='urn:schemas-microsoft-com:asm.v1' manifestVersion='1.0'>"
  .ascii "<trustInfo xmlns='urn:schemas-microsoft-com:asm.v3'><security><requestedPrivileges>"
  .ascii "<requestedExecutionLevel level='asInvoker'/></requestedPrivileges></security></trustInfo>"
  .ascii "<application xmlns='urn:schemas-microsoft-com:asm.v3'><windowsSettings>"
  .ascii "<activeCodePage xmlns='http://schemas.microsoft.com/SMI/2019/WindowsSettings'>UTF-8</activeCodePage>"
  .ascii "</windowsSettings></application></assembly>"
2:
  .p2align 3
  .text
)");
