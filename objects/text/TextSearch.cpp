#include "core/message/Text.h"
#include "objects/data/DataUser.h"
#include "objects/text/Texts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace cordage::objects {
namespace {

class TextSearch : public DataUser {
public:
    explicit TextSearch(const Setup& setup) : DataUser(setup) {
        Test test = Test::Equal;
        for (const Atom& word : options(setup)) {
            if (word.isNumber())
                criteria_.push_back(
                    {static_cast<std::size_t>(std::max(0, toInt(word.number()))), std::exchange(test, Test::Equal)});
            else
                test = testNamed(word);
        }
        if (criteria_.empty())
            criteria_.emplace_back();
    }

    static Class declare() {
        return end(begin(Declare<TextSearch>("text search", "Finds the line of a text that best matches some keys."))
                       .argument("fields", Arg::Rest,
                                 "For each key, the number of its field, after >, >=, <, <= or near if it need not be "
                                 "equal. Further keys take the fields after the last, and its comparison.")
                       .inlet("keys", "What to look for.")
                       .on<&TextSearch::search>("list", "Finds the closest matching line, and of equals the first.")
                       .on<&TextSearch::setRange>("range first count", "Searches only these lines.")
                       .outlet("line", "The number of the line, or -1 if none matches."));
    }

private:
    enum class Test { Equal, Above, AtLeast, Below, AtMost, Near };
    struct Criterion {
        std::size_t field = 0;
        Test test = Test::Equal;
    };

    Test testNamed(const Atom& word) const {
        constexpr std::array<std::string_view, 6> names{"=", ">", ">=", "<", "<=", "near"};
        const auto* found = std::ranges::find(names, word.symbol().text());
        if (found != names.end())
            return static_cast<Test>(found - names.begin());
        error("'{}' is not a comparison: use >, >=, <, <= or near", plainText(word));
        return Test::Equal;
    }

    static bool passes(const Atom& field, Test test, const Atom& key) {
        if (!key.isNumber() || !field.isNumber())
            return field == key;
        switch (test) {
        case Test::Equal: return field.number() == key.number();
        case Test::Above: return field.number() > key.number();
        case Test::AtLeast: return field.number() >= key.number();
        case Test::Below: return field.number() < key.number();
        case Test::AtMost: return field.number() <= key.number();
        case Test::Near: break;
        }
        return true;
    }

    Criterion criterionFor(std::size_t key) const {
        if (key < criteria_.size())
            return criteria_[key];
        return {criteria_.back().field + key + 1 - criteria_.size(), criteria_.back().test};
    }

    bool matches(AtomSpan line, AtomSpan keys) const {
        for (std::size_t key = 0; key < keys.size(); ++key)
            if (const auto [field, test] = criterionFor(key);
                field >= line.size() || !passes(line[field], test, keys[key]))
                return false;
        return true;
    }

    /// Both lines match. The first key on which they differ decides.
    bool isCloser(AtomSpan line, AtomSpan rival, AtomSpan keys) const {
        for (std::size_t key = 0; key < keys.size(); ++key) {
            const double goal = keys[key].number();
            const double mine = line[criterionFor(key).field].number();
            const double theirs = rival[criterionFor(key).field].number();
            // On one side of the goal, compare the values: distances from a goal such as 1e20 all round to the same.
            if (mine != theirs && (mine < goal) == (theirs < goal))
                return mine < goal ? mine > theirs : mine < theirs;
            if (std::abs(mine - goal) != std::abs(theirs - goal))
                return std::abs(mine - goal) < std::abs(theirs - goal);
        }
        return false;
    }

    void search(AtomSpan keys) {
        const TextBuffer* source = text();
        if (source == nullptr)
            return;
        if (keys.size() < criteria_.size())
            error("expected {} keys, but got {}", criteria_.size(), keys.size());
        const bool firstWins = std::ranges::all_of(criteria_, [](Criterion each) { return each.test == Test::Equal; });
        int best = -1;
        AtomSpan bestWords;
        for (int number = first_; number - first_ < count_ && !(firstWins && best >= 0); ++number) {
            const auto line = source->line(number);
            if (!line)
                break;
            const AtomSpan words = source->atoms(*line);
            if (matches(words, keys) && (best < 0 || isCloser(words, bestWords, keys))) {
                best = number;
                bestWords = words;
            }
        }
        outlet().send(best);
    }

    void setRange(int first, int count) {
        first_ = std::max(0, first);
        count_ = count;
    }

    std::vector<Criterion> criteria_;
    int first_ = 0;
    int count_ = std::numeric_limits<int>::max();
};

} // namespace

void addTextSearch(Registry& registry) {
    registry.add(TextSearch::declare());
}

} // namespace cordage::objects
