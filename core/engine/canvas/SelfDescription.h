#pragma once

#include "core/engine/object/Class.h"
#include "core/patch/ObjectInfo.h"

namespace cordage {

/// What an abstraction says of itself, in the form of a built-in object's declaration.
class SelfDescription {
public:
    SelfDescription(std::string_view name, const Patch& patch);
    SelfDescription(const SelfDescription&) = delete;
    SelfDescription& operator=(const SelfDescription&) = delete;

    /// It can create nothing, and lasts as long as this does.
    const Class& declaration() const { return declaration_; }

private:
    ObjectInfo info_;
    Class declaration_;
};

} // namespace cordage
