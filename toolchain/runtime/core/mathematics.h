// The C library's mathematical functions. An optimiser that recognises a call folds or rewrites it, pow(x, 0.5) into
// sqrt(x) for instance, and the result then rounds differently. So each is called through a pointer that it can't follow.
#pragma once

// Some systems put an underscore before the names of C.
#define SPR_C_NAME(name) asm(SPR_QUOTE(__USER_LABEL_PREFIX__) #name)

namespace spr {
namespace libm {

double sine(double) noexcept SPR_C_NAME(sin);
double cosine(double) noexcept SPR_C_NAME(cos);
double tangent(double) noexcept SPR_C_NAME(tan);
double arcSine(double) noexcept SPR_C_NAME(asin);
double arcCosine(double) noexcept SPR_C_NAME(acos);
double arcTangent(double) noexcept SPR_C_NAME(atan);
double exponential(double) noexcept SPR_C_NAME(exp);
double logarithm(double) noexcept SPR_C_NAME(log);
double arcTangent2(double, double) noexcept SPR_C_NAME(atan2);
double power(double, double) noexcept SPR_C_NAME(pow);

template <class Function>
inline Function* opaque(Function* function) {
  asm("" : "+r"(function));
  return function;
}

}  // namespace libm

// As constant functions they can still be moved out of loops, and equal calls can share a result.
#define SPR_CONSTANT_FUNCTION [[gnu::const, gnu::noinline]] inline double

SPR_CONSTANT_FUNCTION sine(double x) { return libm::opaque(libm::sine)(x); }
SPR_CONSTANT_FUNCTION cosine(double x) { return libm::opaque(libm::cosine)(x); }
SPR_CONSTANT_FUNCTION tangent(double x) { return libm::opaque(libm::tangent)(x); }
SPR_CONSTANT_FUNCTION arcSine(double x) { return libm::opaque(libm::arcSine)(x); }
SPR_CONSTANT_FUNCTION arcCosine(double x) { return libm::opaque(libm::arcCosine)(x); }
SPR_CONSTANT_FUNCTION arcTangent(double x) { return libm::opaque(libm::arcTangent)(x); }
SPR_CONSTANT_FUNCTION exponential(double x) { return libm::opaque(libm::exponential)(x); }
SPR_CONSTANT_FUNCTION logarithm(double x) { return libm::opaque(libm::logarithm)(x); }
SPR_CONSTANT_FUNCTION arcTangent2(double y, double x) { return libm::opaque(libm::arcTangent2)(y, x); }
SPR_CONSTANT_FUNCTION power(double base, double exponent) { return libm::opaque(libm::power)(base, exponent); }

}  // namespace spr
