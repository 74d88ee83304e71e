#pragma once

#include "core/message/Atom.h"
#include "core/patch/model/Property.h"

namespace cordage {

class Object;
struct Box;

/// A box inside an abstraction, such as [savestate], whose lists are saved with the box that holds the abstraction.
class StateKeeper {
public:
    virtual ~StateKeeper() = default;
    virtual std::vector<Atoms> collectState() = 0;
    /// Every keeper in the abstraction is given every list.
    virtual void restoreState(AtomSpan list) = 0;
};

/// These do nothing unless `holder` is an abstraction or a clone. A clone's lists begin with the index of their copy.
/// An abstraction with no keeper has the settings on its panel saved instead.
void saveKeptState(Object& holder, Box& saved);
void restoreKeptState(Object& holder, const Property::List& lines);

} // namespace cordage
