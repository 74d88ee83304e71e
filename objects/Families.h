#pragma once

namespace cordage {
class Registry;
}

/// One function for each folder. Being called by name, no class can be dropped by the linker.
namespace cordage::objects {

void addStructure(Registry& registry);
void addFlow(Registry& registry);
void addWidgets(Registry& registry);
void addPresets(Registry& registry);
void addSignalDisplays(Registry& registry);
void addMath(Registry& registry);
void addFormulas(Registry& registry);
void addSoundFiles(Registry& registry);
void addAnalysis(Registry& registry);
void addSubprocess(Registry& registry);
void addTime(Registry& registry);
void addLists(Registry& registry);
void addNotes(Registry& registry);
void addPatching(Registry& registry);
void addFiles(Registry& registry);
void addArrays(Registry& registry);
void addTexts(Registry& registry);
void addDataStructures(Registry& registry);
void addFilters(Registry& registry);
void addReverbs(Registry& registry);
void addOscillators(Registry& registry);
void addWaves(Registry& registry);
void addSignalMath(Registry& registry);
void addRamps(Registry& registry);
void addDelays(Registry& registry);
void addSampling(Registry& registry);
void addSpectral(Registry& registry);
void addMeters(Registry& registry);
void addBuses(Registry& registry);
void addMidi(Registry& registry);
void addNetwork(Registry& registry);

} // namespace cordage::objects
