#define SPR_IS_ABSENT
#include "png.h"
