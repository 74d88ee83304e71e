#include "core/engine/Engine.h"
#include "objects/list/Lists.h"

#include <array>
#include <cmath>
#include <fmt/format.h>
#include <numeric>

namespace cordage::objects {
namespace {

class Choice : public Object {
public:
    explicit Choice(const Setup& setup) : Object(setup), varies_(setup.number(0) != 0) {}

    static Class declare() {
        return Declare<Choice>("choice", "Finds the stored list of numbers whose direction is nearest to the input's.")
            .addition()
            .argument("vary", Arg::Number, "If not 0, a list is the likelier the longer it has not been chosen.")
            .inlet("in", "Lists of up to ten numbers.")
            .on<&Choice::choose>("list", "Is compared with each stored list.")
            .on<&Choice::add>("add numbers...", "Stores another list.")
            .on("clear", "Forgets the lists.", [](Choice& self) { self.candidates_.clear(); })
            .on<&Choice::print>("print", "Writes the lists to the console.")
            .outlet("index", "The best list, counted from 0, or -1 if none leans the same way.");
    }

private:
    using Direction = std::array<double, 10>;
    struct Candidate {
        Direction direction;
        /// 1 for the latest choice, whose weight is then 0.
        double age = 2;
    };

    static Direction directionOf(AtomSpan list) {
        Direction direction{};
        for (std::size_t index = 0; index < direction.size(); ++index)
            direction[index] = atomAt(list, index).number();
        return direction;
    }
    static double dot(const Direction& a, const Direction& b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    }

    void add(AtomSpan list) {
        Direction direction = directionOf(list);
        const double length = std::sqrt(dot(direction, direction));
        for (double& component : direction)
            component /= length > 0 ? length : 1;
        candidates_.push_back({direction});
    }

    void choose(AtomSpan list) {
        const Direction wanted = directionOf(list);
        Candidate* best = nullptr;
        double bestScore = 0;
        for (Candidate& candidate : candidates_) {
            const double score = dot(candidate.direction, wanted) * (varies_ ? std::log(candidate.age) : 1);
            if (score > bestScore) {
                best = &candidate;
                bestScore = score;
            }
        }
        if (best == nullptr)
            return outlet().send(-1.0);
        for (Candidate& candidate : candidates_)
            candidate.age = &candidate == best ? 1 : candidate.age + 1;
        outlet().send(static_cast<double>(best - candidates_.data()));
    }

    void print() const {
        for (const Candidate& candidate : candidates_) {
            std::string line = fmt::format("choice {}, age {}:", &candidate - candidates_.data(), candidate.age);
            for (const double component : candidate.direction)
                line += fmt::format(" {:.2f}", component);
            engine().host().print(line);
        }
    }

    std::vector<Candidate> candidates_;
    bool varies_;
};

} // namespace

void addChoice(Registry& registry) {
    registry.add(Choice::declare());
}

} // namespace cordage::objects
