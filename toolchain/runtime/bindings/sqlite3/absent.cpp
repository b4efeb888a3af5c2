#define SPR_IS_ABSENT
#include "sqlite3.h"
