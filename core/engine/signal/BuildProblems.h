#pragma once

#include "core/engine/Engine.h"
#include "core/engine/Interleaver.h"

#include <unordered_set>

namespace cordage {

/// A missing array or a signal loop is found anew each time the signal graph is built, which may be at every edit.
/// This lets each such problem be reported once, for as long as it lasts.
class BuildProblems : public Service {
public:
    /// Held during a build. One that begins in a pause of another carries that one on, and so does one of a part.
    class Build {
    public:
        Build(Engine& engine, bool isWhole) : problems_(engine.service<BuildProblems>()) {
            if (problems_.builds_++ > 0) {
                problems_.earlier_.merge(problems_.present_);
                return;
            }
            problems_.earlier_.clear();
            if (isWhole)
                problems_.earlier_.swap(problems_.present_);
        }
        Build(const Build&) = delete;
        Build& operator=(const Build&) = delete;
        ~Build() { --problems_.builds_; }

    private:
        BuildProblems& problems_;
    };

    /// Held while boxes are sorted only to be looked at. The ticks in its pauses report as usual.
    class Silence {
    public:
        explicit Silence(Engine& engine) : problems_(engine.service<BuildProblems>()) { problems_.isSilent_ = true; }
        Silence(const Silence&) = delete;
        Silence& operator=(const Silence&) = delete;
        ~Silence() { problems_.isSilent_ = false; }

    private:
        BuildProblems& problems_;
    };

    explicit BuildProblems(Engine& engine) : engine_(engine) {}

    bool isNews(const Problem& problem) {
        if (isSilent_ && !engine_.interleaver().isPaused())
            return false;
        if (builds_ == 0)
            return true;
        // The copies in a clone all have the same words for it.
        const auto [words, isFirst] = present_.insert(problem.describe());
        return isFirst && !earlier_.contains(*words);
    }

private:
    const Engine& engine_;
    bool isSilent_ = false;
    std::unordered_set<std::string> earlier_;
    std::unordered_set<std::string> present_;
    int builds_ = 0;
};

} // namespace cordage
