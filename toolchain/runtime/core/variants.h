// Variants. Each alternative is a struct with its fields and its spr_tag, and all of them share one room. Only fields
// that can be moved byte by byte lie there (semantics/declarations/variants.ts).
#pragma once

namespace spr {

template <class Fields>
struct Alternative {};

template <class... Alternatives>
constexpr Size largestOf() {
  Size largest = 0;
  const Size sizes[] = {sizeof(Alternatives)...};
  for (const Size size : sizes) largest = size > largest ? size : largest;
  return largest;
}

// In a release build, the root of a variant that no pointer leads to.
struct spr_Uncounted {};
using Uncounted = spr_Uncounted;

// Releasing a field runs destructors, which may find a way to the variant. They see empty fields, and can't disturb
// those that are ending.
template <class Fields>
inline void endFields(unsigned char* room) {
  if constexpr (__is_trivially_copyable(Fields)) return;
  alignas(Fields) unsigned char leaving[sizeof(Fields)];
  __builtin_memcpy(leaving, room, sizeof leaving);
  __builtin_memset(room, 0, sizeof leaving);
  reinterpret_cast<Fields*>(leaving)->~Fields();
}

template <class Root, class... Alternatives>
struct spr_Variant : Root {
  short spr_tag;
  alignas(Alternatives...) unsigned char spr_room[largestOf<Alternatives...>()];

  template <class Fields>
  explicit spr_Variant(Alternative<Fields>) : spr_tag(Fields::spr_tag) {
    ::new (Placement{spr_room}) Fields;
  }

  ~spr_Variant() { (void)((spr_tag == Alternatives::spr_tag && (endFields<Alternatives>(spr_room), true)) || ...); }
};

template <class Root, class... Alternatives>
using Variant = spr_Variant<Root, Alternatives...>;

// For making a result in the place of the caller's empty variant.
template <class Whole>
SPR_INLINE Placement roomOf(Whole& variant) {
  return {&variant};
}

template <class Whole>
inline Placement roomAfterEnd(Whole& variant) {
  variant.Whole::~Whole();
  return {&variant};
}

// The tag has been tested.
template <class Fields, class Whole>
[[gnu::always_inline]] inline Fields& fieldsOf(Whole& variant) {
  unsigned char* const room = variant.spr_room;
  return *reinterpret_cast<Fields*>(room);
}

template <class Whole>
SPR_OPTIMISE inline void swapRooms(Whole& one, Whole& other) {
  unsigned char spare[sizeof one.spr_room];
  __builtin_memcpy(spare, one.spr_room, sizeof spare);
  __builtin_memmove(one.spr_room, other.spr_room, sizeof spare);
  __builtin_memcpy(other.spr_room, spare, sizeof spare);
  const short tag = one.spr_tag;
  one.spr_tag = other.spr_tag;
  other.spr_tag = tag;
}

template <class Fields, class Whole>
[[gnu::always_inline]] inline bool holdsNumbers(Whole& variant) {
  return __is_trivially_copyable(Fields) && variant.spr_tag == Fields::spr_tag;
}

// The target gets the source's content, and the source whatever the target had to end. Numbers need no end, and
// copying just their bytes lets the optimiser keep a temporary in registers.
template <class Root, class... Alternatives>
[[gnu::always_inline]] inline void swapVariants(Variant<Root, Alternatives...>& target,
                                                Variant<Root, Alternatives...>& source) {
  const bool isCopied =
      (holdsNumbers<Alternatives>(target) || ...) &&
      ((holdsNumbers<Alternatives>(source) &&
        (__is_empty(Alternatives) || __builtin_memmove(target.spr_room, source.spr_room, sizeof(Alternatives)))) ||
       ...);
  if (isCopied) target.spr_tag = source.spr_tag;
  else swapRooms(target, source);
}

}  // namespace spr
