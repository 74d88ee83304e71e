#pragma once

#include <string>

namespace cordage::dsp {

/// Appends the bytes of numbers and pointers, to make a key under which equal structures meet in a hash table.
template <class... Fields> void appendToKey(std::string& key, const Fields&... fields) {
    (key.append(reinterpret_cast<const char*>(&fields), sizeof(Fields)), ...); // NOLINT(bugprone-sizeof-expression)
}

} // namespace cordage::dsp
