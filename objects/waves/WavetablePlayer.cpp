#include "core/dsp/waves/Cycle.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/BlockObject.h"
#include "core/io/sound/AnthemFile.h"
#include "core/io/sound/SoundFile.h"
#include "objects/waves/ArrayWatch.h"
#include "objects/waves/Waves.h"
#include "objects/waves/WavetableJob.h"

#include <algorithm>

namespace cordage::objects {
namespace {

class WavetablePlayer : public BlockObject {
public:
    explicit WavetablePlayer(const Setup& setup)
        : BlockObject(setup), jobs_(*this), refresh_(*this, [this] { refresh(); }) {
        if (const auto frame = setup.flag("-frame"); frame && !takeFrameLength(atomAt(*frame, 0).number()))
            throw BadArguments(frameRule);
        setSteadyInput(0, setup.number(1));
        const Symbol source = setup.symbol(0);
        if (anthem::isFileName(source.text()) || SoundFormat::containerOf(source.text()))
            open(source);
        else
            watch_ = ArrayWatch(*this, source);
    }

    static Class declare() {
        using Self = WavetablePlayer;
        return Declare<Self>("wavetable~", "Plays the cycles in an array or a file without aliasing, and morphs them.")
            .addition()
            .flag("-frame points", "The length of each cycle, if there are several.")
            .argument("source", Arg::Symbol, "An array, a sound file or a .wavetable file.")
            .argument("frequency", Arg::Number, "The first frequency, in hertz.")
            .signalInlet("frequency", "Cycles per second. A negative frequency runs backward.")
            .on<&Self::follow>("set array", "Plays an array, and follows it as it changes.")
            .on<&Self::open>("open file", "Plays a .wavetable file, or the first channel of a sound file.")
            .on<&Self::setFrameLength>("frame points", "Sets the length of each cycle. 0 chooses by the source.")
            .signalInlet("position", "From 0 for the first frame to 1 for the last. Neighbours are blended.")
            .inlet("phase", "The place in the cycle.")
            .on("float", "Jumps to a phase, from 0 to 1, at the start of the next block.",
                [](Self& self, double phase) { std::ranges::fill(self.phases_, dsp::withinCycle(phase)); })
            .signalOutlet("out", "The wave.");
    }

    void process(const dsp::Block& block) override {
        if (watch_.hasChanged() && !refresh_.isSet())
            refresh_.setAt(nextRefresh_);
        for (int channel = 0; double& phase : phases_) {
            const std::span<float> out = block.out(0, channel);
            if (table_)
                phase = table_->play(block.in(0, channel), block.in(1, channel), sampleRate_, phase, out);
            else
                std::ranges::fill(out, 0.0F);
            ++channel;
        }
    }

private:
    static constexpr const char* frameRule = "a frame must have from 4 to 65536 points";

    void prepare(BlockPlan& plan) override {
        sampleRate_ = plan.format.sampleRate;
        phases_.resize(static_cast<std::size_t>(plan.outputChannels), phases_.front());
        if (watch_.name() != nullptr) {
            findArray(*this, *watch_.name());
            plan.reads(*watch_.name());
            plan.setsClocks();
            refresh();
        }
    }

    bool takeFrameLength(double points) {
        const bool fits = points == 0 || (points >= 4 && points <= WavetableJob::maxFrameLength);
        if (fits)
            frameLength_ = static_cast<std::size_t>(points);
        return fits;
    }

    void setFrameLength(double points) {
        if (!takeFrameLength(points))
            return error("{}", frameRule);
        watch_.forget();
        fileIsDue_ = !file_.empty();
        refresh();
    }

    void follow(Symbol name) {
        watch_ = ArrayWatch(*this, name);
        file_.clear();
        fileIsDue_ = false;
        rewire();
    }

    void open(Symbol name) {
        const auto file = canvas().scope().findFile(name.text());
        if (!file)
            return error("cannot find the file '{}'", name.text());
        watch_ = {};
        file_ = *file;
        fileIsDue_ = true;
        refresh();
    }

    /// One table is made at a time, and the old one plays meanwhile.
    void refresh() {
        if (job_)
            return;
        if (std::exchange(fileIsDue_, false)) {
            start({.name = file_, .frameLength = frameLength_});
        } else if (const Array* array = watch_.takeChange()) {
            const auto points = array->samples().first(std::min(array->size(), WavetableJob::maxPoints + 1));
            start({watch_.name()->symbol().string(), {points.begin(), points.end()}, frameLength_});
        }
    }

    void start(WavetableJob::Source source) {
        // An array that is being recorded into changes with every block.
        constexpr double millisecondsBetweenTables = 50;
        nextRefresh_ = refresh_.scheduler().now() + millisecondsBetweenTables * timePerMillisecond;
        job_ = std::make_shared<WavetableJob>(engine(), std::move(source));
        jobs_.start(job_, [this] {
            adopt();
            if (fileIsDue_)
                refresh();
        });
        adopt();
    }

    void adopt() {
        if (!job_ || !job_->isOver())
            return;
        if (job_->table())
            table_.swap(job_->table());
        job_.reset();
    }

    ArrayWatch watch_;
    std::string file_;
    bool fileIsDue_ = false;
    std::size_t frameLength_ = 0;
    DiskJobs jobs_;
    std::shared_ptr<WavetableJob> job_;
    Clock refresh_;
    Time nextRefresh_ = 0;
    std::shared_ptr<const dsp::Wavetable> table_;
    std::vector<double> phases_{0.0};
    double sampleRate_ = 0;
};

} // namespace

void addWavetablePlayer(Registry& registry) {
    registry.add(WavetablePlayer::declare());
}

} // namespace cordage::objects
