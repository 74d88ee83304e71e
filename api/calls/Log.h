#pragma once

#include "api/calls/Calls.h"
#include "core/engine/object/Host.h"

#include <cstdio>

namespace cordage::api {

/// Hands what an engine prints and reports to the embedding program.
class Log : public Host {
public:
    void setCallback(cordage_log_callback callback, void* user) {
        callback_ = callback;
        user_ = user;
    }
    /// A problem can be reported while a box or the signal program is half built, so the engine is out of bounds then.
    bool isInCallback() const { return isInCallback_; }

    void print(std::string_view line) override { write(CORDAGE_PRINT, line); }
    void report(const Problem& problem) override {
        write(problem.isError ? CORDAGE_ERROR : CORDAGE_WARNING, problem.describe());
    }

private:
    void write(cordage_log_kind kind, std::string_view line) {
        line_.assign(line);
        if (callback_ == nullptr) {
            const char* label = kind == CORDAGE_ERROR ? "error: " : kind == CORDAGE_WARNING ? "warning: " : "";
            std::fprintf(stderr, "%s%s\n", label, line_.c_str());
            return;
        }
        isInCallback_ = true;
        callback_(user_, kind, line_.c_str());
        isInCallback_ = false;
    }

    cordage_log_callback callback_ = nullptr;
    void* user_ = nullptr;
    std::string line_;
    bool isInCallback_ = false;
};

} // namespace cordage::api
