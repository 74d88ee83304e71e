#pragma once

#include "api/calls/FrameAdapter.h"
#include "api/calls/Log.h"
#include "api/calls/Mailbox.h"
#include "objects/Builtins.h"

#include <thread>

/// What the C API's handle points to.
struct cordage_engine {
    cordage_engine(const cordage::EngineSettings& settings, bool hasWholeTicks)
        : engine(cordage::builtinObjects(), log, settings), frames(engine, hasWholeTicks),
          mailbox(engine.service<cordage::api::Mailbox>()) {}

    /// The thread that is inside an engine-thread call, if one is.
    std::atomic<std::thread::id> user;
    cordage::api::Log log;
    cordage::Engine engine;
    cordage::api::FrameAdapter frames;
    cordage::api::Mailbox& mailbox;
    bool hasOpenedPatch = false;
};
