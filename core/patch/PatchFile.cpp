#include "core/patch/PatchFile.h"

#include "core/patch/Formats.h"
#include "core/patch/TextFile.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage {
namespace {

LoadedPatch parseDecoded(std::string_view text, PatchFormat format, std::string_view origin) {
    const bool isJson = format == PatchFormat::Json;
    if (isJson ? text.starts_with("#N ") : text.starts_with('{'))
        throw FileError(fmt::format("{}:1: this looks like a {} patch, so its name should end in {}", origin,
                                    isJson ? "Pd" : "JSON", isJson ? ".pd" : ".json"));
    return isJson ? readJson(text, origin) : readPd(text, origin);
}

} // namespace

std::string SourceText::describe(std::size_t offset, std::string_view cause) {
    offset = std::min(offset, text_.size());
    const auto [first, last] = std::minmax(offset, counted_);
    const std::ptrdiff_t lines = std::ranges::count(text_.substr(first, last - first), '\n');
    line_ += offset > counted_ ? lines : -lines;
    counted_ = offset;
    return fmt::format("{}:{}: {}", origin_, line_, cause);
}

std::size_t SourceText::roomFor(char mark) const {
    constexpr std::size_t mostReserved = 1 << 18;
    return std::min(static_cast<std::size_t>(std::ranges::count(text_, mark)), mostReserved);
}

void SourceText::countBox(std::size_t offset) {
    if (++boxes_ > mostBoxes)
        throw FileError(describe(offset, fmt::format("a patch can have at most {} boxes", mostBoxes)));
}

void releaseSpareRoom(Patch& patch) {
    if (patch.boxes.size() < patch.boxes.capacity() / 4)
        patch.boxes.shrink_to_fit();
    if (patch.cords.size() < patch.cords.capacity() / 4)
        patch.cords.shrink_to_fit();
}

PatchFormat formatOf(const std::filesystem::path& file) {
    const std::string extension = file.extension().string();
    const bool isPd = extension == ".pd" || extension == ".PD" || extension == ".Pd" || extension == ".pD";
    return isPd ? PatchFormat::Pd : PatchFormat::Json;
}

LoadedPatch parsePatch(std::string_view text, PatchFormat format, std::string_view origin) {
    return parseDecoded(decodeText(text), format, origin);
}

std::string formatPatch(const Patch& patch, PatchFormat format) {
    return format == PatchFormat::Pd ? writePd(patch) : writeJson(patch);
}

LoadedPatch loadPatch(const std::filesystem::path& file) {
    return parseDecoded(readTextFile(file), formatOf(file), file.string());
}

void savePatch(const Patch& patch, const std::filesystem::path& file) {
    writeTextFile(file, formatPatch(patch, formatOf(file)));
}

} // namespace cordage
