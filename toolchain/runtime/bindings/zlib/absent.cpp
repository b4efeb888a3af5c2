#define SPR_IS_ABSENT
#include "zlib.h"
