#include <sys/wait.h>
#include <atomic>
#include <thread>
