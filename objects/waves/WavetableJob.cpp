#include "objects/waves/WavetableJob.h"

#include "core/dsp/waves/Cycle.h"
#include "core/engine/Engine.h"
#include "core/io/sound/AnthemFile.h"
#include "core/io/sound/SoundFile.h"

#include <algorithm>
#include <fmt/format.h>
#include <map>

namespace cordage::objects {

/// Lets the voices of an instrument share one table. An engine's jobs all run on one thread.
struct WavetableJob::Cache {
    /// A hash of the points, and the length of a frame.
    using Key = std::pair<std::size_t, std::size_t>;
    std::map<Key, std::weak_ptr<const dsp::Wavetable>> tables;
};

WavetableJob::WavetableJob(Engine& engine, Source source) : source_(std::move(source)) {
    // The worker may outlive any other service.
    struct Holder : Service {
        std::shared_ptr<Cache> cache = std::make_shared<Cache>();
    };
    cache_ = engine.service<Holder>().cache;
}

void WavetableJob::readFile() {
    if (anthem::isFileName(source_.name)) {
        source_.points = anthem::read(source_.name);
        return;
    }
    SoundReader reader(source_.name);
    const auto channels = static_cast<std::size_t>(reader.info().channels);
    std::vector<float> piece(1024 * channels);
    while (source_.points.size() <= maxPoints) {
        const std::size_t frames = reader.read(piece);
        if (frames == 0)
            break;
        for (std::size_t index = 0; index < frames; ++index)
            source_.points.push_back(piece[index * channels]);
    }
}

std::size_t WavetableJob::frameLength(bool isFile) const {
    // Wavetable synthesizers exchange files with frames of this length.
    constexpr std::size_t usual = 2048;
    const std::size_t size = source_.points.size();
    if (source_.frameLength != 0)
        return source_.frameLength;
    if (!isFile)
        return dsp::cycleLength(size);
    return size > 2 * usual && size % usual == 0 ? usual : size;
}

bool WavetableJob::work() {
    constexpr std::size_t maxFrames = 1024;
    const bool isFile = source_.points.empty();
    if (isFile)
        readFile();
    std::vector<float>& points = source_.points;
    const std::size_t length = frameLength(isFile);
    const auto require = [this](bool holds, std::string_view cause) {
        if (!holds)
            throw std::runtime_error(fmt::format("cannot play '{}': {}", source_.name, cause));
    };
    require(!points.empty(), "it is empty");
    require(points.size() <= maxPoints, fmt::format("it has more than {} points", maxPoints));
    require(length <= maxFrameLength, "it is too long for one cycle; give the length of a frame with -frame");
    require(length <= points.size(), fmt::format("its {} points do not fill a frame of {}", points.size(), length));
    require(points.size() / length <= maxFrames, fmt::format("it has more than {} frames", maxFrames));
    std::ranges::replace_if(
        points, [](float point) { return !std::isfinite(point); }, 0.0F);

    const std::string_view bytes(reinterpret_cast<const char*>(points.data()), points.size() * sizeof(float));
    std::erase_if(cache_->tables, [](const auto& entry) { return entry.second.expired(); });
    auto& known = cache_->tables[{std::hash<std::string_view>()(bytes), length}];
    table_ = known.lock();
    if (!table_)
        known = table_ = std::make_shared<const dsp::Wavetable>(points, length);
    return false;
}

} // namespace cordage::objects
