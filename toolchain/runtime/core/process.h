// The start and end of the process.
#pragma once

namespace spr {

void startProcess(int argumentCount, char** arguments) noexcept;
[[noreturn]] void exitProcess(int status) noexcept;

// Counts the program's name.
int argumentCount() noexcept;
const char* argument(int position) noexcept;

// Memory that is never freed, so that pointers into it may outlive the objects there.
void* allocateForever(Size size) noexcept;

// The Main object's destructor runs when main has returned, unless a running thread may be using the object.
template <class Main, bool isSharedWithThreads>
[[noreturn]] void runMain() {
  Main* object = ::new (Placement{allocateForever(sizeof(Main))}) Main;
  const int status = object->main();
  if (!isSharedWithThreads || !otherThreadsRun()) object->Main::~Main();
  exitProcess(status);
}

}  // namespace spr
