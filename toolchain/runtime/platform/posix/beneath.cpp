// Opens a path below a folder as Linux's RESOLVE_BENEATH does. The system is given one name at a time and follows no
// link. This code follows them instead, by putting a link's text in the place of its name.
#include <string.h>
#include <unistd.h>

#include "posix.h"

namespace spr::platform {
namespace {

constexpr int kMostLinks = 40;

class Walk {
 public:
  explicit Walk(int root) : _root(root), _current(root) {}
  Walk(const Walk&) = delete;
  ~Walk() { enter(_root); }

  int open(const char* path) {
    if (*path == '/' || !replace(0, 0, path, strlen(path))) return kNotFound;
    for (;;) {
      _next += strspn(_path + _next, "/");
      if (_path[_next] == 0) return orFailure(openat(_current, ".", kBeneathFlags));
      const Size length = strcspn(_path + _next, "/");
      const int result = isNext(".", length) ? skip(length) : isNext("..", length) ? goUp() : goDown(length);
      if (result != kGoOn) return result;
    }
  }

 private:
  static constexpr int kGoOn = -100;

  bool isNext(const char* name, Size length) const {
    return length == strlen(name) && memcmp(_path + _next, name, length) == 0;
  }

  int skip(Size length) {
    replace(_next, _next + length, "", 0);
    return kGoOn;
  }

  // The system's ".." could lead outside, if a folder is moved meanwhile. So the walk starts anew, without two names.
  int goUp() {
    Size start = _next;
    while (start > 0 && _path[start - 1] == '/') start--;
    if (start == 0) return kNotFound;
    while (start > 0 && _path[start - 1] != '/') start--;
    replace(start, _next + 2, "", 0);
    _next = 0;
    enter(_root);
    return kGoOn;
  }

  int goDown(Size length) {
    char name[kRoom];
    memcpy(name, _path + _next, length);
    name[length] = 0;
    const bool isLast = _path[_next + length] == 0;
    const int opened = orFailure(openat(_current, name, O_NOFOLLOW | (isLast ? kBeneathFlags : kPassingFlags)));
    if (opened < 0) return followLink(name, opened);
    if (isLast) return opened;
    enter(opened);
    _next += length;
    return kGoOn;
  }

  // Returns the failure if the name is no link.
  int followLink(const char* name, int failure) {
    char target[kRoom];
    const ssize_t length = readlinkat(_current, name, target, sizeof target);
    if (length <= 0) return failure;
    if (*target == '/' || ++_links > kMostLinks) return kNotFound;
    return replace(_next, _next + strlen(name), target, length) ? kGoOn : int(kNotFound);
  }

  // Returns whether the result fits.
  bool replace(Size start, Size end, const char* text, Size length) {
    const Size restSize = strlen(_path + end) + 1;
    if (start + length + restSize > kRoom) return false;
    memmove(_path + start + length, _path + end, restSize);
    memcpy(_path + start, text, length);
    return true;
  }

  void enter(int folder) {
    if (_current != _root) close(_current);
    _current = folder;
  }

  // To pass through a folder needs no right to list it, where the system has a flag for that.
#if defined(O_SEARCH)
  static constexpr int kPassingFlags = O_SEARCH | O_DIRECTORY | O_CLOEXEC;
#elif defined(O_PATH)
  static constexpr int kPassingFlags = O_PATH | O_DIRECTORY | O_CLOEXEC;
#else
  static constexpr int kPassingFlags = kBeneathFlags | O_DIRECTORY;
#endif
  static constexpr Size kRoom = 4096;

  const int _root;
  int _current;
  // The names before _next are real folders, and lead from _root to _current.
  char _path[kRoom] = "";
  Size _next = 0;
  int _links = 0;
};

}  // namespace

int openNameByName(int folder, const char* path) { return Walk(folder).open(path); }

}  // namespace spr::platform
