#include "core/dsp/waves/SineBank.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Scheduler.h"
#include "objects/waves/ArrayWatch.h"
#include "objects/waves/Waves.h"

#include <algorithm>

namespace cordage::objects {
namespace {

class SineBankBox : public BlockObject {
public:
    explicit SineBankBox(const Setup& setup) : BlockObject(setup), outgrown_(*this, [this] { fitArrays(); }) {
        const bool hasPitch = setup.has(0) && setup.arguments[0].isNumber();
        const AtomSpan names = after(setup.arguments, hasPitch ? 1 : 0);
        if (!names.empty() && (names.size() != 2 || !std::ranges::all_of(names, &Atom::isSymbol)))
            throw BadArguments("name two arrays, for the frequencies and the amplitudes, or none");
        setSteadyInput(0, hasPitch ? setup.number(0) : 1);
        arrays_ = {ArrayWatch(*this, atomAt(names, 0).symbol()), ArrayWatch(*this, atomAt(names, 1).symbol())};
        if (const auto glide = setup.flag("-glide"))
            setGlide(atomAt(*glide, 0).number());
    }

    static Class declare() {
        using Self = SineBankBox;
        return Declare<Self>("sinebank~", "Adds up thousands of sine waves, which are given as lists or in arrays.")
            .addition()
            .flag("-glide milliseconds", "The first glide time.")
            .argument("pitch", Arg::Any, "The first pitch; 1 if left out, which puts the frequencies in hertz.")
            .argument("arrays", Arg::Rest, "An array of frequencies and one of amplitudes, to follow.")
            .signalInlet("pitch", "Multiplies every frequency. Each channel here plays all the partials.")
            .on<&Self::setFrequencies>("frequencies values", "Sets them from the first on. They start as 1, 2, 3 ...")
            .on<&Self::setAmplitudes>("amplitudes values", "Sets them from the first on, and silences the rest.")
            .on<&Self::setPhases>("phases values", "Makes the partials jump to phases, from 0 to 1.")
            .on<&Self::setPartial>("partial index frequency amplitude", "Sets one partial. The first is 0.")
            .on<&Self::follow>("set frequencies amplitudes", "Follows these two arrays as they change; or none.")
            .on<&Self::setGlide>("glide milliseconds", "Sets how long changes take. It starts at 10.")
            .inlet("frequencies", "The frequencies of the partials.")
            .on<&Self::setFrequencies>("list", "Sets them from the first on.")
            .inlet("amplitudes", "The amplitudes of the partials.")
            .on<&Self::setAmplitudes>("list", "Sets them from the first on, and silences the rest.")
            .signalOutlet("out", "The sum of the partials that are below the Nyquist frequency.");
    }

    void process(const dsp::Block& block) override {
        readArray(arrays_[0], frequency);
        readArray(arrays_[1], amplitude);
        for (int channel = 0; dsp::SineBank & bank : banks_) {
            bank.process(block.in(0, channel), sampleRate_, block.out(0, channel));
            ++channel;
        }
    }

private:
    static constexpr std::size_t maxPartials = 65536;
    using Setter = void (dsp::SineBank::*)(std::size_t, double, double);
    static constexpr Setter frequency = &dsp::SineBank::setFrequency;
    static constexpr Setter amplitude = &dsp::SineBank::setAmplitude;

    void prepare(BlockPlan& plan) override {
        sampleRate_ = plan.format.sampleRate;
        banks_.resize(static_cast<std::size_t>(plan.outputChannels), banks_.front());
        fitArrays();
        for (const ArrayWatch& watch : arrays_) {
            if (watch.name() != nullptr) {
                plan.reads(*watch.name());
                plan.setsClocks();
            }
        }
    }

    std::size_t size() const { return banks_.front().size(); }

    /// Returns how many of them fit.
    std::size_t grow(std::size_t count) {
        if (count > maxPartials)
            error("there may be at most {} partials", maxPartials);
        count = std::min(count, maxPartials);
        for (dsp::SineBank& bank : banks_)
            bank.grow(count);
        return count;
    }

    void setOne(Setter setter, std::size_t index, double value) {
        for (dsp::SineBank& bank : banks_)
            (bank.*setter)(index, value, glide_ * sampleRate_ / 1000);
    }

    template <class ValueAt> void setAll(Setter setter, std::size_t count, ValueAt valueAt) {
        for (std::size_t index = 0; index < (setter == amplitude ? size() : count); ++index)
            setOne(setter, index, index < count ? valueAt(index) : 0);
    }

    void setFrequencies(AtomSpan values) {
        setAll(frequency, grow(values.size()), [values](std::size_t index) { return values[index].number(); });
    }

    void setAmplitudes(AtomSpan values) {
        setAll(amplitude, grow(values.size()), [values](std::size_t index) { return values[index].number(); });
    }

    void setPhases(AtomSpan values) {
        const std::size_t count = grow(values.size());
        for (dsp::SineBank& bank : banks_)
            for (std::size_t index = 0; index < count; ++index)
                bank.setPhase(index, values[index].number());
    }

    void setPartial(int number, double hertz, double level) {
        const auto index = static_cast<std::size_t>(number);
        if (index >= maxPartials)
            return error("the index of a partial must be from 0 to {}", maxPartials - 1);
        grow(index + 1);
        setOne(frequency, index, hertz);
        setOne(amplitude, index, level);
    }

    void setGlide(double milliseconds) { glide_ = std::min(1e9, std::max(0.0, milliseconds)); }

    void follow(Symbol frequencies, Symbol amplitudes) {
        arrays_ = {ArrayWatch(*this, frequencies), ArrayWatch(*this, amplitudes)};
        rewire();
    }

    void fitArrays() {
        const std::size_t before = size();
        for (const ArrayWatch& watch : arrays_)
            if (const Array* array = watch.name() != nullptr ? findArray(*this, *watch.name()) : nullptr)
                grow(array->size());
        if (size() != before)
            std::ranges::for_each(arrays_, &ArrayWatch::forget);
    }

    void readArray(ArrayWatch& watch, Setter setter) {
        const Array* array = watch.takeChange();
        if (array == nullptr)
            return;
        const std::span<const float> values = array->samples();
        if (std::min(values.size(), maxPartials) > size())
            outgrown_.setAfter(0);
        setAll(setter, std::min(values.size(), size()), [values](std::size_t index) { return values[index]; });
    }

    std::vector<dsp::SineBank> banks_{1};
    std::array<ArrayWatch, 2> arrays_;
    /// Room cannot be made while a block is computed.
    Clock outgrown_;
    double glide_ = 10;
    double sampleRate_ = format().sampleRate;
};

} // namespace

void addSineBank(Registry& registry) {
    registry.add(SineBankBox::declare());
}

} // namespace cordage::objects
