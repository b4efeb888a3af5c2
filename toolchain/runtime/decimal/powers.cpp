// The compiler works the table out. A power of ten has the same leading bits as that power of five.
#include "powers.h"

namespace spr::decimal {
namespace {

// A whole number in digits of 32 bits, the lowest first. It must never have fewer than five.
struct LongNumber {
  uint32_t digits[32];
  int top;

  constexpr void multiplyByFive() {
    uint64_t carry = 0;
    for (int i = 0; i <= top; i++, carry >>= 32) digits[i] = uint32_t(carry += digits[i] * uint64_t(5));
    if (carry != 0) digits[++top] = uint32_t(carry);
  }

  constexpr void divideByFive() {
    uint64_t rest = 0;
    for (int i = top; i >= 0; i--, rest %= 5) digits[i] = uint32_t((rest = rest << 32 | digits[i]) / 5);
    if (digits[top] == 0) top--;
  }

  constexpr uint64_t shiftedDigit(int position, int shift) const {
    return (uint64_t(digits[position]) << 32 | digits[position - 1]) << shift >> 32;
  }

  constexpr WideProduct leadingBits() const {
    const int shift = __builtin_clz(digits[top]);
    return {shiftedDigit(top, shift) << 32 | shiftedDigit(top - 1, shift),
            shiftedDigit(top - 2, shift) << 32 | shiftedDigit(top - 3, shift)};
  }
};

constexpr PowerTable makeTable() {
  PowerTable table{};
  LongNumber rising{{}, 4};
  LongNumber falling{{}, 31};
  rising.digits[rising.top] = falling.digits[falling.top] = 1;
  for (int power = 0; power <= kLargestPower; power++) {
    table.powers[kLargestPower + power] = rising.leadingBits();
    table.powers[kLargestPower - power] = falling.leadingBits();
    rising.multiplyByFive();
    falling.divideByFive();
  }
  return table;
}

}  // namespace

constexpr PowerTable kPowerTable = makeTable();

}  // namespace spr::decimal
