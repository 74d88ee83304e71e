#pragma once

#include "core/engine/Engine.h"
#include "core/engine/object/Declare.h"

#include <filesystem>

namespace cordage::objects {

/// Where the [file] boxes of one engine take relative paths to start. [file cwd] moves it, and leaves the process's own
/// working folder alone.
struct WorkingFolder : Service {
    WorkingFolder();
    std::filesystem::path path;
};

/// What the functions of [file] share: how they read a path, and how they report a failure.
class FileObject : public Object {
public:
    explicit FileObject(const Setup& setup, bool verbose = false);

    /// Begins a declaration with the flags and the first inlet.
    template <class T>
    static Declare<T>& begin(Declare<T>&& type, std::string_view inletName, std::string_view inletDescription) {
        return type.flag("-v", "Reports failures in the console.")
            .flag("-q", "Does not report them.")
            .inlet(inletName, inletDescription)
            .template on<&FileObject::setVerbose>("verbose on", "Turns reports of failures on or off.");
    }
    /// For the functions that create something.
    template <class T> static Declare<T>& withCreationMode(Declare<T>& type) {
        return type.flag("-m mode", "The most permissions that what is created may have, as in 0o600.")
            .template on<&FileObject::setCreationMode>("creationmode mode", "Does the same as -m.");
    }

protected:
    /// Replaces a leading `~` by the user's home folder.
    std::string expand(Symbol name) const;
    /// An absolute path, or an empty one for the empty symbol.
    std::filesystem::path locate(Symbol name) const;
    /// Takes away from a new file or folder the permissions that the creation mode lacks.
    void restrict(const std::filesystem::path& created, std::error_code& failure) const;

    /// Reports the cause, unless the box is quiet.
    void complain(std::string_view action, Symbol name, std::error_code cause) const;
    /// The same, and bangs the right outlet.
    void fail(std::string_view action, Symbol name, std::error_code cause);
    void sendPair(Atom first, Atom second);

private:
    void setVerbose(double on) { verbose_ = on != 0; }
    void setCreationMode(Atom mode);

    std::filesystem::perms creationMode_ = std::filesystem::perms::mask;
    bool verbose_;
};

/// What errno says.
std::error_code lastSystemError();

} // namespace cordage::objects
