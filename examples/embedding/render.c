/* An offline renderer: render PATCH OUT.wav SECONDS */

#include "wave.h"

#include <cordage/cordage.h>

#include <stdlib.h>

enum { RATE = 48000, CHANNELS = 2, PIECE = 1000 };

static void check(cordage_status status) {
    if (status != CORDAGE_OK) {
        fprintf(stderr, "render: %s\n", cordage_error());
        exit(1);
    }
}

int main(int count, char** words) {
    const double seconds = count == 4 ? atof(words[3]) : 0;
    if (!(seconds > 0 && seconds <= 3600)) {
        fputs("usage: render PATCH OUT.wav SECONDS\n", stderr);
        return 2;
    }

    cordage_settings settings = CORDAGE_DEFAULT_SETTINGS;
    settings.sample_rate = RATE;
    settings.output_channels = CHANNELS;
    cordage_engine* engine;
    check(cordage_create(&settings, &engine));
    check(cordage_open_file(engine, words[1], NULL, NULL));

    uint32_t left = (uint32_t)(seconds * RATE + 0.5);
    FILE* file = begin_wave(words[2], left);
    while (file != NULL && left > 0) {
        float samples[PIECE * CHANNELS];
        const uint32_t frames = left < PIECE ? left : PIECE;
        check(cordage_process(engine, NULL, samples, frames));
        fwrite(samples, sizeof(float) * CHANNELS, frames, file);
        left -= frames;
    }
    check(cordage_destroy(engine));

    if (file == NULL || !end_wave(file)) {
        perror(words[2]);
        return 1;
    }
    return 0;
}
