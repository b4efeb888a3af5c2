// Replacing files, and removing trees.
#include "win32.h"

namespace spr::files {
namespace {

using platform::kShareAll;
using platform::lastFailure;
using platform::WideText;

// The file's list of rights, which the caller frees, or null.
void* rightsOf(const wchar_t* path) {
  DWORD size = 0;
  GetFileSecurityW(path, DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  void* const rights = size > 0 ? allocate(size, nullptr) : nullptr;
  if (rights && GetFileSecurityW(path, DACL_SECURITY_INFORMATION, rights, size, &size)) return rights;
  free(rights);
  return nullptr;
}

DWORD attributesOf(Bytes path, WideText& converted) {
  if (platform::convertPath(path, converted)) return GetFileAttributesW(converted.data());
  SetLastError(ERROR_INVALID_NAME);
  return INVALID_FILE_ATTRIBUTES;
}

}  // namespace

// A copy inherits its rights from its folder, as is usual here.
int createLike(Bytes path, Bytes model, bool takesOwner) {
  constexpr DWORD kKept = FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_ENCRYPTED;
  WideText name, modelName;
  if (!platform::convertPath(path, name)) return kNotFound;
  const DWORD attributes = attributesOf(model, modelName);
  const bool hasModel = takesOwner && attributes != INVALID_FILE_ATTRIBUTES;
  SECURITY_ATTRIBUTES security = {sizeof security, hasModel ? rightsOf(modelName.data()) : nullptr, false};
  const int handle = platform::orFailure(
      CreateFileW(name.data(), GENERIC_WRITE, kShareAll, &security, CREATE_NEW, hasModel ? attributes & kKept : 0, nullptr));
  free(security.lpSecurityDescriptor);
  return handle;
}

int checkWritable(Bytes path) {
  WideText name;
  const DWORD attributes = attributesOf(path, name);
  if (attributes == INVALID_FILE_ATTRIBUTES) return lastFailure();
  return attributes & FILE_ATTRIBUTE_READONLY ? int(kDenied) : 0;
}

int flushToDisk(int handle) { return FlushFileBuffers(platform::handleOf(handle)) ? 0 : int(lastFailure()); }

// Each user has a temporary folder of their own, whose rights a new one inherits.
int makePrivateFolder(Bytes path) { return makeFolder(path); }

int openFolderIn(int, Bytes, Bytes path) {
  FileStatus status;
  const int result = statusOfPath(path, false, status);
  return result < 0 ? result : status.isFolder ? openPath(path, kToRead) : int(kNotFound);
}

// On POSIX a read-only file can be removed too.
int removeIn(int, Bytes, Bytes path, bool) {
  const int result = removePath(path);
  WideText name;
  const DWORD attributes = result == kDenied ? attributesOf(path, name) : INVALID_FILE_ATTRIBUTES;
  if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_READONLY)) return result;
  SetFileAttributesW(name.data(), FILE_ATTRIBUTE_NORMAL);
  return removePath(path);
}

int copyAbsolutePath(Bytes path, Bytes into) {
  WideText given, full;
  if (!given.append(path)) return kNotFound;
  const wchar_t* const name = path.size > 0 ? given.data() : L".";
  if (!full.fill([&](wchar_t* text, DWORD room) { return GetFullPathNameW(name, room, text, nullptr); })) return lastFailure();
  return platform::copyAsUtf8(full.data(), full.length(), into);
}

int copyTemporaryFolder(Bytes into) {
  WideText folder;
  folder.fill([](wchar_t* text, DWORD room) { return GetTempPathW(room, text); });
  return platform::copyAsUtf8(folder.data(), folder.length(), into);
}

}  // namespace spr::files
