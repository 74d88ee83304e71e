#include "objects/file/FileObject.h"

#include "core/engine/canvas/Canvas.h"
#include "core/message/Text.h"

#include <array>
#include <cerrno>
#include <charconv>

namespace cordage::objects {

namespace fs = std::filesystem;

WorkingFolder::WorkingFolder() {
    std::error_code ignored;
    path = fs::current_path(ignored);
}

FileObject::FileObject(const Setup& setup, bool verbose)
    : Object(setup), verbose_(setup.flag("-v") || (verbose && !setup.flag("-q"))) {
    if (const auto mode = setup.flag("-m"))
        setCreationMode(mode->empty() ? Atom(Symbol()) : mode->front());
}

void FileObject::setCreationMode(Atom mode) {
    const std::string text = plainText(mode);
    const int base = text.starts_with("0o") ? 8 : text.starts_with("0x") ? 16 : 10;
    const char* const end = text.data() + text.size();
    unsigned bits = 0;
    const auto read = std::from_chars(text.data() + (base == 10 ? 0 : 2), end, bits, base);
    if (read.ec != std::errc() || read.ptr != end)
        return error("'{}' is not a set of permissions; write them in octal, as in 0o644", text);
    creationMode_ = static_cast<fs::perms>(bits) & fs::perms::mask;
}

std::string FileObject::expand(Symbol name) const {
    return name == "~" || name.text().starts_with("~/") ? canvas().scope().resolve(name.text()) : name.string();
}

fs::path FileObject::locate(Symbol name) const {
    return name.empty() ? fs::path() : engine().service<WorkingFolder>().path / expand(name);
}

void FileObject::restrict(const fs::path& created, std::error_code& failure) const {
    if (creationMode_ != fs::perms::mask)
        fs::permissions(created, fs::perms::all & ~creationMode_, fs::perm_options::remove, failure);
}

void FileObject::complain(std::string_view action, Symbol name, std::error_code cause) const {
    if (verbose_)
        error("cannot {} '{}': {}", action, name.text(), cause.message());
}

void FileObject::fail(std::string_view action, Symbol name, std::error_code cause) {
    complain(action, name, cause);
    outlet(1).bang();
}

void FileObject::sendPair(Atom first, Atom second) {
    outlet(0).sendList(std::array{first, second});
}

std::error_code lastSystemError() {
    return {errno, std::generic_category()};
}

} // namespace cordage::objects
