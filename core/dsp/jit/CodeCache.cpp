#include "core/dsp/jit/CodeCache.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fmt/core.h>
#include <fstream>
#include <sys/stat.h>
#include <unistd.h>
#include <vector>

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
    struct stat status {};
    return stat(folder.c_str(), &status) == 0 && status.st_uid == geteuid() &&
           (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

} // namespace

CodeCache::CodeCache() : folder_(chosenFolder()) {}

std::string CodeCache::pathFor(const std::string& assembly) const {
    return fmt::format("{}/{}{}", folder_, digestOf(assembly), extension);
}

// A file holds the assembly, so that a clash of names cannot mislead; the object; and the object's digest.
std::optional<std::string> CodeCache::find(const std::string& assembly) const {
    if (!isPrivate(folder_))
        return std::nullopt;
    std::ifstream file(pathFor(assembly), std::ios::binary);
    const std::string contents(std::istreambuf_iterator<char>(file), {});
    const std::size_t digestLength = digestOf("").size();
    if (!contents.starts_with(assembly) || contents.size() < assembly.size() + digestLength)
        return std::nullopt;
    std::string object = contents.substr(assembly.size(), contents.size() - assembly.size() - digestLength);
    return contents.ends_with(digestOf(object)) ? std::optional(std::move(object)) : std::nullopt;
}

void CodeCache::store(const std::string& assembly, const std::string& object) const {
    std::error_code ignored;
    if (!folder_.empty() && fs::create_directories(folder_, ignored))
        fs::permissions(folder_, fs::perms::owner_all, ignored);
    if (!isPrivate(folder_))
        return;
    // The digest makes a half-written file harmless, so there is no need to write elsewhere first.
    std::ofstream(pathFor(assembly), std::ios::binary) << assembly << object << digestOf(object);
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
