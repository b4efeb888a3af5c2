// Open files and folders.
#include "win32.h"

namespace spr {
namespace {

using platform::handleOf;
using platform::lastFailure;

bool isFolder(HANDLE handle) {
  BY_HANDLE_FILE_INFORMATION found;
  return GetFileInformationByHandle(handle, &found) && (found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
}

bool isOpenPipe(HANDLE handle) {
  return GetFileType(handle) == FILE_TYPE_PIPE && PeekNamedPipe(handle, nullptr, 0, nullptr, nullptr, nullptr);
}

int readAt(HANDLE handle, Bytes into, OVERLAPPED* place) {
  DWORD count;
  while (ReadFile(handle, into.data, into.size, &count, place)) {
    // A write of no bytes comes out of a pipe as such, and is not its end.
    if (count > 0 || into.size == 0 || !isOpenPipe(handle)) return int(count);
  }
  const DWORD error = GetLastError();
  // The rest of a pipe's message comes with the next read.
  if (error == ERROR_MORE_DATA) return int(count);
  if (error == ERROR_HANDLE_EOF || error == ERROR_BROKEN_PIPE) return 0;
  return isFolder(handle) ? kIsFolder : platform::failureOf(error);
}

int writeAt(HANDLE handle, Bytes bytes, OVERLAPPED* place) {
  DWORD count;
  return WriteFile(handle, bytes.data, bytes.size, &count, place) ? int(count) : int(lastFailure());
}

// Windows moves the handle's own position too, so that is put back. Pipes and consoles have none.
int transferAt(int number, longlong position, Bytes bytes, int (*transfer)(HANDLE, Bytes, OVERLAPPED*)) {
  const HANDLE handle = handleOf(number);
  const DWORD type = GetFileType(handle);
  if (position < 0 || position > __LONG_LONG_MAX__ - bytes.size || type == FILE_TYPE_UNKNOWN) return -1;
  OVERLAPPED place = {};
  place.Offset = DWORD(position);
  place.OffsetHigh = DWORD(position >> 32);
  LARGE_INTEGER own;
  const bool hasPositions = type == FILE_TYPE_DISK && SetFilePointerEx(handle, {}, &own, FILE_CURRENT);
  const int count = transfer(handle, bytes, hasPositions ? &place : nullptr);
  if (hasPositions) SetFilePointerEx(handle, own, nullptr, FILE_BEGIN);
  return count < 0 ? -1 : count;
}

// A socket is open for overlapped use. The system would go on with the buffer after the call has returned.
bool isSocket(int handle) { return platform::socketCalls.isSocket && platform::socketCalls.isSocket(handle); }

}  // namespace

platform::SocketCalls platform::socketCalls;

int readFile(int handle, longlong position, Bytes into) {
  return isSocket(handle) ? -1 : transferAt(handle, position, into, readAt);
}

int writeFile(int handle, longlong position, Bytes bytes) {
  return isSocket(handle) ? -1 : transferAt(handle, position, bytes, writeAt);
}

int readNext(int handle, Bytes into) {
  if (platform::isConsole(handle)) return platform::readConsole(into);
  return isSocket(handle) ? int(kFailed) : readAt(handleOf(handle), into, nullptr);
}

int writeNext(int handle, Bytes bytes) {
  if (platform::isConsole(handle)) return platform::writeConsole(handle, bytes);
  return isSocket(handle) ? int(kFailed) : writeAt(handleOf(handle), bytes, nullptr);
}

longlong fileSize(int handle) {
  FileStatus status;
  return statusOfHandle(handle, status) == 0 ? status.size : -1;
}

// A program can name any number, and must not close a thread or a lock of the system's that way.
void closeFile(int handle) {
  if (platform::beforeClosing) platform::beforeClosing(handle);
  if (isSocket(handle)) platform::socketCalls.close(handle);
  else if (handle > 2 && GetFileType(handleOf(handle)) != FILE_TYPE_UNKNOWN) CloseHandle(handleOf(handle));
}

int readFolder(int number, Bytes into) {
  const HANDLE handle = handleOf(number);
  if (!isFolder(handle)) return GetFileType(handle) == FILE_TYPE_UNKNOWN ? kFailed : kNotFound;
  platform::NameList names = {into};
  alignas(FILE_ID_BOTH_DIR_INFO) char entries[16 << 10];
  auto request = FileIdBothDirectoryRestartInfo;
  for (; GetFileInformationByHandleEx(handle, request, entries, sizeof entries); request = FileIdBothDirectoryInfo) {
    for (const char* at = entries;;) {
      const auto& entry = *reinterpret_cast<const FILE_ID_BOTH_DIR_INFO*>(at);
      char name[3 * MAX_PATH];
      const int wideLength = entry.FileNameLength / sizeof(wchar_t);
      const int size = platform::copyAsUtf8(entry.FileName, wideLength, {name, sizeof name});
      if (size <= int(sizeof name)) names.add(name, size);
      if (entry.NextEntryOffset == 0) break;
      at += entry.NextEntryOffset;
    }
  }
  // An empty drive has not even "." to list.
  const DWORD error = GetLastError();
  const bool isComplete = error == ERROR_NO_MORE_FILES || error == ERROR_FILE_NOT_FOUND;
  return isComplete ? names.result() : int(platform::failureOf(error));
}

}  // namespace spr
