// Existing projects include <windows.h> on every system. Elsewhere than on Windows it is empty.
#ifdef _WIN32
#pragma GCC system_header
#include_next <windows.h>
#endif
