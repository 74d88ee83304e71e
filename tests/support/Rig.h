#pragma once

#include "core/engine/Engine.h"

#include <string>
#include <vector>

namespace cordage::test {

using Lines = std::vector<std::string>;
using Samples = std::vector<float>;

/// An engine with one patch, which a test builds, plays and listens to.
class Rig : public Host {
public:
    /// The patch counts as a file in `folder`. DSP is on.
    explicit Rig(EngineSettings settings = {}, const std::string& folder = ".");
    ~Rig() override;

    /// Adds an object box, or a message box, and returns its number. Neither gets a loadbang.
    int add(std::string_view text);
    int addMessage(std::string_view text);
    /// Adds an object box and watches every one of its outlets.
    int watch(std::string_view text);
    void connect(int from, int outlet, int to, int inlet = 0);
    /// Adds the boxes, each feeding the next one's left inlet. Returns the first one's number.
    int chain(std::initializer_list<std::string_view> texts);
    /// Has these samples, and then silence, arrive at a signal inlet.
    void feed(int box, int inlet, Samples samples);

    /// Sends text, read as a message box would read it. Returns heard().
    std::string send(int box, int inlet, std::string_view message);
    std::string sendTo(std::string_view name, std::string_view message);
    /// Runs whole ticks until at least this much logical time has passed. Returns heard().
    std::string wait(double milliseconds);
    /// Runs whole ticks and returns the first `frames` samples of a dac~ channel, counted from 0.
    Samples render(std::size_t frames, int channel = 0);
    /// The same for one channel of a signal outlet.
    Samples record(int box, int outlet, std::size_t frames, int channel = 0);

    /// What watched control outlets have sent, and [print] has printed, since the last call: `1: 5; 0: symbol a`.
    std::string heard();
    /// The errors since the last call.
    Lines errors();

    Engine& engine() { return *engine_; }
    Canvas& canvas() { return *canvas_; }
    Object& object(int box);

    void print(std::string_view line) override;
    void report(const Problem& problem) override;

private:
    int addBox(std::string_view type, std::string_view text);

    Lines heard_;
    Lines errors_;
    int feeds_ = 0;
    std::unique_ptr<Engine> engine_;
    Canvas* canvas_;
};

} // namespace cordage::test
