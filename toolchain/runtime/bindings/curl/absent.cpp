#define SPR_IS_ABSENT
#include "curl.h"
