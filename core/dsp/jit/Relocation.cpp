#include "core/dsp/jit/Relocation.h"

#include <cstring>
#include <elf.h>

namespace cordage::dsp::jit {
namespace {

/// Writes the low `count` bits of `value` into a little-endian word, from bit `first` up.
template <class Word> bool insert(std::span<char> place, std::uint64_t value, int first, int count) {
    Word word = 0;
    if (place.size() < sizeof word)
        return false;
    std::memcpy(&word, place.data(), sizeof word);
    const std::uint64_t mask = ~std::uint64_t{0} >> (64 - count) << first;
    word = static_cast<Word>((word & ~mask) | (value << first & mask));
    std::memcpy(place.data(), &word, sizeof word);
    return true;
}

} // namespace

// The formulas are those of the x86-64 psABI and of "ELF for the Arm 64-bit Architecture", whose numbers do not
// overlap. No distance can overflow, because an object is far smaller than the 2 GB that the shortest of these reaches.
bool applyRelocation(std::uint32_t type, std::span<char> place, std::uint64_t target) {
    const std::uint64_t here = reinterpret_cast<std::uintptr_t>(place.data());
    const auto field = [place](std::uint64_t value, int first, int count) {
        return insert<std::uint32_t>(place, value, first, count);
    };
    const auto offsetInPage = [&](int scale) { return field((target & 0xfff) >> scale, 10, 12); };
    const auto quarter = [&](int which) { return field(target >> 16 * which, 5, 16); };
    switch (type) {
    case R_X86_64_64:
    case R_AARCH64_ABS64: return insert<std::uint64_t>(place, target, 0, 64);
    case R_X86_64_PC32:
    case R_AARCH64_PREL32: return field(target - here, 0, 32);

    case R_AARCH64_ADR_PREL_PG_HI21: {
        const std::uint64_t pages = (target >> 12) - (here >> 12);
        return field(pages, 29, 2) && field(pages >> 2, 5, 19);
    }
    case R_AARCH64_ADD_ABS_LO12_NC:
    case R_AARCH64_LDST8_ABS_LO12_NC: return offsetInPage(0);
    case R_AARCH64_LDST16_ABS_LO12_NC: return offsetInPage(1);
    case R_AARCH64_LDST32_ABS_LO12_NC: return offsetInPage(2);
    case R_AARCH64_LDST64_ABS_LO12_NC: return offsetInPage(3);
    case R_AARCH64_LDST128_ABS_LO12_NC: return offsetInPage(4);

    case R_AARCH64_MOVW_UABS_G0_NC: return quarter(0);
    case R_AARCH64_MOVW_UABS_G1_NC: return quarter(1);
    case R_AARCH64_MOVW_UABS_G2_NC: return quarter(2);
    case R_AARCH64_MOVW_UABS_G3: return quarter(3);
    default: return false;
    }
}

} // namespace cordage::dsp::jit
