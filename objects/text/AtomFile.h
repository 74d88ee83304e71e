#pragma once

#include "core/engine/object/Object.h"

namespace cordage::objects {

/// The atoms in a text file, which is looked for on the search path of `user`'s patch. `user` reports a failure.
std::optional<Atoms> readAtomFile(const Object& user, Symbol name, bool rowsAreLines = false);

/// Writes beside `user`'s patch, unless the name is absolute. `user` reports a failure.
void writeFileFor(const Object& user, Symbol name, std::string_view text);

} // namespace cordage::objects
