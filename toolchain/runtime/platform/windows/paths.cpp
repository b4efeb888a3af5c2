// Paths, and the status of files.
#include "win32.h"

#include <winioctl.h>

namespace spr {
namespace {

using platform::handleOf;
using platform::kShareAll;
using platform::lastFailure;
using platform::WideText;

template <class Action>
int withPath(Bytes path, Action action) {
  WideText converted;
  return platform::convertPath(path, converted) ? action(converted.data()) : int(kNotFound);
}

int orFailure(BOOL hasSucceeded) { return hasSucceeded ? 0 : int(lastFailure()); }

bool isFolderAt(const wchar_t* path) {
  const DWORD attributes = GetFileAttributesW(path);
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY);
}

bool isFileAt(const wchar_t* path) {
  const DWORD attributes = GetFileAttributesW(path);
  return attributes != INVALID_FILE_ATTRIBUTES && !(attributes & FILE_ATTRIBUTE_DIRECTORY);
}

// The flag for backups is what lets a folder be opened.
int openAny(const wchar_t* path, DWORD access, DWORD flags = 0) {
  flags |= FILE_FLAG_BACKUP_SEMANTICS;
  return platform::orFailure(CreateFileW(path, access, kShareAll, nullptr, OPEN_EXISTING, flags, nullptr));
}

// CREATE_ALWAYS would refuse a hidden file, and drop the attributes of another.
int openToWrite(const wchar_t* path, DWORD access, bool truncate) {
  const int handle = platform::orFailure(CreateFileW(path, access, kShareAll, nullptr, OPEN_ALWAYS, 0, nullptr));
  if (handle < 0) return isFolderAt(path) ? int(kIsFolder) : handle;
  if (!truncate || GetFileType(handleOf(handle)) != FILE_TYPE_DISK || SetEndOfFile(handleOf(handle))) return handle;
  const Failure failure = lastFailure();
  CloseHandle(handleOf(handle));
  return failure;
}

template <class Action>
int withOpened(const wchar_t* path, DWORD access, DWORD flags, Action action) {
  const int handle = openAny(path, access, flags);
  if (handle < 0) return handle;
  const int result = action(handle);
  CloseHandle(handleOf(handle));
  return result;
}

longlong nanosecondsOf(LARGE_INTEGER ticks) { return (ticks.QuadPart - platform::kTicksBefore1970) * 100; }

// Symbolic links and junctions. Other reparse points, such as a file in the cloud, stand for themselves.
bool isLink(HANDLE handle) {
  FILE_ATTRIBUTE_TAG_INFO tag;
  return GetFileInformationByHandleEx(handle, FileAttributeTagInfo, &tag, sizeof tag) &&
         (tag.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) && IsReparseTagNameSurrogate(tag.ReparseTag);
}

// The start of REPARSE_DATA_BUFFER, which only the headers for drivers have.
struct LinkData {
  ULONG tag;
  USHORT size, reserved, targetOffset, targetSize, shownOffset, shownSize;
};

int readTarget(HANDLE link, Bytes into) {
  alignas(LinkData) char buffer[MAXIMUM_REPARSE_DATA_BUFFER_SIZE];
  DWORD size;
  const bool isRead = DeviceIoControl(link, FSCTL_GET_REPARSE_POINT, nullptr, 0, buffer, sizeof buffer, &size, nullptr);
  if (!isRead) return kFailed;
  const auto& data = *reinterpret_cast<const LinkData*>(buffer);
  if (data.tag != IO_REPARSE_TAG_SYMLINK && data.tag != IO_REPARSE_TAG_MOUNT_POINT) return kFailed;
  // A symbolic link has a word of flags before its texts.
  const Size start = sizeof data + (data.tag == IO_REPARSE_TAG_SYMLINK ? sizeof(ULONG) : 0) + data.targetOffset;
  if (start + data.targetSize > size) return kFailed;
  auto* target = reinterpret_cast<wchar_t*>(buffer + start);
  int length = data.targetSize / sizeof(wchar_t);
  // The kernel's \??\C:\folder is C:\folder to a program, and the rest of \??\ is \\?\.
  if (length >= 6 && wmemcmp(target, L"\\??\\", 4) == 0) {
    target[1] = L'\\';
    if (target[5] == L':') {
      target += 4;
      length -= 4;
    }
  }
  const int whole = platform::copyAsUtf8(target, length, into);
  return whole < into.size ? whole : into.size;
}

bool findFullPath(const wchar_t* path, WideText& full) {
  return full.fill([&](wchar_t* into, DWORD room) { return GetFullPathNameW(path, room, into, nullptr); });
}

// Unlike MoveFileExW, this replaces a file that is open. It needs NTFS, and Windows 10 of 2016.
bool renameAsPosix(const wchar_t* from, const wchar_t* to) {
  constexpr auto kFileRenameInfoEx = FILE_INFO_BY_HANDLE_CLASS(22);
  constexpr DWORD kReplaceIfExists = 1, kPosixSemantics = 2;
  WideText target;
  if (!findFullPath(to, target)) return false;
  const DWORD size = sizeof(FILE_RENAME_INFO) + target.length() * sizeof(wchar_t);
  auto* request = static_cast<FILE_RENAME_INFO*>(allocateZeroed(size, nullptr));
  *reinterpret_cast<DWORD*>(request) = kReplaceIfExists | kPosixSemantics;
  request->FileNameLength = target.length() * sizeof(wchar_t);
  char* const name = reinterpret_cast<char*>(request) + offsetof(FILE_RENAME_INFO, FileName);
  __builtin_memcpy(name, target.data(), request->FileNameLength);
  const int result = withOpened(from, DELETE, FILE_FLAG_OPEN_REPARSE_POINT, [&](int handle) {
    return orFailure(SetFileInformationByHandle(handleOf(handle), kFileRenameInfoEx, request, size));
  });
  free(request);
  return result == 0;
}

}  // namespace

Failure platform::failureOf(DWORD error) {
  switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
    case ERROR_DIRECTORY:
    case ERROR_FILENAME_EXCED_RANGE:
    case ERROR_CANT_RESOLVE_FILENAME:
    case ERROR_DELETE_PENDING:
    case ERROR_NOT_SAME_DEVICE: return kNotFound;
    case ERROR_ACCESS_DENIED: case ERROR_WRITE_PROTECT: case ERROR_PRIVILEGE_NOT_HELD: return kDenied;
    case ERROR_TOO_MANY_OPEN_FILES:
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY:
    case ERROR_NO_SYSTEM_RESOURCES:
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return kExhausted;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
    case ERROR_DIR_NOT_EMPTY:
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION: return kInUse;
    default: return kFailed;
  }
}

// Only an absolute path after \\?\ may be long. The system takes that literally, so it is made plain first.
bool platform::convertPath(Bytes path, WideText& converted) {
  // A folder's path must leave room for a file's short name.
  constexpr int kLongestPlainPath = MAX_PATH - 13;
  WideText given, full;
  if (!given.append(path) || !findFullPath(given.data(), full)) return false;
  const wchar_t* const text = full.data();
  const bool isOnNetwork = text[0] == L'\\' && text[1] == L'\\';
  const bool hasPrefix = isOnNetwork && (text[2] == L'?' || text[2] == L'.');
  const bool isShort = given.length() <= kLongestPlainPath && full.length() <= kLongestPlainPath;
  if (isShort || hasPrefix) {
    converted.append(given.data(), given.length());
    return true;
  }
  converted.append(L"\\\\?\\UNC", isOnNetwork ? 7 : 4);
  converted.append(text + isOnNetwork, full.length() - isOnNetwork);
  return true;
}

int openFile(Bytes path, bool writable, bool truncate) {
  const int handle = openPath(path, !writable ? kToRead : truncate ? kToReplace : kToUpdate);
  return handle < 0 ? -1 : handle;
}

int openPath(Bytes path, int mode) {
  constexpr DWORD kAppending = FILE_APPEND_DATA | FILE_READ_ATTRIBUTES | SYNCHRONIZE;
  constexpr DWORD kAccess[] = {GENERIC_READ, GENERIC_READ | GENERIC_WRITE, kAppending, GENERIC_READ | GENERIC_WRITE};
  if (unsigned(mode) >= sizeof kAccess / sizeof *kAccess) return kFailed;
  return withPath(path, [&](wchar_t* name) {
    return mode == 0 ? openAny(name, GENERIC_READ) : openToWrite(name, kAccess[mode], mode == 1);
  });
}

int statusOfHandle(int number, FileStatus& status) {
  status = {};
  const HANDLE handle = handleOf(number);
  const DWORD type = GetFileType(handle);
  if (type != FILE_TYPE_DISK) return type == FILE_TYPE_UNKNOWN ? kFailed : 0;
  BY_HANDLE_FILE_INFORMATION found;
  FILE_BASIC_INFO dates;
  if (!GetFileInformationByHandle(handle, &found)) return lastFailure();
  if (!GetFileInformationByHandleEx(handle, FileBasicInfo, &dates, sizeof dates)) return lastFailure();
  const bool isFolder = found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
  const bool isPlain = !(found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) || !isLink(handle);
  status.size = longlong(found.nFileSizeHigh) << 32 | found.nFileSizeLow;
  status.modifiedNanoseconds = nanosecondsOf(dates.LastWriteTime);
  // FAT keeps no such date.
  status.touchedNanoseconds = nanosecondsOf(dates.ChangeTime.QuadPart ? dates.ChangeTime : dates.LastWriteTime);
  status.inode = longlong(found.nFileIndexHigh) << 32 | found.nFileIndexLow;
  status.isFile = isPlain && !isFolder;
  status.isFolder = isPlain && isFolder;
  return 0;
}

int statusOfPath(Bytes path, bool followsLink, FileStatus& status) {
  status = {};
  return withPath(path, [&](wchar_t* name) {
    const DWORD flags = followsLink ? 0 : FILE_FLAG_OPEN_REPARSE_POINT;
    return withOpened(name, FILE_READ_ATTRIBUTES, flags, [&](int handle) { return statusOfHandle(handle, status); });
  });
}

int readLink(Bytes path, Bytes into) {
  return withPath(path, [&](wchar_t* name) {
    const auto readInto = [&](int link) { return readTarget(handleOf(link), into); };
    return withOpened(name, 0, FILE_FLAG_OPEN_REPARSE_POINT, readInto);
  });
}

int makeFolder(Bytes path) {
  return withPath(path, [](wchar_t* name) { return orFailure(CreateDirectoryW(name, nullptr)); });
}

int removePath(Bytes path) {
  return withPath(path, [](wchar_t* name) {
    return orFailure(isFolderAt(name) ? RemoveDirectoryW(name) : DeleteFileW(name));
  });
}

int renamePath(Bytes from, Bytes to) {
  return withPath(from, [&](wchar_t* old) {
    return withPath(to, [&](wchar_t* name) -> int {
      // Windows would drop the file for the folder.
      if (isFolderAt(old) && isFileAt(name)) return kNotFound;
      const int result = orFailure(MoveFileExW(old, name, MOVEFILE_REPLACE_EXISTING));
      if (result != kDenied && result != kInUse) return result;
      if (!isFolderAt(old) && isFolderAt(name)) return kIsFolder;
      return renameAsPosix(old, name) ? 0 : result;
    });
  });
}

}  // namespace spr
