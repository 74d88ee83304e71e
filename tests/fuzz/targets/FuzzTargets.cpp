#include "tests/fuzz/targets/FuzzTargets.h"

#include <array>

namespace cordage::fuzz {

std::span<const Target> targets() {
    static constexpr std::array all{Target{"pd", tryPd},           Target{"json", tryJson},
                                    Target{"message", tryMessage}, Target{"fudi", tryFudi},
                                    Target{"osc", tryOsc},         Target{"midi", tryMidi},
                                    Target{"csv", tryCsv},         Target{"formula", tryFormula},
                                    Target{"ifl", tryIfl},         Target{"lsystem", tryLSystem}};
    return all;
}

} // namespace cordage::fuzz
