// A g++.exe for Wine, which can start a Linux program but not wait for it. So this one leaves its call in the folder
// "calls" beside it, and stand-in.ts runs the cross compiler and leaves the answer there.
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <wchar.h>
#include <windows.h>

static wchar_t stem[MAX_PATH];

struct CallFile {
    wchar_t path[MAX_PATH + 16];
    explicit CallFile(const wchar_t* ending) { wcscat(wcscpy(path, stem), ending); }
};

static void copy(FILE* from, FILE* to) {
    for (int byte; (byte = getc(from)) != EOF;) putc(byte, to);
}

static void writeWord(const wchar_t* word, FILE* to) { fwrite(word, sizeof(wchar_t), wcslen(word) + 1, to); }

static void saveInput() {
    FILE* input = _wfopen(CallFile(L".in").path, L"wb");
    copy(stdin, input);
    fclose(input);
}

static void show(const wchar_t* ending, FILE* stream) {
    FILE* printed = _wfopen(CallFile(ending).path, L"rb");
    copy(printed, stream);
    fclose(printed);
}

int wmain(int count, wchar_t** words) {
    for (int stream = 0; stream < 3; stream++) _setmode(stream, _O_BINARY);
    GetModuleFileNameW(nullptr, stem, MAX_PATH);
    swprintf(wcsrchr(stem, L'\\'), 40, L"\\calls\\%lu-%lu", GetCurrentProcessId(), GetTickCount());

    wchar_t workingFolder[MAX_PATH];
    GetCurrentDirectoryW(MAX_PATH, workingFolder);
    FILE* call = _wfopen(CallFile(L".draft").path, L"wb");
    writeWord(workingFolder, call);
    for (int at = 1; at < count; at++) {
        writeWord(words[at], call);
        if (wcscmp(words[at], L"-") == 0 && wcscmp(words[at - 1], L"-MF") != 0) saveInput();
    }
    fclose(call);
    MoveFileW(CallFile(L".draft").path, CallFile(L".call").path);

    const auto exists = [](const wchar_t* ending) { return _waccess(CallFile(ending).path, 0) == 0; };
    while (!exists(L".passed") && !exists(L".failed")) Sleep(10);
    show(L".out", stdout);
    show(L".err", stderr);
    return exists(L".passed") ? 0 : 1;
}
