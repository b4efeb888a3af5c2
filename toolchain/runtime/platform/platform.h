// What the portable part of the runtime asks of the system. The back ends also define most of system-io.h, and the
// functions on files and clocks in system.h.
#pragma once

#include "select.h"

#ifdef SPR_ON_WINDOWS
#include "windows/locks.h"
#else
#include "posix/locks.h"
#endif

#include "../sappeur.h"
#include "wide-product.h"

namespace spr::platform {

// ---- The process ----

// Makes the arguments UTF-8, the standard streams binary, and an overflow of the stack a trap.
void prepareProcess(int& argumentCount, char**& arguments);
// Runs no destructor, and flushes nothing.
[[noreturn]] void exitAtOnce(int status);
// Unpredictable, and cheap enough for every start.
longlong startUpRandomBits();
// Whether the program has rights that its caller lacks, so that it must not trust its environment.
bool isPrivileged();
// Copies what fits and returns the whole length, or -1. It does not allocate for a name and value of ordinary length.
int copyVariable(const char* name, Bytes into);

// ---- Memory ----

// How many bytes of addresses the process may have.
Size addressSpaceLimit();
// Addresses without memory behind them, or null.
void* reserveMemory(Size size);
// The next three take multiples of 64 KiB. Committed memory is zeros at first, and takes room only once it is touched.
bool commitMemory(void* start, Size size);
void adviseHugePages(void* start, Size size, bool areWanted);
// The memory stays usable, but loses its content and takes no room.
void discardMemory(void* start, Size size);
// From now on malloc serves only large blocks.
void prepareMallocForLargeBlocks();

// ---- Threads ----

constexpr Size kThreadStackSize = 8 << 20;

struct ThreadStart {
  void (*routine)(void*);
  void* argument;
};

// Starts a thread whose stack is watched, and which calls runThread. Returns 0 on failure.
longlong startThread(ThreadStart* start);
// The portable part defines this one.
void runThread(ThreadStart* start);
// Also works on a thread that other code has started. All calls pass the same action.
void callAtThreadExit(void (*action)());
// If inline C++ forks, the second action runs in both processes.
void callAroundFork(void (*before)(), void (*after)());

// Mutex, Condition and currentThread, which is not 0 and no other running thread's, come from the locks.h above.
class Holding {
 public:
  explicit Holding(Mutex& mutex) : _mutex(mutex) { _mutex.lock(); }
  Holding(const Holding&) = delete;
  ~Holding() { _mutex.unlock(); }

 private:
  Mutex& _mutex;
};

// ---- Standard streams ----

// The next byte of stdin, from 0 to 255, or -1 at the end.
int readInputByte();
void unreadInputByte(int byte);

// A trap's report may interrupt malloc or stdio, so the next four neither allocate nor wait for a lock.
void ignoreBrokenPipes();
// Fails while another thread prints.
bool tryToFlushOutput();
void writeReport(Bytes text);
// With one write, so that the texts of several processes don't mix. Returns 0, or a value of errno.
int appendToPrivateFile(const char* path, Bytes text);

// ---- Text ----

// As strtod and snprintf, with a decimal point even if a toolkit or inline C++ has called setlocale.
double parseInClassicLocale(char* text);
int formatInClassicLocale(Bytes out, const char* format, int precision, double number);

// ---- Handles ----

// The network's part sets this, if its pollers must know of a handle's end.
extern void (*beforeClosing)(int handle);

// Collects the result of readFolder.
struct NameList {
  Bytes into;
  longlong length = 0;

  void add(const char* name, int size) {
    if (length + size < into.size) {
      __builtin_memcpy(into.data + length, name, size);
      into.data[length + size] = 0;
    }
    length += size + 1;
  }

  int result() const { return length < __INT_MAX__ ? int(length) : int(kExhausted); }
};

}  // namespace spr::platform
