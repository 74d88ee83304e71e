#pragma once

#include <string>

namespace cordage {

/// It stays loaded for the rest of the process: its code and its statics are in use from then on.
class SharedLibrary {
public:
    /// When the names that it needs from others are looked up.
    enum class Binding { AtOnce, OnFirstUse };

    /// Throws std::runtime_error, in the loader's words.
    explicit SharedLibrary(const std::string& name, Binding binding = Binding::AtOnce);

    /// Null if it has no such name.
    void* find(const char* name) const;

    /// Lets libraries that are loaded later see the names of one that has been loaded privately.
    static void share(const std::string& loaded);

private:
    void* handle_;
};

} // namespace cordage
