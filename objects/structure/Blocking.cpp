#include "core/engine/Engine.h"
#include "core/engine/canvas/BlockControl.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/SignalObject.h"
#include "core/engine/signal/SignalEngine.h"
#include "objects/structure/Structure.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace cordage::objects {
namespace {

class BlockBox : public SignalObject {
public:
    BlockBox(const Setup& setup, bool switchable) : SignalObject(setup), control_(*this) {
        control_.blocking.switchable = switchable;
        control_.reblocker.setOn(!switchable);
        set(setup.number(0), setup.number(1), setup.number(2), setup.number(3));
        if (canvas().blockControl() != nullptr)
            error("a canvas can have only one [block~] or [switch~]; the newest one counts");
        canvas().setBlockControl(&control_);
    }

    /// If the box that counted has been deleted, the newest of any others takes over.
    ~BlockBox() override {
        if (canvas().blockControl() != nullptr)
            return;
        for (const auto& object : canvas().objects()) {
            if (auto* other = dynamic_cast<BlockBox*>(object.get()); other != nullptr && !other->retired()) {
                canvas().setBlockControl(&other->control_);
                rewire();
            }
        }
    }

    static Declare<BlockBox>& withSettings(Declare<BlockBox>&& type) {
        return type.argument("size", Arg::Number, "Samples in a block; 0 keeps the size outside.")
            .argument("overlap", Arg::Number, "How many blocks cover each sample: 1, 2, 4 and so on.")
            .argument("resampling", Arg::Number, "The rate inside over the rate outside, such as 2 or 0.25.")
            .argument("offset", Arg::Number, "Runs a large block this many outer blocks later, to spread the load.")
            .inlet("control", "Changes the settings.")
            .on<&BlockBox::set>("set size overlap resampling offset", "Replaces the arguments.");
    }

    static Class declareBlock() {
        return withSettings({"block~", "Sets the block size, overlap and sample rate of its canvas.", false});
    }

    static Class declareSwitch() {
        return withSettings({"switch~", "Turns the signal work of its canvas on and off, and can reblock it.", true})
            .on("float", "0 turns the canvas off, which is how it starts; any other number turns it on.",
                [](BlockBox& self, double on) { self.control_.reblocker.setOn(on != 0); })
            .on<&BlockBox::runOnce>("bang", "While the canvas is off, computes one block of it at once.");
    }

    void connect(Wiring& /*wiring*/) override {}

private:
    void set(double size, double overlap, double resampling, double offset) {
        dsp::Blocking blocking{.switchable = control_.blocking.switchable};
        if (size > dsp::Blocking::maxSize)
            error("a block can have at most {} samples", dsp::Blocking::maxSize);
        else
            blocking.size = std::max(0, toInt(size));
        blocking.overlap = powerOfTwo(toInt(overlap), "overlap");
        if (resampling >= 1)
            blocking.up = powerOfTwo(toInt(resampling), "resampling factor");
        else if (resampling > 0)
            blocking.down = powerOfTwo(toInt(std::round(1 / resampling)), "reciprocal of the resampling factor");
        blocking.offset = std::max(0, toInt(offset));
        if (blocking != control_.blocking)
            rewire();
        control_.blocking = blocking;
    }

    int powerOfTwo(int factor, std::string_view what) const {
        constexpr int largest = 4096;
        if (factor <= 1 || (factor <= largest && std::has_single_bit(static_cast<unsigned>(factor))))
            return std::max(factor, 1);
        error("the {} must be a power of two up to {}, not {}", what, largest, factor);
        return 1;
    }

    void runOnce() {
        if (!engine().signals().isOn())
            return error("a bang computes a block only while DSP is on");
        if (control_.reblocker.isOn())
            return error("a bang computes a block only while the canvas is switched off");
        engine().signals().update();
        if (canvas().blockControl() == &control_ && engine().signals().isRunning(control_.build))
            control_.reblocker.runOnce();
    }

    BlockControl control_;
};

} // namespace

void addBlocking(Registry& registry) {
    registry.add(BlockBox::declareBlock());
    registry.add(BlockBox::declareSwitch());
}

} // namespace cordage::objects
