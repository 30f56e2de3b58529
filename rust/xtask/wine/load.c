/* Loads a library as Godot does, and looks up its entry symbol. */
#include <stdio.h>
#include <windows.h>

int main(int count, char **arguments) {
    HMODULE library = count == 2 ? LoadLibraryA(arguments[1]) : NULL;
    if (library == NULL || GetProcAddress(library, "gdext_rust_init") == NULL) {
        fprintf(stderr, "Windows error %lu\n", GetLastError());
        return 1;
    }
    return !FreeLibrary(library);
}
