#include "core/platform/ReplaceFile.h"

#include "core/platform/FileDraft.h"
#include "core/platform/FileError.h"

#include <fmt/format.h>

namespace cordage {

void replaceFile(const std::filesystem::path& file, std::string_view bytes) try {
    FileDraft draft(file);
    draft.writeDurably(bytes);
    draft.commit();
} catch (const std::system_error& error) {
    throw FileError(fmt::format("{}: cannot be written: {}", file.string(), error.what()));
}

} // namespace cordage
