#include "objects/array/WaveFilling.h"

#include "core/dsp/waves/Cycle.h"
#include "core/dsp/waves/Partials.h"
#include "core/engine/canvas/Canvas.h"
#include "core/io/sound/AnthemFile.h"
#include "core/io/sound/SoundFile.h"
#include "core/message/Text.h"
#include "objects/text/AtomFile.h"

namespace cordage::objects {
namespace {

struct WaveRecipe {
    bool hasSigma = false;
    std::optional<int> bits;
    /// The arguments that are not flags, which may stand anywhere.
    Atoms words;

    explicit WaveRecipe(AtomSpan arguments) {
        for (std::size_t index = 0; index < arguments.size(); ++index) {
            if (arguments[index].is("-sigma"))
                hasSigma = true;
            else if (arguments[index].is("-bits"))
                bits = toInt(atomAt(arguments, ++index).number());
            else
                words.push_back(arguments[index]);
        }
    }

    void fill(const Object& user, Array& array, std::vector<dsp::Partial> partials) const {
        if (bits && (*bits < 1 || *bits > 32))
            return user.error("-bits takes a number from 1 to 32");
        const std::size_t period = dsp::cycleLength(array.size());
        const auto aliases = [period](const dsp::Partial& partial) {
            return 2 * static_cast<std::size_t>(partial.harmonic) >= period;
        };
        if (const std::size_t lost = std::erase_if(partials, aliases))
            user.warn("a cycle of {} points is too short for {} of the partials, which are left out", period, lost);
        // About a second's work.
        constexpr std::size_t maxTerms = std::size_t{1} << 28;
        if (partials.size() * array.size() > maxTerms)
            return user.error("{} partials are too many for an array of {} points", partials.size(), array.size());

        if (hasSigma)
            dsp::applySigma(partials);
        dsp::sumPartials(partials, period, array.edit());
        if (bits)
            dsp::reduceToBits(array.edit(), *bits);
    }
};

} // namespace

void fillWithPartials(const Object& user, Array& array, AtomSpan arguments) {
    const WaveRecipe recipe(arguments);
    const Atoms& words = recipe.words;
    const auto isFinite = [](Atom atom) { return atom.isNumber() && std::isfinite(atom.number()); };
    if (words.empty() || words.size() % 3 != 0 || !std::ranges::all_of(words, isFinite))
        return user.error("each partial takes three numbers: its harmonic, its amplitude and its phase");
    std::vector<dsp::Partial> partials;
    for (std::size_t index = 0; index < words.size(); index += 3) {
        const int harmonic = toInt(words[index].number());
        if (harmonic < 0 || harmonic != words[index].number())
            return user.error("a harmonic must be a whole number from 0 up, not {}", formatAtom(words[index]));
        partials.push_back({harmonic, words[index + 1].number(), dsp::withinCycle(words[index + 2].number())});
    }
    recipe.fill(user, array, std::move(partials));
}

void fillWithShape(const Object& user, Array& array, AtomSpan arguments) {
    constexpr int usualCount = 64;
    constexpr int maxCount = 65536;
    const WaveRecipe recipe(arguments);
    const int count = recipe.words.size() > 1 ? toInt(recipe.words[1].number()) : usualCount;
    if (count < 1 || count > maxCount || recipe.words.size() > 2)
        return user.error("'waveform' takes a shape, a number of partials from 1 to {}, -sigma and -bits N", maxCount);
    const auto shape = dsp::shapeNamed(atomAt(recipe.words, 0).symbol().text());
    std::vector<dsp::Partial> partials = shape ? dsp::partialsOf(*shape, count) : std::vector<dsp::Partial>();
    if (partials.empty())
        return user.error("the shape must be sine, square, saw, ramp or triangle");
    recipe.fill(user, array, std::move(partials));
}

void readAnthemFile(const Object& user, Array& array, Symbol name) {
    const auto file = user.canvas().scope().findFile(name.text());
    if (!file)
        return user.error("cannot find the file '{}'", name.text());
    try {
        std::vector<float> cycle = anthem::read(*file);
        array.load(cycle, false);
    } catch (const SoundFileError& failure) {
        user.error("{}", failure.what());
    }
}

void writeAnthemFile(const Object& user, const Array& array, Symbol name) {
    const std::span<const float> source = array.samples().first(dsp::cycleLength(array.size()));
    std::array<float, anthem::cycleLength> cycle{};
    for (std::size_t index = 0; index < cycle.size(); ++index) {
        const double phase = static_cast<double>(index) / anthem::cycleLength;
        cycle[index] = source.size() == cycle.size()
                           ? source[index]
                           : static_cast<float>(dsp::lookUp(source, phase, dsp::Lookup::FourPoint));
    }
    writeFileFor(user, name, anthem::encode(cycle));
}

} // namespace cordage::objects
