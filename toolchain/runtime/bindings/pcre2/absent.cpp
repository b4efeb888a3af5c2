#define SPR_IS_ABSENT
#include "pcre2.h"
