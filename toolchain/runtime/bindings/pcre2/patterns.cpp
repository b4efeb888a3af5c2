#include "pcre2.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>

#include "budget.h"

namespace spr::binding::pcre2 {
namespace {

constexpr int kLongestPattern = 1 << 16;
constexpr int kMostBacktrackingBytes = 256 << 20;
constexpr int kMostPositions = 1 << 28;
// A larger list of positions is freed before the next search.
constexpr int kKeptPositions = 1024;

struct Pattern {
  pcre2_code* code;
  pcre2_match_context* context;
  int length;
  int groupCount;
  bool isUtf8;
  int* positions;
  int positionCount;
  int positionRoom;
};

template <class Made>
Made* required(Made* made) {
  if (!made) trapFatally(nullptr, "out of memory");
  return made;
}

Pattern* patternOf(longlong number) { return reinterpret_cast<Pattern*>(number); }

PCRE2_SPTR unitsOf(Bytes bytes) { return reinterpret_cast<PCRE2_SPTR>(bytes.size > 0 ? bytes.data : ""); }

uint32_t flagsFor(int options) {
  // \C could end a match inside a character, after which PCRE2's behaviour is undefined.
  uint32_t flags = PCRE2_AUTO_CALLOUT | PCRE2_NEVER_BACKSLASH_C | PCRE2_DOLLAR_ENDONLY | PCRE2_ALT_CIRCUMFLEX;
  if (options & kIgnoreCase) flags |= PCRE2_CASELESS;
  if (options & kMultiline) flags |= PCRE2_MULTILINE;
  if (options & kDotAll) flags |= PCRE2_DOTALL;
  if (options & kExtended) flags |= PCRE2_EXTENDED;
  if (options & kUnicodeClasses) flags |= PCRE2_UCP;
  return flags | (options & kBytes ? PCRE2_NEVER_UTF : PCRE2_UTF);
}

pcre2_code* compileCode(Bytes text, uint32_t flags, Bytes message, int& position) {
  pcre2_compile_context* const settings = required(pcre2_compile_context_create(nullptr));
  // The default is chosen when PCRE2 is built.
  pcre2_set_newline(settings, PCRE2_NEWLINE_LF);
  pcre2_set_max_pattern_length(settings, kLongestPattern);
  int status;
  PCRE2_SIZE offset = 0;
  pcre2_code* const code = pcre2_compile(unitsOf(text), text.size, flags, &status, &offset, settings);
  pcre2_compile_context_free(settings);
  if (!code) pcre2_get_error_message(status, reinterpret_cast<PCRE2_UCHAR*>(message.data), message.size);
  position = int(offset);
  return code;
}

// False where the processor, the system or the pattern allows none. pcre2_match then interprets the pattern.
bool compileMachineCode(pcre2_code* code) {
  size_t size = 0;
  return pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) == 0 && pcre2_pattern_info(code, PCRE2_INFO_JITSIZE, &size) == 0 && size > 0;
}

Failure failureOf(int status) {
  if (status <= PCRE2_ERROR_UTF8_ERR1 && status >= PCRE2_ERROR_UTF8_ERR21) return kInvalidText;
  switch (status) {
    case PCRE2_ERROR_CALLOUT:
    case PCRE2_ERROR_MATCHLIMIT:
    case PCRE2_ERROR_RECURSELOOP:
      return kRunaway;
    case PCRE2_ERROR_DEPTHLIMIT:
    case PCRE2_ERROR_HEAPLIMIT:
    case PCRE2_ERROR_JIT_STACKLIMIT:
    case PCRE2_ERROR_NOMEMORY:
      return kTooLarge;
    case PCRE2_ERROR_BADOFFSET:
    case PCRE2_ERROR_BADUTFOFFSET:
      return kBadStart;
    default:
      return kOtherFailure;
  }
}

// The empty pattern matches any text that passes PCRE2's check.
bool isWellFormed(Bytes text) {
  int status;
  PCRE2_SIZE offset;
  pcre2_code* const empty = required(pcre2_compile(unitsOf({}), 0, PCRE2_UTF, &status, &offset, nullptr));
  pcre2_match_data* const data = required(pcre2_match_data_create(1, nullptr));
  status = pcre2_match(empty, unitsOf(text), text.size, 0, 0, data, nullptr);
  pcre2_match_data_free(data);
  pcre2_code_free(empty);
  return status >= 0;
}

// All the matches of one call of `search`. The text can't change meanwhile, so its UTF-8 needs only one check.
class Search {
 public:
  Search(Pattern& pattern, Bytes text, bool withGroups)
      : _pattern(pattern),
        _text(text),
        _pairCount(withGroups ? pattern.groupCount + 1 : 1),
        _data(required(pcre2_match_data_create_from_pattern(pattern.code, nullptr))),
        _budget(pattern.length) {
    pcre2_set_callout(pattern.context, beforeItem, &_budget);
  }

  ~Search() {
    pcre2_jit_stack_assign(_pattern.context, nullptr, nullptr);
    pcre2_jit_stack_free(_stack);
    pcre2_match_data_free(_data);
  }

  int run(int start, int extent) {
    uint32_t flags = extent == kWhole ? PCRE2_ANCHORED | PCRE2_ENDANCHORED : 0;
    for (Size from = extent == kFirst ? start : 0;;) {
      const int status = matchFrom(from, flags);
      if (status == PCRE2_ERROR_NOMATCH) break;
      if (status < 0) return failureOf(status);
      const PCRE2_SIZE* const found = pcre2_get_ovector_pointer(_data);
      // Before version 10.38, \K in an assertion could move a match's start anywhere.
      if (found[0] < from || found[0] > found[1]) return kOtherFailure;
      if (!note(found, status)) return kTooLarge;
      from = found[0] == found[1] ? afterCharacter(found[1]) : found[1];
      if (extent != kEvery || from > Size(_text.size)) break;
      flags = PCRE2_NO_UTF_CHECK;
    }
    return _pattern.positionCount;
  }

 private:
  static int beforeItem(pcre2_callout_block* state, void* budget) {
    return static_cast<Budget*>(budget)->charge(state->start_match, state->current_position) ? 0 : PCRE2_ERROR_CALLOUT;
  }

  // Compiled code starts with 32 KiB of the thread's stack, and gets a stack of its own only if that is too little.
  int matchFrom(Size from, uint32_t flags) {
    const int status = pcre2_match(_pattern.code, unitsOf(_text), _text.size, from, flags, _data, _pattern.context);
    if (status != PCRE2_ERROR_JIT_STACKLIMIT || _stack) return status;
    _stack = pcre2_jit_stack_create(1 << 20, kMostBacktrackingBytes, nullptr);
    if (!_stack) return status;
    pcre2_jit_stack_assign(_pattern.context, nullptr, _stack);
    return matchFrom(from, flags);
  }

  Size afterCharacter(Size position) const {
    do position++;
    while (_pattern.isUtf8 && position < Size(_text.size) && (_text.data[position] & 0xC0) == 0x80);
    return position;
  }

  bool note(const PCRE2_SIZE* found, int setPairs) {
    Pattern& list = _pattern;
    const int needed = list.positionCount + 2 * _pairCount;
    if (needed > kMostPositions) return false;
    if (needed > list.positionRoom) {
      list.positionRoom = needed + needed / 2;
      list.positions = static_cast<int*>(required(realloc(list.positions, list.positionRoom * sizeof(int))));
    }
    for (int pair = 0; pair < _pairCount; pair++, found += 2) {
      const bool isSet = pair < setPairs && found[0] <= found[1] && found[1] != PCRE2_UNSET;
      list.positions[list.positionCount++] = isSet ? int(found[0]) : -1;
      list.positions[list.positionCount++] = isSet ? int(found[1]) : -1;
    }
    return true;
  }

  Pattern& _pattern;
  const Bytes _text;
  const int _pairCount;
  pcre2_match_data* const _data;
  pcre2_jit_stack* _stack = nullptr;
  Budget _budget;
};

}  // namespace

bool isPresent() { return true; }

longlong compile(Bytes text, int options, Bytes message, int& position) {
  pcre2_code* code = compileCode(text, flagsFor(options), message, position);
  if (code && !compileMachineCode(code)) {
    // To find a first letter in either case, the interpreter may scan the rest of the text for each match.
    pcre2_code_free(code);
    code = compileCode(text, flagsFor(options) | PCRE2_NO_START_OPTIMIZE, message, position);
  }
  if (!code) return 0;

  pcre2_match_context* const context = required(pcre2_match_context_create(nullptr));
  pcre2_set_match_limit(context, UINT32_MAX);
  pcre2_set_heap_limit(context, kMostBacktrackingBytes / 1024);
  uint32_t groups = 0;
  pcre2_pattern_info(code, PCRE2_INFO_CAPTURECOUNT, &groups);
  auto* const pattern = static_cast<Pattern*>(allocateZeroed(sizeof(Pattern), nullptr));
  *pattern = {code, context, text.size, int(groups), !(options & kBytes), nullptr, 0, 0};
  return longlong(reinterpret_cast<Size>(pattern));
}

int groupCount(longlong number) { return number == 0 ? 0 : patternOf(number)->groupCount; }

int groupNumber(longlong number, Bytes name) {
  char terminated[256] = {};
  if (number == 0 || name.size >= int(sizeof terminated) || name.find(0) < name.size) return -1;
  moveBytes(terminated, name.data, name.size);
  const int group = pcre2_substring_number_from_name(patternOf(number)->code, reinterpret_cast<PCRE2_SPTR>(terminated));
  return group < 0 ? -1 : group;
}

int search(longlong number, Bytes text, int start, int extent, bool withGroups) {
  Pattern* const pattern = patternOf(number);
  if (!pattern) return kOtherFailure;
  pattern->positionCount = 0;
  if (pattern->positionRoom > kKeptPositions) {
    free(pattern->positions);
    pattern->positions = nullptr;
    pattern->positionRoom = 0;
  }
  // Before a start, PCRE2 checks only as far as the longest lookbehind reaches. Nested ones read further, unchecked.
  if (start > 0 && pattern->isUtf8 && !isWellFormed(text)) return kInvalidText;
  return start < 0 ? kBadStart : Search(*pattern, text, withGroups).run(start, extent);
}

int notedPosition(longlong number, int index) {
  const Pattern* const pattern = patternOf(number);
  return pattern && index >= 0 && index < pattern->positionCount ? pattern->positions[index] : -1;
}

void close(longlong number) {
  Pattern* const pattern = patternOf(number);
  if (!pattern) return;
  pcre2_code_free(pattern->code);
  pcre2_match_context_free(pattern->context);
  free(pattern->positions);
  free(pattern);
}

}  // namespace spr::binding::pcre2
