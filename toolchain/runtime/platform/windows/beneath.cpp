// Opens a path below a folder. Windows has many ways to spell a file's name, and some lead elsewhere: "..\secret",
// "C:secret", "NUL", "page.html::$DATA", "page.html." or "PAGE~1.HTM". So only plain names are taken, they follow the
// folder's \\?\ path, after which the system interprets none, and the file that was opened must prove to lie inside.
#include "win32.h"

namespace spr {
namespace {

using platform::WideText;

bool isPlainName(Bytes name) {
  for (int i = 0; i < name.size; i++) {
    if (uint8_t(name.data[i]) < ' ' || __builtin_strchr("\\:*?\"<>|", name.data[i])) return false;
  }
  return name.data[name.size - 1] != '.' && name.data[name.size - 1] != ' ';
}

bool isDots(Bytes name, int count) { return name.size == count && __builtin_memcmp(name.data, "..", count) == 0; }

// From the end, so that a path with many names takes no quadratic time.
int lastBackslashIn(WideText& path) {
  int place = path.length() - 1;
  while (place > 0 && path.data()[place] != L'\\') place--;
  return place;
}

// As "name/", "name/." and "name/.." do.
bool asksForFolder(Bytes path) {
  int start = path.size;
  while (start > 0 && path.data[start - 1] != '/') start--;
  const Bytes last = {path.data + start, path.size - start};
  return last.size == 0 || isDots(last, 1) || isDots(last, 2);
}

// Whether the last name of the path is only an alias. The system makes those with a tilde.
bool endsInShortName(WideText& path) {
  const wchar_t* const name = path.data() + lastBackslashIn(path) + 1;
  if (!wcschr(name, L'~')) return false;
  WIN32_FIND_DATAW found;
  const HANDLE search = FindFirstFileW(path.data(), &found);
  if (search == INVALID_HANDLE_VALUE) return true;
  FindClose(search);
  return CompareStringOrdinal(name, -1, found.cFileName, -1, true) != CSTR_EQUAL;
}

// As everywhere on Windows, ".." takes back the name before it.
bool appendNames(Bytes path, WideText& whole) {
  const int rootLength = whole.length();
  for (int start = 0; start < path.size;) {
    Bytes name = {path.data + start, path.size - start};
    name.size = name.find('/');
    start += name.size + 1;
    if (isDots(name, 2)) {
      if (whole.length() == rootLength) return false;
      whole.truncate(lastBackslashIn(whole));
    } else if (name.size > 0 && !isDots(name, 1)) {
      whole.append(L"\\", 1);
      if (!isPlainName(name) || !whole.append(name) || endsInShortName(whole)) return false;
    }
  }
  return true;
}

// A link or a junction may have led out.
bool liesWithin(HANDLE file, const wchar_t* root, int rootLength) {
  WideText found;
  if (GetFileType(file) != FILE_TYPE_DISK || !platform::findFinalPath(file, found)) return false;
  if (found.length() < rootLength || wmemcmp(found.data(), root, rootLength) != 0) return false;
  return found.length() == rootLength || found.data()[rootLength] == L'\\';
}

}  // namespace

int openBeneath(int folder, Bytes path) {
  WideText whole;
  if (!platform::findFinalPath(platform::handleOf(folder), whole)) return kFailed;
  // Only a drive's own path ends in a backslash.
  if (whole.data()[whole.length() - 1] == L'\\') whole.truncate(whole.length() - 1);
  const int rootLength = whole.length();
  if (path.size > 0 && path.data[0] == '/') return kNotFound;
  if (!appendNames(path, whole)) return kNotFound;
  if (whole.length() == rootLength || asksForFolder(path)) whole.append(L"\\", 1);
  // If a link leads to a named pipe, its owner does not get this program's rights.
  constexpr DWORD kFlags = FILE_FLAG_BACKUP_SEMANTICS | SECURITY_SQOS_PRESENT | SECURITY_ANONYMOUS;
  const HANDLE file =
      CreateFileW(whole.data(), GENERIC_READ, platform::kShareAll, nullptr, OPEN_EXISTING, kFlags, nullptr);
  if (file == INVALID_HANDLE_VALUE || liesWithin(file, whole.data(), rootLength)) return platform::orFailure(file);
  CloseHandle(file);
  return kNotFound;
}

}  // namespace spr
