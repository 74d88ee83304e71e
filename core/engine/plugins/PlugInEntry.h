#pragma once

#include "core/engine/object/Class.h"

/// Raised whenever a header that plug-ins compile against changes. A plug-in built for another number is refused.
#define CORDAGE_INTERFACE_VERSION 1

/// The version follows these words in the plug-in's file, where it can be read without running any of its code.
#define CORDAGE_STAMP_PREFIX "a Cordage plug-in for interface "
#define CORDAGE_QUOTE(text) #text
#define CORDAGE_STAMP(version) CORDAGE_STAMP_PREFIX CORDAGE_QUOTE(version)

namespace cordage {

/// All that a plug-in exports.
struct PlugInEntry {
    const char* stamp;
    /// Shows whether the plug-in shares the engine's inline variables, or has hidden copies of its own.
    Symbol bang;
    Class (*declare)();
};

} // namespace cordage

/// Makes a file a plug-in. `Type` is the object's class, which has a `static Class declare()`.
#define CORDAGE_OBJECT(Type)                                                                                           \
    extern "C" [[gnu::visibility("default")]] const ::cordage::PlugInEntry cordage_plug_in {                           \
        CORDAGE_STAMP(CORDAGE_INTERFACE_VERSION), ::cordage::selectors::bang, &Type::declare                           \
    }
