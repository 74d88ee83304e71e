#pragma once

#include "core/engine/Engine.h"

#include <unordered_set>

namespace cordage {

/// A missing array or a signal loop is found anew each time the signal graph is built, which may be at every edit.
/// This lets each such problem be reported once, for as long as it lasts.
class BuildProblems : public Service {
public:
    void beginBuild() {
        earlier_.swap(present_);
        present_.clear();
        isBuilding_ = true;
    }
    void endBuild() { isBuilding_ = false; }

    bool isNews(const Problem& problem) {
        return !isBuilding_ || !earlier_.contains(*present_.insert(problem.describe()).first);
    }

private:
    std::unordered_set<std::string> earlier_;
    std::unordered_set<std::string> present_;
    bool isBuilding_ = false;
};

} // namespace cordage
