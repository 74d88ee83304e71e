#include "core/engine/object/BlockObject.h"
#include "objects/sampling/Sampling.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

/// Not a kernel, because a float phase would put a long loop out of tune.
class LoopPhasor : public BlockObject {
public:
    using BlockObject::BlockObject;

    static Class declare() {
        return Declare<LoopPhasor>("loop~", "Makes the phase of a looping sampler, whose loop can change length "
                                            "without changing pitch.")
            .addition()
            .signalInlet("speed", "Points to advance in each sample: 1 is the recorded pitch. It cannot run backward.")
            .on<&LoopPhasor::restart>("bang", "Starts a cycle with the present length. Send one to begin.")
            .on<&LoopPhasor::restart>("set phase", "The same, from a phase between 0 and 1.")
            .signalInlet("length", "The length of the loop, in points. It is read when a cycle starts.")
            .signalOutlet("phase", "The place in the loop, from 0 to 1.")
            .signalOutlet("length", "The length of the present cycle.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; Loop & loop : loops_) {
            const std::span<const float> speeds = block.in(0, channel);
            const std::span<const float> lengths = block.in(1, channel);
            if (restarted_)
                loop.measure(lengths[0]);
            for (std::size_t i = 0; i < speeds.size(); ++i) {
                loop.advance(speeds[i], lengths[i]);
                block.out(0, channel)[i] = static_cast<float>(loop.phase);
                block.out(1, channel)[i] = loop.length;
            }
            ++channel;
        }
        restarted_ = false;
    }

private:
    struct Loop {
        double phase = 0;
        double cyclesPerPoint = 1;
        float length = 1;

        void measure(float asked) {
            const float size = std::max(1.0F, std::abs(asked));
            length = asked < 0 ? -size : size;
            cyclesPerPoint = 1 / size;
        }

        void advance(float speed, float askedLength) {
            if (const double step = speed * cyclesPerPoint; step >= 0 && step < 1)
                phase += step;
            if (phase >= 1) {
                phase -= 1;
                measure(askedLength);
            }
        }
    };

    void prepare(BlockPlan& plan) override {
        loops_.resize(static_cast<std::size_t>(plan.outputChannels), Loop(loops_.front()));
    }

    void restart(double phase) {
        for (Loop& loop : loops_)
            loop.phase = phase > 0 && phase < 1 ? phase : 0;
        restarted_ = true;
    }

    std::vector<Loop> loops_{Loop()};
    bool restarted_ = false;
};

} // namespace

void addLoopPhasor(Registry& registry) {
    registry.add(LoopPhasor::declare());
}

} // namespace cordage::objects
