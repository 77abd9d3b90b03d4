/* Makes a program into an addon of Node.js, whose OpenSSL it then runs on. Its arguments are Node's after "--". */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(int count, char** words) __attribute__((weak));

/* Weak, since Meson links this file once for each dependency that names libcrypto. */
__attribute__((weak, visibility("default"))) void* napi_register_module_v1(void) {
    static char* words[4096];
    int count = 0;
    int started = 0;
    FILE* line = fopen("/proc/self/cmdline", "r");
    char* word = NULL;
    for (size_t size = 0; line != NULL && count < 4095 && getdelim(&word, &size, '\0', line) > 0; word = NULL) {
        if (started) words[count++] = word;
        started = started || strcmp(word, "--") == 0;
    }
    const int status = main(count, words);
    fflush(NULL);
    _exit(status);
}
