#pragma once

// The instruction sets that our loops are compiled for. Include this before any of Highway's headers.
//
// They are listed because each Highway brings new ones, of which the JIT knows nothing. Those above AVX3 add nothing
// for floats, nor do those above the NEON that every arm64 has; and SVE's vectors have no fixed size.
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_BASELINE_NEON | HWY_EMU128 | HWY_SCALAR))
