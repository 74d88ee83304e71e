#pragma once

#include "core/engine/Engine.h"
#include "core/formula/ifl/Executable.h"
#include "core/io/Worker.h"

namespace cordage::objects {

/// Makes the machine code of an engine's ifl~ boxes, on a thread of its own.
class ProgramCompiler : public Service {
public:
    ProgramCompiler();

    /// Returns at once, unless the engine's options say to wait for machine code.
    static void request(Engine& engine, const std::shared_ptr<formula::ifl::Executable>& executable);

private:
    dsp::jit::CodeMaker maker_;
    Worker worker_;
};

} // namespace cordage::objects
