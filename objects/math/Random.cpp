#include "core/engine/Engine.h"
#include "objects/math/Math.h"
#include "objects/math/Whole.h"

#include <cmath>

namespace cordage::objects {
namespace {

/// Gives each [random] the seed that it would get in Pd, so that a piece plays the same notes in both.
class RandomSeeds : public Service {
public:
    std::uint32_t next() {
        state_ = state_ * 435898247U + 938284287U;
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
        state_ = state_ * 472940017U + 832416023U;
        const auto count = static_cast<double>(std::max<std::int64_t>(toWhole(range), 1));
        outlet().send(std::floor(count * state_ * 0x1p-32));
    }

    double range_;
    std::uint32_t state_;
};

} // namespace

void addRandom(Registry& registry) {
    registry.add(RandomNumber::declare());
}

} // namespace cordage::objects
