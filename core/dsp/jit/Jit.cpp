#include "core/dsp/jit/Jit.h"

#include "core/dsp/jit/Emitter.h"
#include "core/platform/RealTime.h"

#include <algorithm>
#include <utility>

namespace cordage::dsp::jit {

Jit::Jit() : thread_(&Jit::serve, this) {}

Jit::~Jit() {
    mail_ = Closed;
    mail_.notify_one();
    thread_.join();
}

bool Jit::isWorthwhile(const Request& request) {
    if (request.target->instructionSet.features.empty()) // such a processor cannot round in one instruction
        return false;
    constexpr std::size_t mostInstructions = 2000;
    const std::size_t instructions = request.routine->code.size() - request.routine->varyingBegin;
    return instructions > 1 && instructions <= mostInstructions && request.result() == nullptr;
}

void Jit::offer(Batch& batch) {
    if (mail_.load(std::memory_order_acquire) != Empty)
        return;
    std::swap(mailbox_, batch);
    ++offered_;
    mail_ = Full;
    mail_.notify_one();
}

void Jit::finish(Batch& batch) {
    const auto waitUntilIdle = [this] {
        for (std::uint32_t finished = finished_; finished != offered_; finished = finished_)
            finished_.wait(finished);
    };
    waitUntilIdle();
    offer(batch);
    waitUntilIdle();
}

void Jit::serve() {
    takeOrdinaryPriority();
    for (;;) {
        mail_.wait(Empty);
        if (mail_ == Closed)
            return;
        const Batch batch = std::exchange(mailbox_, {});
        std::uint32_t full = Full;
        mail_.compare_exchange_strong(full, Empty);
        for (const Request& request : batch.requests)
            if (mail_ == Empty && request.result() == nullptr)
                request.result() = codeFor(request, batch.mayCompile);
        ++finished_;
        finished_.notify_one();
    }
}

MachineCode Jit::codeFor(const Request& request, bool mayCompile) {
    const std::string ir = emitRoutine(*request.routine, request.shape, *request.target);
    const auto varying = std::span(request.routine->code).subspan(request.routine->varyingBegin);
    const bool callsOut = std::ranges::count(varying, Op::Call, &Instruction::op) != 0;
    return reinterpret_cast<MachineCode>(
        maker_.codeFor(ir, {.function = routineName, .cacheable = !callsOut, .mayCompile = mayCompile}));
}

} // namespace cordage::dsp::jit
