#include "core/engine/Trust.h"
#include "core/platform/FileDraft.h"
#include "objects/file/FileFamily.h"
#include "objects/file/FileObject.h"

#include <algorithm>

namespace cordage::objects {
namespace {

namespace fs = std::filesystem;

/// A copy that fails leaves the destination as it was.
std::error_code copyFile(const fs::path& from, const fs::path& to) try {
    std::optional<FileDraft> draft;
    if (std::error_code absent; !fs::equivalent(from, to, absent) && FileDraft::suits(to))
        draft.emplace(to);
    fs::copy_file(from, draft ? draft->path() : to, fs::copy_options::overwrite_existing);
    if (draft)
        draft->commit();
    return {};
} catch (const std::system_error& error) {
    return error.code();
}

class FileChanger : public FileObject {
public:
    using FileObject::FileObject;

    static Class declareMakeFolder() {
        return withCreationMode(
                   begin(Declare<FileChanger>("file mkdir", "Makes a folder, and any that lead to it.", true), "path",
                         "The folder to make."))
            .on<&FileChanger::makeFolder>("symbol", "Is made, unless it is there already.")
            .outlet("done", "The path, once the folder is there.")
            .outlet("failed", "A bang if it could not be made.");
    }

    static Class declareDelete() {
        return begin(Declare<FileChanger>("file delete", "Deletes a file or folder for good, without asking."), "path",
                     "What to delete.")
            .on("symbol", "Deletes a file or an empty folder.",
                [](FileChanger& self, Symbol name) { self.remove(name, false); })
            .on("recursive path", "Deletes a folder and all in it, unless that would take the home folder.",
                [](FileChanger& self, Symbol name) { self.remove(name, true); })
            .outlet("done", "The path, once it is gone.")
            .outlet("failed", "A bang if it could not be deleted.");
    }

    template <bool Moves> static Class declareTransfer(std::string_view name, std::string_view description) {
        return begin(Declare<FileChanger>(name, description), "paths", "A source and a destination.")
            .template on<&FileChanger::transfer<Moves>>(
                "list source destination", "The destination is a folder, or a file, which is replaced if it exists.")
            .outlet("done", "The same list, on success.")
            .outlet("failed", "A bang on failure.");
    }

private:
    void makeFolder(Symbol name) {
        std::error_code failure;
        fs::path reached;
        for (const fs::path& part : locate(name)) {
            reached /= part;
            if (!fs::is_directory(reached, failure) && !mayAccess(*this, reached))
                return outlet(1).bang();
            if (fs::create_directory(reached, failure))
                restrict(reached, failure);
            if (failure)
                return fail("make the folder", name, failure);
        }
        outlet().send(name);
    }

    bool holdsHome(const fs::path& path) const {
        std::error_code ignored;
        if (fs::is_symlink(path, ignored))
            return false;
        const fs::path home = fs::weakly_canonical(locate(Symbol("~")), ignored);
        const fs::path real = fs::canonical(path, ignored);
        return !real.empty() && std::ranges::mismatch(real, home).in1 == real.end();
    }

    void remove(Symbol name, bool withContents) {
        fs::path path = locate(name);
        if (!path.has_filename())
            path = path.parent_path(); // with the slash, a link to a folder would be followed
        if (withContents && holdsHome(path))
            return fail("delete", name, std::make_error_code(std::errc::operation_not_permitted));
        if (!path.empty() && !mayAccess(*this, path, FileAccess::Delete))
            return outlet(1).bang();
        std::error_code failure;
        const bool existed = withContents ? fs::remove_all(path, failure) != 0 : fs::remove(path, failure);
        if (failure || !existed)
            return fail("delete", name, failure ? failure : std::make_error_code(std::errc::no_such_file_or_directory));
        outlet().send(name);
    }

    template <bool Moves> void transfer(Symbol source, Symbol destination) {
        if (source.empty() || destination.empty())
            return error("needs a list of two symbols: the source and the destination");
        const fs::path from = locate(source);
        fs::path to = locate(destination);
        std::error_code failure;
        if (fs::is_directory(to, failure))
            to /= from.filename();
        // A move replaces a link at the destination, unless it has to copy.
        const auto mayRemove = [this](const fs::path& path) { return mayAccess(*this, path, FileAccess::Delete); };
        if (!mayAccess(*this, to) || (Moves && !(mayRemove(from) && mayRemove(to))))
            return outlet(1).bang();
        if (Moves)
            fs::rename(from, to, failure);
        if (!Moves || failure == std::errc::cross_device_link) {
            failure = copyFile(from, to);
            if (Moves && !failure)
                fs::remove(from, failure);
        }
        if (failure)
            return fail(Moves ? "move" : "copy", source, failure);
        sendPair(source, destination);
    }
};

} // namespace

void addFileChanges(Registry& registry) {
    registry.add(FileChanger::declareMakeFolder());
    registry.add(FileChanger::declareTransfer<false>("file copy", "Copies a file."));
    registry.add(FileChanger::declareTransfer<true>("file move", "Moves or renames a file or folder."));
    registry.add(FileChanger::declareDelete());
}

} // namespace cordage::objects
