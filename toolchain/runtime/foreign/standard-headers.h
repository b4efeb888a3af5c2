// The system headers that existing inline C++ uses without including them. They are slow, so the build precompiles
// them. Of C's standard headers, those are left out that C++ replaces and whose names would clash with its own:
// complex.h, tgmath.h, threads.h, stdatomic.h and stdnoreturn.h.
#ifndef SPR_STANDARD_HEADERS
#define SPR_STANDARD_HEADERS

#include "platform/foreign-headers.h"

#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <float.h>
#include <inttypes.h>
#include <iso646.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/timeb.h>
#include <sys/types.h>
#include <time.h>
#include <wchar.h>
#include <wctype.h>

#include <complex>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <string>

#endif
