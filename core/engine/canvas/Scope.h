#pragma once

#include "core/message/Dollars.h"

#include <memory>
#include <optional>
#include <string>

namespace cordage {

class Engine;
struct Permissions;
struct SearchPath;

/// One live copy of a patch file: what its canvas and all the subpatches in it share.
struct Scope {
    Engine& engine;
    /// The scope in which this one is an abstraction, if it is one.
    const Scope* parent = nullptr;
    /// An absolute path.
    std::string file;
    int instanceNumber = 0;
    Atoms arguments{};
    /// Never null.
    std::shared_ptr<Permissions> permissions;
    /// The file came from Pd, where `$0` in a message box is 0.
    bool pdDialect = false;
    /// From [declare], as absolute paths.
    std::vector<std::string> declaredPaths{};

    Dollars dollars() const { return {instanceNumber, arguments}; }
    std::string folder() const;
    /// Acts on the flags of one declaration.
    void declare(AtomSpan flags);

    /// Declared paths from here outward, this file's folder, then the user's paths.
    SearchPath searchPath() const;
    /// An existing file, for reading.
    std::optional<std::string> findFile(std::string_view name) const;
    /// Where a file of that name is to be written: relative to this file's folder unless it is absolute.
    std::string resolve(std::string_view name) const;
};

} // namespace cordage
