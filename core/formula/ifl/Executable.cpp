#include "core/formula/ifl/Executable.h"

namespace cordage::formula::ifl {

void compile(Executable& executable, dsp::jit::CodeMaker& maker) {
    constexpr std::size_t mostInstructions = 4000;
    if (executable.code != nullptr || executable.program.formula.code.size() > mostInstructions)
        return;
    Translation translation = translate(executable.program);
    executable.callees = std::move(translation.callees);
    executable.code = reinterpret_cast<MachineCode>(
        maker.codeFor(translation.ir, {.function = Translation::functionName, .passes = Translation::passes}));
}

} // namespace cordage::formula::ifl
