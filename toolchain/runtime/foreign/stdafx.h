// Existing C++ files start by including this name.
#pragma once

#include "foreign.h"
