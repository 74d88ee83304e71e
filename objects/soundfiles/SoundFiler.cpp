#include "core/engine/Engine.h"
#include "core/engine/Trust.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Array.h"
#include "objects/soundfiles/SoundFiles.h"
#include "objects/soundfiles/Transfers.h"

#include <algorithm>
#include <array>

namespace cordage::objects {
namespace {

class SoundFiler : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<SoundFiler>("soundfiler", "Reads sound files into arrays, and writes arrays as sound files.")
            .inlet("in", "What to read or write. With the flag -background, the patch plays on meanwhile and the "
                         "outlets answer later.")
            .on<&SoundFiler::read>(
                "read flags file arrays",
                "Fills an array from each channel, with no resampling; with no arrays it only describes the file. "
                "Flags: -resize fits the arrays to the file, -maxsize N does so up to N frames, -skip N begins N "
                "frames in, -ascii reads numbers from text, and -raw HEADER CHANNELS BYTES b|l|n ignores the header.")
            .on<&SoundFiler::write>(
                "write flags file arrays",
                "Writes a channel from each array. The format follows the extension, or one of -wave, -aiff, -caf, "
                "-next, -rf64, -w64, -flac, -ogg, -opus, -mp3 and -ascii. Other flags: -bytes 2, 3 (integers), 4 or 8 "
                "(floats), -rate HZ, -skip N, -nframes N, -normalize, -big and -little. A sound that would clip is "
                "made quieter.")
            .outlet("frames", "How many frames were read or written; 0 after a failure.")
            .outlet("format", "The sample rate, header size, channels, bytes in a sample, and byte order (b or l).");
    }

private:
    /// Nothing if one of them is missing.
    std::optional<std::vector<Array*>> arraysNamed(AtomSpan names) const {
        std::vector<Array*> arrays;
        for (const Atom& name : names)
            if (arrays.emplace_back(findArray(*this, nameIn(*this, name.symbol()))) == nullptr)
                return {};
        return arrays;
    }

    void read(AtomSpan words) {
        auto options = FileOptions::parse(*this, words, engine().settings().sampleRate);
        const auto arrays = options ? arraysNamed(options->rest) : std::nullopt;
        if (!options || !arrays)
            return answer({}, 0);
        const std::size_t length = arrays->empty() ? 0 : arrays->front()->size();
        if (std::ranges::any_of(*arrays, [length](const Array* array) { return array->size() != length; }))
            options->resize = true;

        const auto load = std::make_shared<Load>(*options, canvas().scope().searchPath(), arrays->size(), length);
        run(load, options->background,
            [this, &load = *load, names = Atoms(options->rest.begin(), options->rest.end())] { install(load, names); });
    }

    void install(Load& load, AtomSpan names) {
        const auto arrays = load.fault().empty() ? arraysNamed(names) : std::nullopt;
        if (!arrays)
            return answer({}, 0);
        for (std::size_t index = 0; index < arrays->size(); ++index)
            (*arrays)[index]->load(load.channels[index], load.resizes());
        if (load.wasCutShort())
            warn("the file is longer than the {} frames that were read", load.frames);
        answer(load.info, load.frames);
    }

    void write(AtomSpan words) {
        const auto options = FileOptions::parse(*this, words, engine().settings().sampleRate);
        const auto arrays = options ? arraysNamed(options->rest) : std::nullopt;
        if (arrays && arrays->empty())
            error("the name of an array must follow the file's");
        if (!options || !arrays || arrays->empty())
            return answer({}, 0);
        Destination destination(*this, *options);
        if (!mayAccess(*this, destination.file))
            return answer({}, 0);

        const std::size_t shortest = std::ranges::min(*arrays, {}, &Array::size)->size();
        const std::size_t first = std::min(static_cast<std::size_t>(options->skip), shortest);
        const std::size_t count = std::min(static_cast<std::size_t>(options->mostFrames), shortest - first);
        const auto save = std::make_shared<Save>(*options, std::move(destination));
        for (const Array* array : *arrays) {
            const auto samples = array->samples().subspan(first, count);
            save->channels.emplace_back(samples.begin(), samples.end());
        }
        run(save, options->background, [this, &save = *save] {
            if (save.reducedFrom() > 0)
                warn("the sound's peak of {:g} was brought down to 1; -bytes 4 would keep it", save.reducedFrom());
            answer(save.info, save.frames);
        });
    }

    void run(const std::shared_ptr<Transfer>& transfer, bool inBackground, std::function<void()> then) {
        if (inBackground)
            return jobs_.start(transfer, std::move(then));
        transfer->step();
        if (!transfer->fault().empty())
            error("{}", transfer->fault());
        then();
    }

    void answer(const SoundInfo& info, std::int64_t frames) {
        outlet(1).sendList(std::array<Atom, 5>{info.sampleRate, info.headerBytes, info.channels, info.bytesPerSample,
                                               Symbol(info.bigEndian ? "b" : "l")});
        outlet(0).send(static_cast<double>(frames));
    }

    DiskJobs jobs_{*this};
};

} // namespace

void addSoundFiler(Registry& registry) {
    registry.add(SoundFiler::declare());
}

} // namespace cordage::objects
