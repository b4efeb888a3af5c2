// The start and end of the process.
#pragma once

namespace spr {

// It may replace the arguments, with their UTF-8 form.
void startProcess(int& argumentCount, char**& arguments) noexcept;
[[noreturn]] void exitProcess(int status) noexcept;

// Counts the program's name.
int argumentCount() noexcept;
const char* argument(int position) noexcept;

// From here on, the process ends with this status as soon as the object with this root has ended, even if pointers to it
// are left: no code runs that could use them.
void endProcessWith(const void* mainRoot, int status) noexcept;

inline const void* rootOf(void*) { return nullptr; }
inline const void* rootOf(SPRObject* object) { return object; }
inline const void* rootOf(SPRMTObject* object) { return object; }

template <class Main>
int callMain(Main* object) {
  return object->main();
}

template <class Main, class Error>
int callMain(Main* object) {
  SPRSmartPtr<Error> error;
  const int status = object->main(Thrown<Error>{error});
  return error._theObject ? error._theObject->SPRreport() : status;
}

// The Main object's destructor runs when main has returned, unless a running thread may be using the object.
// Error is there if main throws.
template <class Main, bool isSharedWithThreads, class... Error>
[[noreturn]] void runMain() {
  Main* object = ::new (Placement{allocateZeroed(sizeof(Main), nullptr)}) Main;
  const int status = callMain<Main, Error...>(object);
  endProcessWith(spr::rootOf(object), status);
  if (!isSharedWithThreads || !otherThreadsRun()) object->Main::~Main();
  exitProcess(status);
}

}  // namespace spr
