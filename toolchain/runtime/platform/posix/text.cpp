#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "posix.h"

namespace spr {
namespace {

// While one lives, its thread is in the "C" locale.
class ClassicLocale {
 public:
  // The C library has this locale ready. Keeping it in a static would make every program load the C++ library, for
  // the guard.
  ClassicLocale() : _classic(newlocale(LC_ALL_MASK, "C", nullptr)), _previous(uselocale(_classic)) {}
  ClassicLocale(const ClassicLocale&) = delete;
  ClassicLocale& operator=(const ClassicLocale&) = delete;
  ~ClassicLocale() {
    uselocale(_previous);
    if (_classic) freelocale(_classic);
  }

 private:
  locale_t _classic;
  locale_t _previous;
};

}  // namespace

double platform::parseInClassicLocale(char* text) {
  const ClassicLocale locale;
  return strtod(text, nullptr);
}

int platform::formatInClassicLocale(Bytes out, const char* format, int precision, double number) {
  const ClassicLocale locale;
  return snprintf(out.data, out.size, format, precision, number);
}

int findText(Bytes text, Bytes wanted) {
  // Darwin's memmem does not find the empty text.
  if (wanted.size == 0) return 0;
  const void* found = memmem(text.data, text.size, wanted.data, wanted.size);
  return found ? int(static_cast<const char*>(found) - text.data) : -1;
}

}  // namespace spr
