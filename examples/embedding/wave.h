#pragma once

#include <stdint.h>
#include <stdio.h>

/* Begins a WAV file of stereo floats at 48 kHz, on a little-endian machine. Returns null if it cannot be made. */
static inline FILE* begin_wave(const char* name, uint32_t frames) {
    const uint32_t bytes = frames * 8;
    const uint32_t header[] = {
        0x46464952, 36 + bytes, 0x45564157,                                  /* RIFF, WAVE */
        0x20746d66, 16,         3 | 2 << 16, 48000, 48000 * 8, 8 | 32 << 16, /* fmt: floats, two channels */
        0x61746164, bytes,                                                   /* data */
    };
    FILE* file = fopen(name, "wb");
    if (file != NULL)
        fwrite(header, sizeof header, 1, file);
    return file;
}

/* Returns whether everything was written. */
static inline int end_wave(FILE* file) {
    const int failed = ferror(file);
    return fclose(file) == 0 && !failed;
}
