#include "objects/analysis/AttackTemplates.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace cordage::objects {
namespace {

double dotProduct(std::span<const double> a, std::span<const double> b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double lengthOf(std::span<const double> spectrum) {
    return std::sqrt(dotProduct(spectrum, spectrum)) + 1e-20;
}

} // namespace

void AttackTemplates::learn(int hitsEach) {
    hitsEach_ = hitsEach;
    hits_ = 0;
    if (isLearning())
        templates_.clear();
}

void AttackTemplates::forgetLast() {
    if (!templates_.empty())
        templates_.pop_back();
    hits_ = 0;
}

std::size_t AttackTemplates::hear(std::span<const double> loudness) {
    if (isLearning()) {
        if (hits_ == 0)
            templates_.emplace_back(loudness.size());
        ++hits_;
        // Soft hits count as much as hard ones.
        const double scale = 100 / lengthOf(loudness);
        for (std::size_t band = 0; band < loudness.size(); ++band)
            templates_.back()[band] += (loudness[band] * scale - templates_.back()[band]) / hits_;
        hits_ %= hitsEach_;
        return templates_.size() - 1;
    }
    std::size_t best = 0;
    double bestLikeness = 0;
    for (std::size_t index = 0; index < templates_.size(); ++index) {
        const double likeness = dotProduct(templates_[index], loudness) / lengthOf(templates_[index]);
        if (likeness > bestLikeness) {
            bestLikeness = likeness;
            best = index;
        }
    }
    return best;
}

std::string AttackTemplates::text() const {
    std::string text;
    for (const std::vector<double>& spectrum : templates_)
        for (const double& loudness : spectrum)
            text += fmt::format("{:.2f}{}", loudness, &loudness == &spectrum.back() ? '\n' : ' ');
    return text;
}

bool AttackTemplates::read(AtomSpan atoms, std::size_t bands) {
    std::vector<std::vector<double>> templates;
    for (const Atom& atom : atoms) {
        if (!atom.isNumber())
            return false;
        if (templates.empty() || templates.back().size() == bands)
            templates.emplace_back();
        templates.back().push_back(atom.number());
    }
    if (atoms.size() % bands != 0)
        return false;
    templates_ = std::move(templates);
    hits_ = 0;
    return true;
}

} // namespace cordage::objects
