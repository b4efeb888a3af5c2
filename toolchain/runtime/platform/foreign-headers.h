// The system's own part of foreign/standard-headers.h.
#ifndef SPR_FOREIGN_HEADERS
#define SPR_FOREIGN_HEADERS

#ifdef _WIN32
// In this order, or <windows.h> would bring the older Winsock.
#include <winsock2.h>
#include <ws2tcpip.h>
#include <windows.h>

#include <direct.h>
#include <io.h>
#include <process.h>

// The original's Windows builds have these.
#include <chrono>
#include <thread>
#else
#include <arpa/inet.h>
#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>
#endif

#include <sys/time.h>
#include <unistd.h>

#if __has_include(<pthread.h>)
#include <pthread.h>
#include <semaphore.h>
#endif
#if __has_include(<uchar.h>)
#include <uchar.h>
#endif

#endif
