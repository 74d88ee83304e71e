#pragma once

#include "core/engine/Engine.h"
#include "core/message/Message.h"

#include <cstdio>

namespace cordage::objects {

/// Where the [stdout] boxes of one engine write.
struct StandardOutput : Service {
    std::FILE* stream = stdout;
    /// If set, it takes the messages instead. That is how an engine inside [pd~] answers the one around it.
    std::function<void(const Message&)> listener;
};

} // namespace cordage::objects
