// The C library's transcendental functions, hidden from the optimiser of the program that calls them.
#include "sappeur.h"

#include <math.h>

namespace spr {

double sine(double x) { return sin(x); }
double cosine(double x) { return cos(x); }
double tangent(double x) { return tan(x); }
double arcSine(double x) { return asin(x); }
double arcCosine(double x) { return acos(x); }
double arcTangent(double x) { return atan(x); }
double exponential(double x) { return exp(x); }
double logarithm(double x) { return log(x); }
double power(double base, double exponent) { return pow(base, exponent); }

}  // namespace spr
