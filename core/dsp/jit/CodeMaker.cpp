#include "core/dsp/jit/CodeMaker.h"

#include "core/dsp/jit/Llvm.h"
#include "core/dsp/jit/Status.h"

#include <stdexcept>
#include <utility>

namespace cordage::dsp::jit {

CodeMaker::CodeMaker() = default;
CodeMaker::~CodeMaker() = default;

void* CodeMaker::codeFor(const std::string& ir, const Order& order) {
    if (const auto known = known_.find(ir); known != known_.end())
        return known->second;
    if (const auto object = order.cacheable ? cache_.find(ir) : std::nullopt)
        if (auto loaded = LoadedObject::load(*object))
            return known_[ir] = loaded_.emplace_back(std::move(*loaded)).function();

    if (!order.mayCompile)
        return nullptr;
    try {
        if (!std::exchange(triedLlvm_, true))
            llvm_ = Llvm::load();
        if (!llvm_)
            return nullptr;
        const Llvm::Compiled compiled = llvm_->compile(ir, order.function, order.passes);
        if (order.cacheable)
            cache_.store(ir, compiled.object);
        return known_[ir] = compiled.function;
    } catch (const std::runtime_error& failure) {
        noteFailure(failure.what());
        return known_[ir] = nullptr; // the caller carries on without, and gets the same result
    }
}

} // namespace cordage::dsp::jit
