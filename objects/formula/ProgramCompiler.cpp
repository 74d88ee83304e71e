#include "objects/formula/ProgramCompiler.h"

#include "core/engine/Engine.h"
#include "core/engine/signal/SignalEngine.h"
#include "core/platform/RealTime.h"

namespace cordage::objects {

ProgramCompiler::ProgramCompiler() {
    worker_.post(takeOrdinaryPriority);
}

void ProgramCompiler::request(Engine& engine, const std::shared_ptr<formula::ifl::Executable>& executable) {
    using Jit = dsp::Options::Jit;
    const Jit mode = engine.signals().options().jit;
    if (mode == Jit::Off)
        return;
    auto& self = engine.service<ProgramCompiler>();
    const auto isOver = std::make_shared<std::atomic<bool>>(false);
    self.worker_.post([&self, wanted = std::weak_ptr(executable), isOver] {
        if (const auto stillWanted = wanted.lock())
            formula::ifl::compile(*stillWanted, self.maker_);
        *isOver = true;
        isOver->notify_one();
    });
    if (mode == Jit::Wait)
        isOver->wait(false);
}

} // namespace cordage::objects
