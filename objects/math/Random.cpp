#include "core/engine/Engine.h"
#include "objects/math/Math.h"
#include "objects/math/RandomSequence.h"
#include "objects/math/Whole.h"

#include <cmath>

namespace cordage::objects {
namespace {

/// Gives each [random] the seed that it would get in Pd, so that a piece plays the same notes in both.
class RandomSeeds : public Service {
public:
    std::uint32_t next() {
        state_ = followingSeed(state_);
        return state_ & 0x7fffffffU;
    }

private:
    std::uint32_t state_ = 1489853723;
};

class RandomNumber : public Object {
public:
    explicit RandomNumber(const Setup& setup)
        : Object(setup), range_(setup.number(0)), state_(engine().service<RandomSeeds>().next()) {}

    static Class declare() {
        return Declare<RandomNumber>("random", "Picks whole numbers at random, the same ones in every run.")
            .argument("range", Arg::Number, "How many numbers there are to pick from.")
            .inlet("in", "Asks for a number.")
            .on("bang", "Picks a number.", [](RandomNumber& self) { self.draw(self.range_); })
            .on<&RandomNumber::draw>("float", "Sets the range and picks a number.")
            .on("seed number", "Restarts the sequence. Equal seeds give equal sequences.",
                [](RandomNumber& self, double seed) { self.state_ = static_cast<std::uint32_t>(toWhole(seed)); })
            .numberInlet<&RandomNumber::range_>("range", "How many numbers there are to pick from.")
            .outlet("number", "From 0 up to one less than the range.");
    }

private:
    void draw(double range) {
        range_ = range;
        const auto count = static_cast<double>(std::max<std::int64_t>(toWhole(range), 1));
        outlet().send(std::floor(count * drawFraction(state_)));
    }

    double range_;
    std::uint32_t state_;
};

} // namespace

void addRandom(Registry& registry) {
    registry.add(RandomNumber::declare());
}

} // namespace cordage::objects
