#define SPR_IS_ABSENT
#include "openssl.h"
