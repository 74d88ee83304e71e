// A game's loop: a car drives past the player, who picks up a coin every second. Usage: game game.json OUT.wav

#include "wave.h"

#include <cordage/cordage.hpp>

#include <array>

namespace {

constexpr int framesPerSecond = 60;
constexpr int gameFrames = 6 * framesPerSecond;
constexpr int samplesPerFrame = 48000 / framesPerSecond;

/// This only posts, which any thread may do.
void updateWorld(cordage::embed::Engine& engine, int frame) {
    const double metresRight = -30 + 60.0 * frame / gameFrames;
    const double glideMilliseconds = frame == 0 ? 0 : 1000.0 / framesPerSecond;
    engine.post("car", "source", metresRight, 3, 0, glideMilliseconds);
    if (frame % framesPerSecond == framesPerSecond / 2) {
        constexpr std::array pitches{72, 76, 79, 84};
        engine.post("coin", pitches[static_cast<std::size_t>(frame / framesPerSecond) % pitches.size()], 100);
    }
}

/// A real game does this in its audio callback, and gives the engine the flag CORDAGE_REAL_TIME.
void mixSound(cordage::embed::Engine& engine, FILE* file) {
    std::array<float, 2 * samplesPerFrame> samples{};
    engine.process({}, samples);
    std::fwrite(samples.data(), sizeof samples, 1, file);
}

} // namespace

int main(int count, char** words) try {
    if (count != 3)
        throw std::runtime_error("usage: game game.json OUT.wav");
    cordage::embed::Engine engine;
    engine.subscribe("loudness", [](std::string_view /*selector*/, cordage::embed::Atoms decibels) {
        std::printf("the car is at %.0f dB\n", decibels[0].number);
    });
    engine.openFile(words[1]);

    FILE* file = begin_wave(words[2], gameFrames * samplesPerFrame);
    for (int frame = 0; file != nullptr && frame < gameFrames; ++frame) {
        updateWorld(engine, frame);
        mixSound(engine, file);
    }
    if (file == nullptr || !end_wave(file))
        throw std::runtime_error(std::string("cannot write ") + words[2]);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "game: %s\n", error.what());
    return 1;
}
