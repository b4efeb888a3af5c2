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
double hyperbolicSine(double) noexcept SPR_C_NAME(sinh);
double hyperbolicCosine(double) noexcept SPR_C_NAME(cosh);
double hyperbolicTangent(double) noexcept SPR_C_NAME(tanh);
double areaSine(double) noexcept SPR_C_NAME(asinh);
double areaCosine(double) noexcept SPR_C_NAME(acosh);
double areaTangent(double) noexcept SPR_C_NAME(atanh);
double binaryExponential(double) noexcept SPR_C_NAME(exp2);
double exponentialMinusOne(double) noexcept SPR_C_NAME(expm1);
double binaryLogarithm(double) noexcept SPR_C_NAME(log2);
double decimalLogarithm(double) noexcept SPR_C_NAME(log10);
double logarithmOfOnePlus(double) noexcept SPR_C_NAME(log1p);
double cubeRoot(double) noexcept SPR_C_NAME(cbrt);
double hypotenuse(double, double) noexcept SPR_C_NAME(hypot);
double errorFunction(double) noexcept SPR_C_NAME(erf);
double complementaryErrorFunction(double) noexcept SPR_C_NAME(erfc);
double gammaFunction(double) noexcept SPR_C_NAME(tgamma);
double floatRemainder(double, double) noexcept SPR_C_NAME(fmod);
double nextAfter(double, double) noexcept SPR_C_NAME(nextafter);
double multiplyAdd(double, double, double) noexcept SPR_C_NAME(fma);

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
SPR_CONSTANT_FUNCTION hyperbolicSine(double x) { return libm::opaque(libm::hyperbolicSine)(x); }
SPR_CONSTANT_FUNCTION hyperbolicCosine(double x) { return libm::opaque(libm::hyperbolicCosine)(x); }
SPR_CONSTANT_FUNCTION hyperbolicTangent(double x) { return libm::opaque(libm::hyperbolicTangent)(x); }
SPR_CONSTANT_FUNCTION areaSine(double x) { return libm::opaque(libm::areaSine)(x); }
SPR_CONSTANT_FUNCTION areaCosine(double x) { return libm::opaque(libm::areaCosine)(x); }
SPR_CONSTANT_FUNCTION areaTangent(double x) { return libm::opaque(libm::areaTangent)(x); }
SPR_CONSTANT_FUNCTION binaryExponential(double x) { return libm::opaque(libm::binaryExponential)(x); }
SPR_CONSTANT_FUNCTION exponentialMinusOne(double x) { return libm::opaque(libm::exponentialMinusOne)(x); }
SPR_CONSTANT_FUNCTION binaryLogarithm(double x) { return libm::opaque(libm::binaryLogarithm)(x); }
SPR_CONSTANT_FUNCTION decimalLogarithm(double x) { return libm::opaque(libm::decimalLogarithm)(x); }
SPR_CONSTANT_FUNCTION logarithmOfOnePlus(double x) { return libm::opaque(libm::logarithmOfOnePlus)(x); }
SPR_CONSTANT_FUNCTION cubeRoot(double x) { return libm::opaque(libm::cubeRoot)(x); }
SPR_CONSTANT_FUNCTION hypotenuse(double x, double y) { return libm::opaque(libm::hypotenuse)(x, y); }
SPR_CONSTANT_FUNCTION errorFunction(double x) { return libm::opaque(libm::errorFunction)(x); }
SPR_CONSTANT_FUNCTION complementaryErrorFunction(double x) { return libm::opaque(libm::complementaryErrorFunction)(x); }
SPR_CONSTANT_FUNCTION gammaFunction(double x) { return libm::opaque(libm::gammaFunction)(x); }
SPR_CONSTANT_FUNCTION floatRemainder(double x, double y) { return libm::opaque(libm::floatRemainder)(x, y); }
SPR_CONSTANT_FUNCTION nextAfter(double x, double y) { return libm::opaque(libm::nextAfter)(x, y); }
SPR_CONSTANT_FUNCTION multiplyAdd(double x, double y, double z) { return libm::opaque(libm::multiplyAdd)(x, y, z); }

}  // namespace spr
