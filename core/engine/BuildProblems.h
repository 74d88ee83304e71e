#pragma once

#include "core/engine/Engine.h"

#include <unordered_set>

namespace cordage {

/// A missing array or a signal loop is found anew each time the signal graph is built, which may be at every edit.
/// This lets each such problem be reported once, for as long as it lasts.
class BuildProblems : public Service {
public:
    /// Held during a build. One that begins in a pause of another carries that one on.
    class Build {
    public:
        explicit Build(Engine& engine) : problems_(engine.service<BuildProblems>()) {
            if (problems_.builds_++ == 0) {
                problems_.earlier_.swap(problems_.present_);
                problems_.present_.clear();
            } else {
                problems_.earlier_.merge(problems_.present_);
            }
        }
        Build(const Build&) = delete;
        Build& operator=(const Build&) = delete;
        ~Build() { --problems_.builds_; }

    private:
        BuildProblems& problems_;
    };

    bool isNews(const Problem& problem) {
        return builds_ == 0 || !earlier_.contains(*present_.insert(problem.describe()).first);
    }

private:
    std::unordered_set<std::string> earlier_;
    std::unordered_set<std::string> present_;
    int builds_ = 0;
};

} // namespace cordage
