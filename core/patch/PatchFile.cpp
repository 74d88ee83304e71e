#include "core/patch/PatchFile.h"

#include "core/patch/Formats.h"
#include "core/patch/TextFile.h"

#include <algorithm>
#include <fmt/core.h>

namespace cordage {
namespace {

LoadedPatch parseDecoded(std::string_view text, PatchFormat format, std::string_view origin) {
    return format == PatchFormat::Pd ? readPd(text, origin) : readJson(text, origin);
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
