#pragma once

#include "core/engine/Engine.h"
#include "tests/support/SignalRecipes.h"

#include <filesystem>

namespace cordage::test {

/// Writes the files that recipes name into a folder.
void writeRecipeFiles(const std::filesystem::path& folder);

struct BenchSetup {
    /// What the box's subpatch has, as in `block~ 256 2`.
    std::string blocking{};
    /// The width of the cords into `inlet`, or into every signal inlet if that is negative. Other cords are mono.
    int channels = 1;
    int inlet = -1;
    /// The last of those channels carries another sound.
    bool altersLastChannel = false;
    bool isOffline = true;
};

/// A recipe's box in a subpatch, with a sound at each signal inlet and a listener at each outlet.
class SignalBench : public Host {
public:
    /// `folder` has been given to writeRecipeFiles.
    SignalBench(const SignalRecipe& recipe, const BenchSetup& setup, std::filesystem::path folder);
    ~SignalBench() override;

    Engine& engine() { return *engine_; }
    const Object& box() const { return *box_; }

    /// Sends the recipe's messages, and runs a few ticks after each.
    void play(void (*afterTick)() = [] {});
    /// Whether sound, a message, a picture or a file has come of the box.
    bool hasWorked() const;
    /// All of those, as one number. It ends the run.
    std::size_t finish();

    void print(std::string_view line) override { printed_.append(line); }
    void report(const Problem& problem) override { problems.push_back(problem); }
    std::vector<Problem> problems;

private:
    struct Listener;
    void feed(Object& box, Canvas& top, const BenchSetup& setup);
    void listenTo(Object& box);
    std::string picture() const;

    const SignalRecipe& recipe_;
    std::filesystem::path folder_;
    std::string printed_;
    std::string firstPicture_;
    std::vector<std::unique_ptr<Listener>> listeners_;
    std::unique_ptr<Engine> engine_;
    Object* box_ = nullptr;
    int sounds_ = 0;
};

} // namespace cordage::test
