#include "core/engine/Engine.h"
#include "core/engine/object/Array.h"
#include "objects/analysis/Analysis.h"
#include "objects/analysis/PeakFinder.h"

#include <array>
#include <numbers>

namespace cordage::objects {
namespace {

class Pique : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<Pique>("pique", "Finds the sinusoids in a spectrum that is held in two arrays.")
            .addition()
            .inlet("in", "What to analyse.")
            .on<&Pique::analyse>(
                "list size real imaginary count",
                "The size of an unwindowed transform, the arrays of its two parts, and the most peaks to send.")
            .outlet("peaks", "For each, loudest first: index, hertz, amplitude, and the cosine and sine parts of its "
                             "phase at the end of the window.");
    }

private:
    void analyse(int size, Symbol realName, Symbol imaginaryName, int most) {
        const Array* real = findArray(*this, nameIn(*this, realName));
        const Array* imaginary = findArray(*this, nameIn(*this, imaginaryName));
        if (real == nullptr || imaginary == nullptr)
            return;
        const auto count = static_cast<std::size_t>(std::max(size, 0) / 2 + 1);
        if (size < 8 || count > std::min(real->size(), imaginary->size()))
            return error("a size of {} is under 8, or more than the arrays hold", size);
        bins_.resize(count);
        applyHann(bins_, real->samples(), imaginary->samples());
        finder_.find(bins_, static_cast<std::size_t>(std::max(most, 0)), size);

        for (std::size_t index = 0; index < finder_.peaks().size(); ++index) {
            const Peak& peak = finder_.peaks()[index];
            const auto phasor = peak.phasor * std::polar(1.0, 2 * std::numbers::pi * peak.bin);
            outlet().sendList(std::array<Atom, 5>{index, peak.bin * engine().settings().sampleRate / size,
                                                  peak.amplitude, phasor.real(), phasor.imag()});
        }
    }

    Bins bins_;
    PeakFinder finder_;
};

} // namespace

void addPique(Registry& registry) {
    registry.add(Pique::declare());
}

} // namespace cordage::objects
