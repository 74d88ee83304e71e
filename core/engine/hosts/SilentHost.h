#pragma once

#include "core/engine/object/Host.h"

namespace cordage {

/// For an engine that nobody watches.
class SilentHost : public Host {
public:
    void print(std::string_view /*line*/) override {}
    void report(const Problem& /*problem*/) override {}
};

} // namespace cordage
