#include "core/engine/compiled/CompiledObjectFile.h"

#include "core/engine/compiled/CompiledObjectEntry.h"
#include "core/patch/PatchFile.h"
#include "core/platform/Installation.h"
#include "core/platform/SharedLibrary.h"

#include <fmt/format.h>
#include <link.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <fstream>
#include <map>
#include <mutex>
#include <sstream>

namespace cordage {
namespace {

namespace fs = std::filesystem;

struct LoadedObjectFiles {
    std::mutex mutex;
    std::map<fs::path, Class> byFile;
};

LoadedObjectFiles& loadedObjectFiles() {
    static LoadedObjectFiles loaded;
    return loaded;
}

std::string bytesOf(const fs::path& file) {
    const std::ifstream stream(file, std::ios::binary);
    if (!stream)
        throw std::runtime_error(std::strerror(errno));
    std::ostringstream bytes;
    bytes << stream.rdbuf();
    return std::move(bytes).str();
}

/// The loader maps a file without looking at its length, and a page past the end would kill the process.
bool isCutShort(std::string_view bytes) {
    ElfW(Ehdr) header{};
    std::memcpy(&header, bytes.data(), std::min(sizeof header, bytes.size()));
    return bytes.starts_with(ELFMAG) &&
           header.e_shoff + std::size_t{header.e_shnum} * header.e_shentsize > bytes.size();
}

void checkStamp(std::string_view bytes) {
    if (isCutShort(bytes))
        throw std::runtime_error("the file is cut short");
    constexpr std::string_view prefix = CORDAGE_STAMP_PREFIX;
    int version = 0;
    if (const std::size_t stamp = bytes.find(prefix); stamp != std::string_view::npos)
        std::from_chars(bytes.data() + stamp + prefix.size(), bytes.data() + bytes.size(), version);
    if (version == 0)
        throw std::runtime_error("it is not a compiled object, or its source lacks CORDAGE_OBJECT");
    if (version != CORDAGE_INTERFACE_VERSION)
        throw std::runtime_error(
            fmt::format("it was built for interface {}, and this Cordage has interface {}; build it again", version,
                        CORDAGE_INTERFACE_VERSION));
}

const CompiledObjectEntry& entryOf(const fs::path& file) {
    // A host such as Python opens libcordage privately, and the compiled object would then prefer its own inline
    // variables.
    SharedLibrary::share(engineLibrary());
    const void* symbol = SharedLibrary(file).find("cordage_plug_in");
    if (symbol == nullptr)
        throw std::runtime_error("its source lacks CORDAGE_OBJECT");
    const auto& entry = *static_cast<const CompiledObjectEntry*>(symbol);
    if (entry.bang != selectors::bang)
        throw std::runtime_error("it hides its copy of Cordage's headers; include <cordage/object.h> and no other");
    return entry;
}

Class declarationIn(const fs::path& file, std::string_view name) {
    checkStamp(bytesOf(file));
    Class declaration = entryOf(file).declare();
    if (declaration.name != name)
        throw std::runtime_error(fmt::format("it declares '{0}', so it must be called {0}{1}", //
                                             declaration.name, compiledObjectSuffix));
    declaration.family = "compiled objects";
    declaration.isAddition = true;
    declaration.aliases.clear(); // a compiled object is found by its file's name alone
    return declaration;
}

} // namespace

const Class& loadCompiledObject(const fs::path& file) {
    const fs::path path = fs::absolute(file).lexically_normal();
    LoadedObjectFiles& loaded = loadedObjectFiles();
    const std::scoped_lock lock(loaded.mutex);
    if (const auto known = loaded.byFile.find(path); known != loaded.byFile.end())
        return known->second;
    const std::string name = path.stem().stem().string();
    try {
        return loaded.byFile.emplace(path, declarationIn(path, name)).first->second;
    } catch (const std::exception& failure) {
        throw FileError(
            fmt::format("the compiled object '{}' ({}) cannot be used: {}", name, path.string(), failure.what()));
    }
}

const Class* loadedObject(std::string_view name) {
    LoadedObjectFiles& loaded = loadedObjectFiles();
    const std::scoped_lock lock(loaded.mutex);
    for (const auto& [file, known] : loaded.byFile)
        if (known.name == name)
            return &known;
    return nullptr;
}

fs::path compiledObjectFileOf(const Class& declaration) {
    LoadedObjectFiles& loaded = loadedObjectFiles();
    const std::scoped_lock lock(loaded.mutex);
    for (const auto& [file, known] : loaded.byFile)
        if (&known == &declaration)
            return file;
    return {};
}

} // namespace cordage
