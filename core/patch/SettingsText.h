#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cordage {

/// A list of strings from the INI text that Qt's QSettings writes, for programs that have no Qt. The key is
/// `section/name`, and the strings are UTF-8. Nothing if the key is not there.
std::optional<std::vector<std::string>> readSettingsList(std::string_view text, std::string_view key);

} // namespace cordage
