#include "core/protocol/views/PoleZeroView.h"

#include <cmath>

namespace cordage {

using dsp::PoleZero;

std::vector<dsp::Root> rootsFromProperty(const Property& stored, double radius) {
    const Property::List& parts = stored.list();
    std::vector<dsp::Root> roots;
    for (std::size_t index = 0; index + 1 < parts.size() && roots.size() < PoleZero::maxRoots; index += 2)
        roots.push_back(rootWithin({parts[index].number(), parts[index + 1].number()}, radius));
    return roots;
}

dsp::Root rootWithin(dsp::Root root, double radius) {
    const double distance = std::abs(root);
    return !std::isfinite(distance) ? 0 : distance > radius ? root * (radius / distance) : root;
}

Property rootsToProperty(const std::vector<dsp::Root>& roots) {
    Property::List parts;
    for (const dsp::Root root : roots)
        parts.insert(parts.end(), {root.real(), root.imag()});
    return parts;
}

Property PoleZeroView::toProperty() const {
    Properties view;
    view.set("poles", rootsToProperty(design.poles));
    view.set("zeros", rootsToProperty(design.zeros));
    view.set("gain", design.gain);
    view.set("locus", locus);
    view.set("rate", sampleRate);
    return view;
}

PoleZeroView PoleZeroView::from(const Property& view) {
    const Properties& fields = view.fields();
    return {{rootsFromProperty(fields["poles"], PoleZero::maxPoleRadius),
             rootsFromProperty(fields["zeros"], PoleZero::maxZeroRadius), fields["gain"].number(1)},
            fields["locus"].number(),
            fields["rate"].number(48000)};
}

} // namespace cordage
