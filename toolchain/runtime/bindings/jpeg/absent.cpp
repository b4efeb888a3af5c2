#define SPR_IS_ABSENT
#include "jpeg.h"
