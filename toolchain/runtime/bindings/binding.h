// A binding is a folder with the calls of one outside library, each made safe for any argument. Its header includes
// no header of that library, and is included by the units that name its namespace.
//
// Where an optional library is missing, absent.cpp is compiled in place of the folder's other sources. It includes the
// same header with SPR_IS_ABSENT, which gives each declaration a body. The bundled classes ask isPresent first.
#pragma once

#include "../sappeur.h"

#ifdef SPR_IS_ABSENT
#define SPR_BINDING_PRESENCE \
  bool isPresent() { return false; }
#define SPR_BOUND \
  { trapFatally(nullptr, "this program was built without a library that it uses"); }
#else
#define SPR_BINDING_PRESENCE bool isPresent()
#define SPR_BOUND
#endif
