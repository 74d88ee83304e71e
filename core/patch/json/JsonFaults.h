#pragma once

#include <string>
#include <string_view>

namespace cordage {

inline constexpr std::string_view mergeConflict =
    "a merge has left a conflict here; keep one side of it, and delete the lines of <<<<<<<, ======= and >>>>>>>";

struct JsonFault {
    std::size_t offset = 0;
    std::string cause;
};

/// Says what the author of a text did, given the last character that the parser read and its complaint.
JsonFault explainJsonFault(std::string_view text, std::size_t offset, std::string_view complaint);

} // namespace cordage
