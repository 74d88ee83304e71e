#pragma once

#include <cstdint>
#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace cordage::dsp {

/// While it lives, this thread treats denormal numbers as zero, since they can be a hundred times slower.
class DenormalsFlushed {
public:
    DenormalsFlushed() : saved_(control()) { setControl(saved_ | flushBits); }
    DenormalsFlushed(const DenormalsFlushed&) = delete;
    DenormalsFlushed& operator=(const DenormalsFlushed&) = delete;
    ~DenormalsFlushed() { setControl(saved_); }

private:
#if defined(__x86_64__)
    static constexpr std::uint64_t flushBits = 0x8040;
    static std::uint64_t control() { return _mm_getcsr(); }
    static void setControl(std::uint64_t bits) { _mm_setcsr(static_cast<unsigned>(bits)); }
#elif defined(__aarch64__)
    static constexpr std::uint64_t flushBits = 1U << 24U;
    static std::uint64_t control() {
        std::uint64_t bits = 0;
        asm volatile("mrs %0, fpcr" : "=r"(bits));
        return bits;
    }
    static void setControl(std::uint64_t bits) { asm volatile("msr fpcr, %0" : : "r"(bits)); }
#else
    static constexpr std::uint64_t flushBits = 0;
    static std::uint64_t control() { return 0; }
    static void setControl(std::uint64_t /*bits*/) {}
#endif

    std::uint64_t saved_;
};

} // namespace cordage::dsp
