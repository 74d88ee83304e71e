// The entry points of libFuzzer. CORDAGE_FUZZ_TARGET names the parser.

#include "tests/fuzz/targets/FuzzTargets.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace {

const cordage::fuzz::Target& chosenTarget() {
    const char* name = std::getenv("CORDAGE_FUZZ_TARGET");
    const auto all = cordage::fuzz::targets();
    const auto found = std::ranges::find(all, name != nullptr ? name : "", &cordage::fuzz::Target::name);
    if (found == all.end()) {
        std::fputs("CORDAGE_FUZZ_TARGET must name a folder of tests/fuzz/corpus\n", stderr);
        std::exit(2);
    }
    return *found;
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    static const cordage::fuzz::Target& target = chosenTarget();
    target.run({bytes, size});
    return 0;
}
