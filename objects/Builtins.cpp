#include "objects/Builtins.h"

#include "core/engine/object/Registry.h"
#include "objects/Families.h"
#include "objects/instruments/Instruments.h"
#include "objects/scores/Scores.h"
#include "objects/space/Space.h"

namespace cordage {

const Registry& builtinObjects() {
    static const Registry builtins = [] {
        Registry registry;
        objects::addStructure(registry);
        objects::addFlow(registry);
        objects::addWidgets(registry);
        objects::addPresets(registry);
        objects::addSignalDisplays(registry);
        objects::addMath(registry);
        objects::addFormulas(registry);
        objects::addSoundFiles(registry);
        objects::addAnalysis(registry);
        objects::addSubprocess(registry);
        objects::addTime(registry);
        objects::addLists(registry);
        objects::addNotes(registry);
        objects::addPatching(registry);
        objects::addFiles(registry);
        objects::addArrays(registry);
        objects::addTexts(registry);
        objects::addDataStructures(registry);
        objects::addFilters(registry);
        objects::addReverbs(registry);
        objects::addOscillators(registry);
        objects::addWaves(registry);
        objects::addSignalMath(registry);
        objects::addRamps(registry);
        objects::addDelays(registry);
        objects::addSampling(registry);
        objects::addSpectral(registry);
        objects::addMeters(registry);
        objects::addBuses(registry);
        objects::addMidi(registry);
        objects::addNetwork(registry);
        objects::addInstruments(registry);
        objects::addScores(registry);
        objects::addSpace(registry);
        return registry;
    }();
    return builtins;
}

} // namespace cordage
