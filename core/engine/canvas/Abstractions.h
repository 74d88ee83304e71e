#pragma once

#include "core/engine/Engine.h"

#include <optional>
#include <unordered_map>

namespace cordage {

struct Scope;

struct Abstraction {
    std::string file;
    std::shared_ptr<const Patch> patch;
};

/// A file's declarations act before any box is made, wherever in it they stand.
void applyDeclarations(Scope& scope, const Patch& patch);

/// Finds and reads abstraction files.
class Abstractions : public Service {
public:
    /// Held while a canvas is being built. Until the outermost one ends, each file is read only once, however many
    /// copies are made of it; after that it is read anew, in case it has changed.
    class Loading {
    public:
        /// Throws BadArguments if canvases are nested too deeply.
        explicit Loading(Engine& engine);
        Loading(const Loading&) = delete;
        Loading& operator=(const Loading&) = delete;
        ~Loading();

    private:
        Abstractions& abstractions_;
    };

    /// Looks on the scope's search path and then, if asked to, among the standard abstractions.
    /// Throws FileError, or BadArguments for a file that would contain itself.
    std::optional<Abstraction> find(const Scope& scope, Symbol name, bool includeStandard);
    /// findCompiledObject, remembered for as long as files are.
    const Class* findNative(const Scope& scope, Symbol name);

    /// Says that there is no such box, and where it was looked for.
    static std::string describeMissing(const Scope& scope, Symbol name);

private:
    std::unordered_map<std::string, std::optional<Abstraction>> known_;
    std::unordered_map<std::string, const Class*> knownCompiled_;
    int depth_ = 0;
};

} // namespace cordage
