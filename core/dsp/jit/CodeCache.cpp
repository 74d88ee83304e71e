#include "core/dsp/jit/CodeCache.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fmt/format.h>
#include <fstream>
#include <vector>

#include "core/platform/FileStatus.h"

namespace cordage::dsp::jit {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view extension = ".code";

std::string digestOf(std::string_view bytes) {
    return fmt::format("{:016x}", std::hash<std::string_view>{}(bytes));
}

std::string chosenFolder() {
    if (const char* chosen = std::getenv("CORDAGE_CODE_CACHE"))
        return chosen;
    if (const char* cache = std::getenv("XDG_CACHE_HOME"); cache != nullptr && cache[0] == '/')
        return std::string(cache) + "/cordage/code";
    const char* home = std::getenv("HOME");
    return home != nullptr && home[0] == '/' ? std::string(home) + "/.cache/cordage/code" : "";
}

/// What is in there will be executed, so nobody else may be able to put anything in.
bool isPrivate(const std::string& folder) {
    const std::optional<FileStatus> status = statusOf(folder);
    return status && status->isOwned &&
           (status->permissions & (fs::perms::group_write | fs::perms::others_write)) == fs::perms::none;
}

/// Empty if it is not a plain file that can be read.
std::string contentsOf(const std::string& path) {
    constexpr std::uintmax_t largest = 64 << 20;
    std::error_code error;
    const std::uintmax_t size = fs::file_size(path, error);
    if (error || size > largest)
        return {};
    std::string contents(size, 0);
    std::ifstream file(path, std::ios::binary);
    return file.read(contents.data(), static_cast<std::streamsize>(size)) ? contents : std::string();
}

} // namespace

CodeCache::CodeCache() : folder_(chosenFolder()) {}

std::string CodeCache::pathFor(const std::string& ir) const {
    return fmt::format("{}/{}{}", folder_, digestOf(ir), extension);
}

// A file holds the IR, so that a clash of names cannot mislead; the object; and the object's digest.
std::optional<std::string> CodeCache::find(const std::string& ir) const {
    if (!isPrivate(folder_))
        return std::nullopt;
    const std::string contents = contentsOf(pathFor(ir));
    const std::size_t digestLength = digestOf("").size();
    if (!contents.starts_with(ir) || contents.size() < ir.size() + digestLength)
        return std::nullopt;
    std::string object = contents.substr(ir.size(), contents.size() - ir.size() - digestLength);
    return contents.ends_with(digestOf(object)) ? std::optional(std::move(object)) : std::nullopt;
}

std::string CodeCache::prepare() const {
    if (folder_.empty())
        return std::getenv("CORDAGE_CODE_CACHE") != nullptr ? "CORDAGE_CODE_CACHE is empty" : "there is no home folder";
    std::error_code error;
    if (fs::create_directories(folder_, error))
        fs::permissions(folder_, fs::perms::owner_all, error);
    if (error)
        return fmt::format("{} cannot be made: {}", folder_, error.message());
    if (!isPrivate(folder_))
        return fmt::format("others can write to {}", folder_);
    return hasRight(folder_, FileRight::Write) ? "" : fmt::format("{} cannot be written to", folder_);
}

void CodeCache::store(const std::string& ir, const std::string& object) const {
    if (!prepare().empty())
        return;
    const std::string path = pathFor(ir);
    std::error_code error;
    fs::remove(path, error); // what is there could not be used, and may not be a plain file
    // The digest makes a half-written file harmless, so there is no need to write elsewhere first.
    if (!error)
        std::ofstream(path, std::ios::binary) << ir << object << digestOf(object);
    evict();
}

void CodeCache::evict() const {
    constexpr std::size_t mostFiles = 1000;
    std::error_code error;
    std::vector<fs::path> files;
    for (fs::directory_iterator entry(folder_, error); !error && entry != fs::directory_iterator();
         entry.increment(error))
        if (entry->path().extension() == extension)
            files.push_back(entry->path());
    if (files.size() <= mostFiles)
        return;
    std::vector<std::pair<fs::file_time_type, std::string>> dated;
    dated.reserve(files.size());
    for (const fs::path& file : files)
        dated.emplace_back(fs::last_write_time(file, error), file.string());
    std::ranges::sort(dated);
    dated.resize(mostFiles / 4);
    for (const auto& [time, file] : dated)
        fs::remove(file, error);
}

} // namespace cordage::dsp::jit
