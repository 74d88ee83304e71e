#pragma once

#include <optional>
#include <span>
#include <string>

namespace cordage::audio {

/// ALSA numbers its cards in the order that they appear, so `(hw:2,0)` may be `(hw:1,0)` tomorrow.
inline std::string withoutCardNumber(std::string name) {
    constexpr std::string_view mark = "(hw:";
    if (const std::size_t start = name.rfind(mark); start != std::string::npos)
        if (const std::size_t comma = name.find(',', start); comma != std::string::npos)
            name.erase(start + mark.size(), comma - start - mark.size());
    return name;
}

/// The device of that very name, or else the first whose name contains it, or else the same card under another number.
inline std::optional<std::size_t> findDeviceName(std::span<const std::string> names, const std::string& wanted) {
    for (std::size_t index = 0; index < names.size(); ++index)
        if (names[index] == wanted)
            return index;
    for (std::size_t index = 0; index < names.size(); ++index)
        if (names[index].find(wanted) != std::string::npos)
            return index;
    for (std::size_t index = 0; index < names.size(); ++index)
        if (withoutCardNumber(names[index]) == withoutCardNumber(wanted))
            return index;
    return std::nullopt;
}

} // namespace cordage::audio
