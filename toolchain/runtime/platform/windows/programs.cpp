// Starts a program with CreateProcessW, and serves its three pipes with overlapped calls, so that none can block another.
#include "win32.h"

#include <algorithm>

#include "../programs.h"

namespace spr::programs {
namespace {

using platform::lastFailure;
using platform::WideText;

void closeHandle(HANDLE& handle) {
  if (handle && handle != INVALID_HANDLE_VALUE) CloseHandle(handle);
  handle = nullptr;
}

// One of the program's standard streams.
struct Stream {
  HANDLE ours = nullptr, theirs = nullptr;
  OVERLAPPED call = {};
  bool isBusy = false;
  std::vector<char> piece;

  // The system must be done with the buffer before that goes.
  ~Stream() {
    DWORD count;
    if (isBusy) CancelIoEx(ours, &call), GetOverlappedResult(ours, &call, &count, true);
    closeHandle(ours), closeHandle(theirs), closeHandle(call.hEvent);
  }

  // Only a pipe with a name takes overlapped calls.
  bool openPipe(bool isInput) {
    const std::wstring name = L"\\\\.\\pipe\\sappeur-" + std::to_wstring(static_cast<unsigned long long>(secureRandomBits()));
    const DWORD mode = (isInput ? PIPE_ACCESS_OUTBOUND : PIPE_ACCESS_INBOUND) | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE;
    ours = CreateNamedPipeW(name.c_str(), mode, PIPE_REJECT_REMOTE_CLIENTS, 1, kPieceSize, kPieceSize, 0, nullptr);
    if (ours == INVALID_HANDLE_VALUE) return false;
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, nullptr, true};
    const DWORD access = isInput ? GENERIC_READ | FILE_WRITE_ATTRIBUTES : GENERIC_WRITE | FILE_READ_ATTRIBUTES;
    theirs = CreateFileW(name.c_str(), access, 0, &inherited, OPEN_EXISTING, 0, nullptr);
    if (theirs == INVALID_HANDLE_VALUE) return false;
    if (!isInput) piece.resize(kPieceSize);
    call.hEvent = CreateEventW(nullptr, true, false, nullptr);
    return call.hEvent != nullptr;
  }

  // A stream that the caller lacks stays null.
  void share(int number) {
    const HANDLE self = GetCurrentProcess(), own = platform::handleOf(number);
    if (own == INVALID_HANDLE_VALUE || !DuplicateHandle(self, own, self, &theirs, 0, true, DUPLICATE_SAME_ACCESS)) theirs = nullptr;
  }

  // A call fails once the program has closed its end.
  void noteStart(BOOL isDone) {
    isBusy = isDone || GetLastError() == ERROR_IO_PENDING;
    if (!isBusy) closeHandle(ours);
  }

  void write(Bytes rest) {
    if (rest.size == 0) closeHandle(ours);
    else noteStart(WriteFile(ours, rest.data, std::min(rest.size, kPieceSize), nullptr, &call));
  }

  void read() { noteStart(ReadFile(ours, piece.data(), kPieceSize, nullptr, &call)); }

  // How many bytes the last call has moved.
  int finishCall() {
    DWORD count = 0;
    isBusy = false;
    if (!GetOverlappedResult(ours, &call, &count, true)) closeHandle(ours);
    return int(count);
  }
};

bool appendWide(std::wstring& out, Bytes text) {
  WideText wide;
  if (!wide.append(text)) return false;
  out.append(wide.data(), wide.length());
  return true;
}

// By the rules with which the C library splits a command line: backslashes count only before a quote, where they are doubled.
void appendQuoted(std::wstring& line, const std::wstring& argument) {
  if (!argument.empty() && argument.find_first_of(L" \t\n\v\"*?") == argument.npos) return void(line += argument);
  line += L'"';
  Size backslashes = 0;
  for (const wchar_t c : argument) {
    if (c == L'"') line.append(backslashes + 1, L'\\');
    backslashes = c == L'\\' ? backslashes + 1 : 0;
    line += c;
  }
  line.append(backslashes, L'\\');
  line += L'"';
}

// The program's own name is its path, since some read a / there as the start of an option. A path holds no quote.
bool makeCommandLine(const Request& request, const wchar_t* path, std::wstring& line) {
  line = L'"' + std::wstring(path) + L'"';
  const std::vector<Bytes> arguments = splitTexts(request.arguments);
  for (Size i = 1; i < arguments.size(); i++) {
    std::wstring argument;
    if (!appendWide(argument, arguments[i])) return false;
    appendQuoted(line += L' ', argument);
  }
  return true;
}

// A name may start with =, as those of the drives' current folders do.
bool hasEarlierName(const std::wstring& one, const std::wstring& other) {
  const auto length = [](const std::wstring& text) { return int(std::min(text.find(L'=', 1), text.size())); };
  return CompareStringOrdinal(one.data(), length(one), other.data(), length(other), true) == CSTR_LESS_THAN;
}

// The system wants them sorted, without regard to case.
bool makeVariables(const Request& request, std::wstring& block) {
  std::vector<std::wstring> all;
  for (const Bytes given : splitTexts(request.variables)) {
    if (!appendWide(all.emplace_back(), given)) return false;
  }
  if (wchar_t* const own = request.inheritsVariables ? GetEnvironmentStringsW() : nullptr) {
    for (const wchar_t* one = own; *one; one += wcslen(one) + 1) all.emplace_back(one);
    FreeEnvironmentStringsW(own);
  }
  std::stable_sort(all.begin(), all.end(), hasEarlierName);
  for (Size i = 0; i < all.size(); i++) {
    if (i == 0 || hasEarlierName(all[i - 1], all[i])) block += all[i] + L'\0';
  }
  block += L'\0';
  return true;
}

// Returns 0, or a Failure.
int start(const Request& request, const Stream (&streams)[3], HANDLE& child) {
  constexpr Size kLongestCommandLine = 32766;
  WideText path, folder;
  std::wstring line, variables;
  if (!platform::convertPath(request.path, path) || !folder.append(request.folder)) return kNotFound;
  if (!makeCommandLine(request, path.data(), line) || !makeVariables(request, variables)) return kFailed;
  if (line.size() > kLongestCommandLine) return kExhausted;

  // Without this list, the program would also inherit the pipes that other threads are making, and keep them open.
  std::vector<HANDLE> inherited;
  for (const Stream& stream : streams) {
    if (stream.theirs) inherited.push_back(stream.theirs);
  }
  SIZE_T size = 0;
  InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
  std::vector<char> room(size);
  STARTUPINFOEXW setup = {};
  setup.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(room.data());
  if (!InitializeProcThreadAttributeList(setup.lpAttributeList, 1, 0, &size)) return lastFailure();
  setup.StartupInfo.cb = sizeof setup;
  setup.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
  setup.StartupInfo.hStdInput = streams[0].theirs;
  setup.StartupInfo.hStdOutput = streams[1].theirs;
  setup.StartupInfo.hStdError = streams[2].theirs;

  PROCESS_INFORMATION made = {};
  const bool hasStarted =
      (inherited.empty() || UpdateProcThreadAttribute(setup.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, inherited.data(),
                                                      inherited.size() * sizeof(HANDLE), nullptr, nullptr)) &&
      CreateProcessW(path.data(), line.data(), nullptr, nullptr, !inherited.empty(), EXTENDED_STARTUPINFO_PRESENT | CREATE_UNICODE_ENVIRONMENT,
                     variables.data(), folder.length() > 0 ? folder.data() : nullptr, &setup.StartupInfo, &made);
  const int result = hasStarted ? 0 : int(lastFailure());
  DeleteProcThreadAttributeList(setup.lpAttributeList);
  closeHandle(made.hThread);
  child = made.hProcess;
  return result;
}

// Returns 0 once the child has ended, or else why it must be ended.
int serve(const Request& request, Stream (&streams)[3], HANDLE child, Outcome& outcome) {
  const Deadline deadline(request.timeLimit);
  Bytes input = request.input;
  for (;;) {
    std::vector<HANDLE> awaited;
    for (Stream& stream : streams) {
      if (stream.ours && !stream.isBusy) &stream == streams ? stream.write(input) : stream.read();
      if (stream.isBusy) awaited.push_back(stream.call.hEvent);
    }
    if (!streams[1].ours && !streams[2].ours) awaited.push_back(child);
    const int patience = deadline.left();
    const DWORD woken = WaitForMultipleObjects(DWORD(awaited.size()), awaited.data(), false, patience < 0 ? INFINITE : patience);
    if (woken < awaited.size() && awaited[woken] == child) return 0;
    if (woken == WAIT_FAILED) return kFailed;
    if (woken == WAIT_TIMEOUT || patience == 0) return kTimedOut;
    for (Stream& stream : streams) {
      if (!stream.isBusy || WaitForSingleObject(stream.call.hEvent, 0) != WAIT_OBJECT_0) continue;
      const int count = stream.finishCall();
      Captured& captured = &stream == streams + 1 ? outcome.output : outcome.errors;
      if (&stream == streams) input = input.from(nullptr, count);
      else if (!captured.add({stream.piece.data(), count}, request.outputLimit)) return kExhausted;
    }
  }
}

}  // namespace

void run(const Request& request, Outcome& outcome) {
  Stream streams[3];
  for (int number = 0; number < 3 && !outcome.failure; number++) {
    if (request.sharesStreams && (number > 0 || request.input.size == 0)) streams[number].share(number);
    else if (!streams[number].openPipe(number == 0)) outcome.failure = lastFailure();
  }
  HANDLE child = nullptr;
  if (!outcome.failure) outcome.failure = start(request, streams, child);
  if (outcome.failure) return;
  outcome.hasStarted = true;
  for (Stream& stream : streams) closeHandle(stream.theirs);
  outcome.failure = serve(request, streams, child, outcome);
  if (outcome.failure && TerminateProcess(child, 1)) WaitForSingleObject(child, INFINITE);
  DWORD status = 1;
  GetExitCodeProcess(child, &status);
  outcome.status = int(status);
  closeHandle(child);
}

bool isRunnable(Bytes path) {
  WideText name;
  const DWORD attributes = platform::convertPath(path, name) ? GetFileAttributesW(name.data()) : INVALID_FILE_ATTRIBUTES;
  return attributes != INVALID_FILE_ATTRIBUTES && !(attributes & FILE_ATTRIBUTE_DIRECTORY);
}

}  // namespace spr::programs
