#include "core/server/Chores.h"

#include "core/engine/canvas/Canvas.h"
#include "core/engine/compiled/CompiledObjects.h"
#include "core/engine/files/Collect.h"
#include "core/engine/files/SaveElsewhere.h"
#include "core/engine/hosts/SilentHost.h"
#include "core/engine/object/Registry.h"
#include "core/io/sound/SoundFile.h"
#include "core/server/Describe.h"
#include "objects/Builtins.h"

namespace cordage {

report::Objects describeBuiltins() {
    report::Objects all;
    for (const auto& declaration : builtinObjects().classes())
        all.objects.push_back(describeClass(*declaration));
    return all;
}

report::Objects doChore(const request::ListPlugIns& request) {
    report::Objects plugIns;
    for (const Class* declaration : listObjects(builtinObjects(), request.folders).classes)
        if (declaration != builtinObjects().find(declaration->name))
            plugIns.objects.push_back(describeClass(*declaration));
    return plugIns;
}

report::Objects doChore(const request::DescribeBox& request) {
    SilentHost host;
    Engine engine(builtinObjects(), host, {.searchPaths = request.searchPaths});
    const auto& made = engine.open({{request.box}, {}, {}}, "help").objects();
    if (made.empty())
        throw std::invalid_argument("the box '" + request.box.text + "' cannot be made");
    return {{describeAsMade(*made.front())}};
}

report::Relocated doChore(const request::Relocate& request) {
    const Relocation done = relocateFiles(request.patch, request.from, request.to, builtinObjects());
    return {{done.origins.begin(), done.origins.end()}, done.declaration, done.describe()};
}

report::Collected doChore(const request::Collect& request) {
    Collection done =
        collectPatch(request.patch, request.runsAs, request.folder, builtinObjects(), request.searchPaths);
    return {done.files, std::move(done.warnings)};
}

report::Verdict doChore(const request::IsSoundName& request) {
    return {SoundFormat::containerOf(request.file).has_value()};
}

report::Sound doChore(const request::InspectSound& request) {
    if (!SoundFormat::containerOf(request.file))
        return {};
    const SoundInfo sound = SoundReader(request.file).info();
    return {true, sound.sampleRate, sound.channels, sound.frames};
}

} // namespace cordage
