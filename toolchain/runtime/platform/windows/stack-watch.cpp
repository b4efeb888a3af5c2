// Stack overflow. The compiler probes each page of a large frame, so an overflow always touches the guard page.
#include "win32.h"

namespace spr::platform {
namespace {

// The handler runs on what is left of the stack, which may be a single page: on a thread that inline C++ has started,
// and under Wine. So the report moves to this one.
alignas(16) char reportStack[256 << 10];

[[noreturn]] void reportOnOwnStack() {
  // The system checks the stack pointer against these, as it does for a fiber.
  auto& thread = *reinterpret_cast<NT_TIB*>(NtCurrentTeb());
  thread.StackLimit = reportStack;
  thread.StackBase = reportStack + sizeof reportStack;
  // A callee may use 32 bytes above its return address.
  char* const top = reportStack + sizeof reportStack - 32;
  asm volatile("mov %0, %%rsp; call *%1" : : "r"(top), "r"(trapStackOverflow) : "memory");
  __builtin_unreachable();
}

LONG CALLBACK onException(EXCEPTION_POINTERS* raised) {
  const DWORD code = raised->ExceptionRecord->ExceptionCode;
  if (code == EXCEPTION_STACK_OVERFLOW) {
    const CONTEXT* none = nullptr;
    const bool isFirst = __atomic_compare_exchange_n(&overflowedContext, &none, raised->ContextRecord, false,
                                                     __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE);
    if (isFirst) {
      overflowedThread = GetCurrentThreadId();
      reportOnOwnStack();
    }
    Sleep(INFINITE);
  }
  // Inline C++ has gone wrong, and the system is about to end the program.
  if (code == EXCEPTION_ACCESS_VIOLATION) tryToFlushOutput();
  return EXCEPTION_CONTINUE_SEARCH;
}

}  // namespace

const CONTEXT* overflowedContext;
DWORD overflowedThread;

void reserveStackForTrap() {
  ULONG size = 32 << 10;
  SetThreadStackGuarantee(&size);
}

void watchForOverflows() { AddVectoredExceptionHandler(true, onException); }

}  // namespace spr::platform
