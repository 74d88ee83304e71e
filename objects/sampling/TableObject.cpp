#include "objects/sampling/TableObject.h"

#include <algorithm>
#include <utility>

namespace cordage::objects {

TableObject::TableObject(const Setup& setup, dsp::Access access) : BlockObject(setup), access_(access) {
    lookUp(setup.arguments);
}

bool TableObject::lookUp(AtomSpan names) {
    // Old patches leave numbers after the name, which mean nothing.
    std::size_t count = 1;
    while (atomAt(names, count).isSymbol())
        ++count;
    names_.resize(count);
    bool changed = false;
    for (std::size_t index = 0; index < count; ++index) {
        const Name* name = &nameIn(*this, atomAt(names, index).symbol());
        changed |= std::exchange(names_[index], name) != name;
    }
    return changed;
}

void TableObject::useArrays(AtomSpan names) {
    const std::size_t before = names_.size();
    if (lookUp(names))
        for (const Name* name : names_)
            nowUses(*name, access_);
    if (names_.size() != before)
        rewire();
    checkArrays();
}

void TableObject::checkArrays() const {
    for (const Name* name : names_)
        if (const Array* found = name->symbol().empty() ? nullptr : findArray(*this, *name))
            check(*found, name->symbol());
}

void TableObject::prepare(BlockPlan& plan) {
    checkArrays();
    for (const Name* name : names_)
        plan.uses.push_back({name, access_});
    plan.inputChannels = plan.outputChannels =
        access_ == dsp::Access::Write ? arrayCount() : std::max(plan.inputChannels, arrayCount());
}

} // namespace cordage::objects
