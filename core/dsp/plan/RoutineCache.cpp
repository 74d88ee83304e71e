#include "core/dsp/kernel/Key.h"
#include "core/dsp/plan/Jobs.h"

namespace cordage::dsp {

std::shared_ptr<Routine> RoutineCache::get(const Circuit& circuit, const Format& format) {
    std::string identity;
    appendToKey(identity, &circuit, format.sampleRate, format.blockSize, format.overlap);
    std::shared_ptr<Routine>& routine = byCircuit_[identity];
    if (!routine) {
        auto traced = std::make_shared<Routine>(circuit, format);
        routine = byKey_.try_emplace(traced->key(), traced).first->second;
    }
    return routine;
}

void RoutineCache::beginProgram() {
    byCircuit_.clear();
    std::erase_if(byKey_, [](const auto& entry) { return entry.second.use_count() == 1; });
}

} // namespace cordage::dsp
