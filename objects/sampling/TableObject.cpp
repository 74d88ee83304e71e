#include "objects/sampling/TableObject.h"

#include <algorithm>

namespace cordage::objects {

TableObject::TableObject(const Setup& setup, dsp::Access access) : BlockObject(setup), access_(access) {
    lookUp(setup.arguments);
}

void TableObject::lookUp(AtomSpan names) {
    // Old patches leave numbers after the name, which mean nothing.
    names_.assign(1, &nameIn(*this, atomAt(names, 0).symbol()));
    for (const Atom& name : after(names, 1))
        if (name.isSymbol())
            names_.push_back(&nameIn(*this, name.symbol()));
}

void TableObject::useArrays(AtomSpan names) {
    const std::size_t before = names_.size();
    lookUp(names);
    checkArrays();
    if (names_.size() != before)
        rewire();
    for (const Name* name : names_)
        nowUses(*name, access_);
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
    plan.inputChannels = plan.outputChannels = std::max(plan.inputChannels, arrayCount());
}

} // namespace cordage::objects
