#pragma once

#include <cstdint>
#include <elf.h>
#include <fmt/format.h>
#include <string>

namespace cordage::dsp::jit {

/// What the JIT needs to know of a family of processors.
struct Architecture {
    /// LLVM's name for the family. Empty where we make no machine code.
    std::string_view backEnd;
    /// LLVM's names for its plainest member, and for what every member can do.
    std::string_view processor;
    std::string_view baseline;
    std::uint16_t elfMachine = 0;
};

#if defined(__x86_64__)
inline constexpr Architecture architecture{"X86", "x86-64", "+sse2", EM_X86_64};
#elif defined(__aarch64__)
inline constexpr Architecture architecture{"AArch64", "generic", "+neon", EM_AARCH64};
#else
inline constexpr Architecture architecture{};
#endif

/// The attributes that hold a function to these features. LLVM would otherwise use all that this processor has, and
/// cached code may be run on another.
inline std::string attributesFor(std::string_view features) {
    return fmt::format(R"("target-cpu"="{}" "tune-cpu"="generic" "target-features"="{}")", architecture.processor,
                       features);
}

} // namespace cordage::dsp::jit
