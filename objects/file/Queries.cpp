#include "core/platform/FileStatus.h"
#include "objects/file/FileFamily.h"
#include "objects/file/FileObject.h"
#include "objects/patching/EnclosingScope.h"

#include <algorithm>
#include <array>
#include <ctime>

namespace cordage::objects {
namespace {

namespace fs = std::filesystem;

double sizeOf(const FileStatus& status) {
    return status.type == fs::file_type::regular     ? static_cast<double>(status.size)
           : status.type == fs::file_type::directory ? 0
                                                     : -1;
}

std::string_view typeOf(const FileStatus& status) {
    switch (status.type) {
    case fs::file_type::regular: return "file";
    case fs::file_type::directory: return "directory";
    case fs::file_type::block: return "blockdevice";
    case fs::file_type::character: return "characterdevice";
    case fs::file_type::fifo: return "pipe";
    case fs::file_type::socket: return "socket";
    default: return "unknown";
    }
}

class FileInspector : public FileObject {
public:
    using Fact = double (*)(const FileStatus&);

    /// With no `fact`, the box tells all of them.
    FileInspector(const Setup& setup, Fact fact) : FileObject(setup), fact_(fact) {}

    static Class declare(std::string_view name, std::string_view description, std::string_view answer, Fact fact) {
        return begin(Declare<FileInspector>(name, description, fact), "path", "What to look at.")
            .on<&FileInspector::inspect>("symbol", "Is looked up, following symbolic links.")
            .outlet("answer", answer)
            .outlet("failed", "A bang if there is no such path.");
    }

private:
    void inspect(Symbol name) {
        const fs::path path = locate(name);
        const std::optional<FileStatus> status = statusOf(path);
        if (!status)
            fail("look at", name, lastSystemError());
        else if (fact_ != nullptr)
            outlet().send(fact_(*status));
        else
            tellAll(path, *status);
    }

    void tellAll(const fs::path& path, const FileStatus& status) {
        const auto tell = [this](std::string_view fact, Atom value) { outlet().send({Symbol(fact), {&value, 1}}); };
        std::error_code ignored;
        tell("size", sizeOf(status));
        tell("readable", hasRight(path, FileRight::Read));
        tell("writable", hasRight(path, FileRight::Write));
        tell("executable", hasRight(path, FileRight::Execute));
        tell("owned", status.isOwned);
        tell("isfile", status.type == fs::file_type::regular);
        tell("isdirectory", status.type == fs::file_type::directory);
        tell("issymlink", fs::is_symlink(path, ignored));
        tell("uid", status.user);
        tell("gid", status.group);
        tell("permissions", static_cast<int>(status.permissions));
        tell("type", Symbol(typeOf(status)));
        tellTime("atime", status.accessed);
        tellTime("mtime", status.modified);
    }

    void tellTime(std::string_view fact, std::time_t time) {
        std::tm local{};
        localtime_r(&time, &local);
        const std::array<Atom, 7> fields{local.tm_year + 1900, local.tm_mon + 1, local.tm_mday, local.tm_hour,
                                         local.tm_min,         local.tm_sec,     local.tm_isdst};
        outlet().send({Symbol(fact), fields});
    }

    Fact fact_;
};

class FileFinder : public FileObject {
public:
    using FileObject::FileObject;

    static Class declareGlob() {
        return begin(Declare<FileFinder>("file glob", "Lists the files and folders that fit a pattern."), "pattern",
                     "* stands for any characters and ? for one, but not for a leading dot.")
            .on<&FileFinder::glob>("symbol", "Is searched for. With / at its end, only folders fit.")
            .outlet("found", "For each, in order of name: its path, then 1 for a folder or 0 for a file.")
            .outlet("none", "A bang if nothing fits.");
    }

    static Class declareWhich() {
        return begin(Declare<FileFinder>("file which", "Finds a file in the folders that the patch searches."), "name",
                     "The file to find.")
            .on<&FileFinder::which>("list name level", "Level 1 searches as the patch that uses this one would.")
            .outlet("found", "Its path, then 0.")
            .outlet("missing", "The name, if there is no such file.");
    }

    static Class declareWorkingFolder() {
        return begin(Declare<FileFinder>("file cwd", "Tells or sets where relative paths in [file] start."), "in",
                     "Asks for the folder, or sets it.")
            .on<&FileFinder::tellWorkingFolder>("bang", "Sends the folder.")
            .on<&FileFinder::setWorkingFolder>("symbol", "Moves to this folder, and sends it.")
            .outlet("folder", "The working folder.")
            .outlet("failed", "A bang if there is no such folder.");
    }

private:
    /// The paths in a folder that fit one component of a pattern. `prefix` is empty or ends with a slash.
    void addMatches(const std::string& prefix, const std::string& part, std::vector<std::string>& matches) const {
        if (part.find_first_of("*?[") == std::string::npos)
            return matches.push_back(prefix + part);
        std::error_code failure;
        for (fs::directory_iterator entry(engine().service<WorkingFolder>().path / prefix, failure), end;
             !failure && entry != end; entry.increment(failure)) {
            const std::string name = entry->path().filename().string();
            if (name == part || matchesPattern(part, name))
                matches.push_back(prefix + name);
        }
    }

    std::vector<std::string> pathsFitting(const std::string& pattern) const {
        std::vector<std::string> paths{""};
        for (std::size_t start = 0; start <= pattern.size();) {
            const std::size_t end = std::min(pattern.find('/', start), pattern.size());
            std::vector<std::string> longer;
            for (const std::string& path : paths)
                addMatches(start == 0 ? path : path + '/', pattern.substr(start, end - start), longer);
            paths = std::move(longer);
            start = end + 1;
        }
        std::ranges::sort(paths);
        return paths;
    }

    void glob(Symbol name) {
        std::string pattern = expand(name);
        const bool foldersOnly = pattern.ends_with('/');
        while (pattern.size() > 1 && pattern.ends_with('/'))
            pattern.pop_back();
        bool found = false;
        for (const std::string& path : pathsFitting(pattern)) {
            std::error_code ignored;
            const fs::path located = locate(Symbol(path));
            const bool isFolder = fs::is_directory(located, ignored);
            if (isFolder || (!foldersOnly && fs::exists(fs::symlink_status(located, ignored)))) {
                found = true;
                sendPair(Symbol(path), isFolder);
            }
        }
        if (!found)
            fail("find", name, std::make_error_code(std::errc::no_such_file_or_directory));
    }

    void which(Symbol name, int level) {
        if (const auto path = enclosingScope(*this, level).findFile(name.text()))
            return sendPair(Symbol(*path), 0);
        complain("find", name, std::make_error_code(std::errc::no_such_file_or_directory));
        outlet(1).send(name);
    }

    void tellWorkingFolder() { outlet().send(Symbol(engine().service<WorkingFolder>().path.string())); }

    void setWorkingFolder(Symbol name) {
        std::error_code failure;
        const fs::path folder = fs::canonical(locate(name), failure);
        if (failure || !fs::is_directory(folder, failure))
            return fail("move to", name, failure ? failure : std::make_error_code(std::errc::not_a_directory));
        engine().service<WorkingFolder>().path = folder;
        tellWorkingFolder();
    }
};

} // namespace

void addFileQueries(Registry& registry) {
    registry.add(FileFinder::declareWhich());
    registry.add(FileFinder::declareGlob());
    registry.add(FileFinder::declareWorkingFolder());
    registry.add(
        FileInspector::declare("file stat", "Tells what the system knows about a file or folder.",
                               "The messages size, readable, writable, executable, owned, isfile, isdirectory, "
                               "issymlink, uid, gid, permissions, type, atime and mtime.",
                               nullptr));
    registry.add(FileInspector::declare(
        "file isfile", "Tells whether a path is an ordinary file.", "1 or 0.",
        [](const FileStatus& status) { return status.type == fs::file_type::regular ? 1.0 : 0.0; }));
    registry.add(FileInspector::declare(
        "file isdirectory", "Tells whether a path is a folder.", "1 or 0.",
        [](const FileStatus& status) { return status.type == fs::file_type::directory ? 1.0 : 0.0; }));
    registry.add(FileInspector::declare("file size", "Tells how long a file is.", "Bytes; 0 for a folder.", sizeOf));
}

} // namespace cordage::objects
