#pragma once

#include "core/message/Atom.h"

#include <string>

namespace cordage::objects {

/// The typical spectrum of each instrument's attack.
class AttackTemplates {
public:
    std::size_t size() const { return templates_.size(); }
    bool isLearning() const { return hitsEach_ > 0; }

    /// Forgets them all, and then makes one from every `hitsEach` attacks. With 0, keeps them and stops learning.
    void learn(int hitsEach);
    void forgetLast();

    /// The number of the template that the attack is most like, or that it has just gone into. 0 if there is none.
    std::size_t hear(std::span<const double> loudness);

    /// A line for each template.
    std::string text() const;
    /// Returns false, and changes nothing, unless the numbers make whole templates.
    bool read(AtomSpan atoms, std::size_t bands);

private:
    std::vector<std::vector<double>> templates_;
    int hitsEach_ = 0;
    /// In the last template, if it wants more.
    int hits_ = 0;
};

} // namespace cordage::objects
