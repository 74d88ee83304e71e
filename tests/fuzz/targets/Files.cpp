#include "core/io/midi/MidiFile.h"
#include "core/patch/PatchFile.h"
#include "core/patch/pd/PdLosses.h"
#include "objects/scores/Sheet.h"
#include "tests/fuzz/targets/FuzzTargets.h"

#include <algorithm>
#include <cmath>

namespace cordage::fuzz {
namespace {

/// Whatever opens can be saved in either format, and opens again.
bool tryPatch(std::string_view bytes, PatchFormat format) {
    Patch patch;
    try {
        patch = parsePatch(bytes, format, "input").patch;
    } catch (const FileError&) {
        return false;
    }
    const std::string json = formatPatch(patch, PatchFormat::Json);
    const LoadedPatch fromJson = parsePatch(json, PatchFormat::Json, "saved.json");
    require(fromJson.warnings.empty(), "saved JSON opens without warnings");
    require(formatPatch(fromJson.patch, PatchFormat::Json) == json, "saving JSON again changes nothing");

    const LoadedPatch fromPd = parsePatch(formatPatch(patch, PatchFormat::Pd), PatchFormat::Pd, "saved.pd");
    if (lostInPd(patch).empty())
        require(fromPd.patch.boxes.size() == patch.boxes.size() && fromPd.patch.cords.size() == patch.cords.size(),
                "a .pd file loses no box or cord without a warning");
    return true;
}

} // namespace

bool tryPd(std::string_view bytes) {
    return tryPatch(bytes, PatchFormat::Pd);
}

bool tryJson(std::string_view bytes) {
    return tryPatch(bytes, PatchFormat::Json);
}

bool tryMidi(std::string_view bytes) {
    std::vector<MidiFileEvent> events;
    try {
        events = parseMidiFile(std::vector<std::uint8_t>(bytes.begin(), bytes.end()), "input");
    } catch (const std::runtime_error&) {
        return false;
    }
    require(std::ranges::is_sorted(events, {}, &MidiFileEvent::milliseconds), "events are in order of time");
    for (const MidiFileEvent& event : events)
        require(std::isfinite(event.milliseconds) && !event.bytes.empty(), "an event has a time and some bytes");
    return true;
}

bool tryCsv(std::string_view bytes) {
    bool isAccepted = false;
    for (const objects::SheetOptions& options :
         {objects::SheetOptions{}, {.encoding = {}, .separator = ';', .decimalMark = ',', .headerLine = 1}}) {
        try {
            const objects::Sheet sheet = objects::parseSheet(bytes, options);
            for (const objects::SheetColumn& column : sheet.columns)
                require(column.numbers.size() + column.texts.size() == sheet.rows, "a column has a cell in each row");
            isAccepted = true;
        } catch (const std::runtime_error&) {
            continue;
        }
    }
    return isAccepted;
}

} // namespace cordage::fuzz
