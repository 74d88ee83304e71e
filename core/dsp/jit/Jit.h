#pragma once

#include "core/dsp/jit/CodeMaker.h"
#include "core/dsp/kernel/Routine.h"
#include "core/dsp/simd/Operations.h"

#include <thread>

namespace cordage::dsp::jit {

struct Request {
    std::shared_ptr<Routine> routine;
    Shape shape;
    const simd::Operations* target;

    std::atomic<MachineCode>& result() const { return routine->machineCode[static_cast<std::size_t>(shape)]; }
};

struct Batch {
    std::vector<Request> requests{};
    /// If not, only code that was compiled before is used.
    bool mayCompile = true;
};

/// Turns routines into machine code on a thread of its own, and publishes it in Routine::machineCode.
/// The code lasts as long as this object. Without LLVM, requests are simply dropped.
class Jit {
public:
    Jit();
    Jit(const Jit&) = delete;
    Jit& operator=(const Jit&) = delete;
    ~Jit();

    /// Whether machine code could run it faster, and would not take long to make.
    static bool isWorthwhile(const Request& request);

    /// Empties the batch and takes it on, in place of whatever is not yet done; or leaves it, if the last offer has not
    /// been picked up. It neither allocates nor waits.
    void offer(Batch& batch);
    /// Takes the batch and waits until it is done.
    void finish(Batch& batch);

private:
    enum Mail : std::uint32_t { Empty, Full, Closed };
    void serve();
    MachineCode codeFor(const Request& request, bool mayCompile);

    Batch mailbox_;
    std::atomic<std::uint32_t> mail_ = Empty;
    std::uint32_t offered_ = 0;
    std::atomic<std::uint32_t> finished_ = 0;

    /// It belongs to the thread.
    CodeMaker maker_;
    std::thread thread_;
};

} // namespace cordage::dsp::jit
