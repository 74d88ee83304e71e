#include "core/dsp/jit/Status.h"

#include "core/dsp/jit/Architecture.h"
#include "core/dsp/jit/CodeCache.h"
#include "core/dsp/jit/IrWriter.h"
#include "core/dsp/jit/Llvm.h"
#include "core/dsp/jit/LoadedObject.h"
#include "core/dsp/simd/Operations.h"

#include <cstdlib>
#include <fmt/format.h>
#include <mutex>
#include <stdexcept>

namespace cordage::dsp::jit {
namespace {

std::mutex failureMutex;
std::string latestFailure;

/// Compiles and runs a function with a constant in it. Returns whether the cache could load it again.
bool compileTrial(Llvm& llvm, const simd::InstructionSet& instructionSet) {
    constexpr float factor = 0.3F;
    const Llvm::Compiled compiled = llvm.compile(
        fmt::format("define float @trial(float %x) nounwind {} {{\n%y = fmul float %x, {}\nret float %y\n}}\n",
                    attributesFor(instructionSet.features), IrWriter(false).use(Register(factor), false)),
        "trial");
    const auto isRight = [](void* code) { return reinterpret_cast<float (*)(float)>(code)(2) == 2 * factor; };
    if (!isRight(compiled.function))
        throw std::runtime_error(llvm.library() + " compiled a trial wrongly");
    const auto loaded = LoadedObject::load(compiled.object);
    return loaded && isRight(loaded->function());
}

struct Trial {
    Status status;
    bool canBeLoadedAgain = false;
};

Trial makeTrial() {
    const simd::InstructionSet& instructionSet = simd::operations().instructionSet;
    if (instructionSet.features.empty() && !architecture.backEnd.empty()) {
        const char* setting = std::getenv("CORDAGE_SIMD");
        const bool isChosen = setting != nullptr && setting == instructionSet.name;
        return {{false, isChosen ? "CORDAGE_SIMD is scalar" : "this processor has no SSE4"}};
    }
    try {
        const auto llvm = Llvm::load();
        const bool canBeLoadedAgain = compileTrial(*llvm, instructionSet);
        return {{true, fmt::format("{}, by {}", instructionSet.name, llvm->library())}, canBeLoadedAgain};
    } catch (const std::runtime_error& failure) {
        return {{false, failure.what()}};
    }
}

const Trial& trial() {
    static const Trial once = makeTrial();
    return once;
}

} // namespace

Status machineCodeStatus() {
    return trial().status;
}

std::string describeMachineCode() {
    const auto& [status, canBeLoadedAgain] = trial();
    if (!status.works)
        return fmt::format("Machine code cannot be made, because {}. Patches sound the same, and run more slowly.",
                           status.detail);
    std::string text = fmt::format("Machine code is made for {}.", status.detail);
    const std::string obstacle =
        canBeLoadedAgain ? CodeCache().prepare() : "this LLVM's objects cannot be loaded again";
    if (!obstacle.empty())
        text += fmt::format(" It is not cached, because {}.", obstacle);
    const std::scoped_lock lock(failureMutex);
    if (!latestFailure.empty())
        text += fmt::format(" Some could not be made, because {}.", latestFailure);
    return text;
}

void noteFailure(std::string cause) {
    const std::scoped_lock lock(failureMutex);
    latestFailure = std::move(cause);
}

} // namespace cordage::dsp::jit
