#pragma once

#include "core/dsp/waves/Wavetable.h"
#include "objects/soundfiles/DiskJobs.h"

namespace cordage::objects {

/// Makes a wavetable from a file or from an array's points, off the engine's thread.
class WavetableJob : public DiskJob {
public:
    static constexpr std::size_t maxFrameLength = 65536;
    static constexpr std::size_t maxPoints = std::size_t{1} << 20;

    struct Source {
        /// The file to read, or the name of the array.
        std::string name;
        /// Empty for a file.
        std::vector<float> points{};
        /// 0 chooses by the source's length.
        std::size_t frameLength = 0;
    };
    WavetableJob(Engine& engine, Source source);

    /// Once the job is over: the result, or null. What is left here is freed off the engine's thread too.
    std::shared_ptr<const dsp::Wavetable>& table() { return table_; }

private:
    struct Cache;
    bool work() override;
    void readFile();
    std::size_t frameLength(bool isFile) const;

    Source source_;
    std::shared_ptr<Cache> cache_;
    std::shared_ptr<const dsp::Wavetable> table_;
};

} // namespace cordage::objects
