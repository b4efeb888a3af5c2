// Empty: existing projects include <windows.h> on every system.
