#define SPR_IS_ABSENT
#include "sdl2.h"
