#include "core/patch/TrustedFiles.h"

#include "core/patch/SearchPath.h"
#include "core/patch/TextFile.h"
#include "core/platform/Installation.h"

#include <fmt/format.h>

#include <cstdint>

namespace cordage {
namespace {

namespace fs = std::filesystem;

/// FNV-1a. The records outlive a release, and std::hash may change with one.
std::string digestOf(std::string_view bytes) {
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const char byte : bytes)
        hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    return fmt::format("{:016x}", hash);
}

fs::path canonicalPath(const fs::path& file) {
    std::error_code ignored;
    return fs::weakly_canonical(fs::absolute(file, ignored), ignored);
}

fs::path recordOf(const fs::path& file) {
    return stateFolder() / "trusted" / digestOf(canonicalPath(file).native());
}

std::string describe(const fs::path& file) {
    return decodeText(fmt::format("{} {}\n", digestOf(readTextFile(file)), canonicalPath(file).string()));
}

} // namespace

bool isTrustedFile(const fs::path& file) try {
    std::error_code ignored;
    const fs::path record = recordOf(file);
    const fs::path examples = canonicalPath(dataFolder() / "patches");
    return (!examples.empty() && canonicalPath(file).native().starts_with((examples / "").native())) ||
           (fs::exists(record, ignored) && readTextFile(record) == describe(file));
} catch (const FileError&) {
    return false;
}

void trustFile(const fs::path& file) {
    const fs::path record = recordOf(file);
    std::error_code ignored; // the write names the cause
    fs::create_directories(record.parent_path(), ignored);
    writeTextFile(record, describe(file));
}

} // namespace cordage
