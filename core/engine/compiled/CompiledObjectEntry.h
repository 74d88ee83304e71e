#pragma once

#include "core/engine/object/Class.h"

/// Raised whenever a header that compiled objects compile against changes. A compiled object built for another number
/// is refused.
#define CORDAGE_INTERFACE_VERSION 2

/// The version follows these words in the compiled object's file, where it can be read without running any of its code.
/// The words never change, or a file for an older interface would not be known for one.
#define CORDAGE_STAMP_PREFIX "a Cordage plug-in for interface "
#define CORDAGE_QUOTE(text) #text
#define CORDAGE_STAMP(version) CORDAGE_STAMP_PREFIX CORDAGE_QUOTE(version)

namespace cordage {

/// All that a compiled object exports.
struct CompiledObjectEntry {
    const char* stamp;
    /// Shows whether the compiled object shares the engine's inline variables, or has hidden copies of its own.
    Symbol bang;
    Class (*declare)();
};

} // namespace cordage

/// Makes a file a compiled object. `Type` is the object's class, which has a `static Class declare()`.
#define CORDAGE_OBJECT(Type)                                                                                           \
    extern "C" [[gnu::visibility("default")]] const ::cordage::CompiledObjectEntry cordage_plug_in {                   \
        CORDAGE_STAMP(CORDAGE_INTERFACE_VERSION), ::cordage::selectors::bang, &Type::declare                           \
    }
