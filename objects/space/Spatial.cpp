#include "core/dsp/Cubic.h"
#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"
#include "objects/instruments/Limits.h"
#include "objects/soundfiles/DiskJobs.h"
#include "objects/space/Renderers.h"
#include "objects/space/Space.h"

#include <bit>
#include <fmt/format.h>
#include <map>
#include <numbers>

namespace cordage::objects {
namespace {

constexpr std::size_t stepSize = Renderer::stepSize;

class HeadLoad : public DiskJob {
public:
    HeadLoad(std::string file, double sampleRate) : file_(std::move(file)), sampleRate_(sampleRate) {}

    std::optional<HeadResponses> responses;

private:
    bool work() override {
        responses.emplace(file_, sampleRate_);
        return false;
    }

    std::string file_;
    double sampleRate_;
};

/// Boxes share a file's responses for as long as any of them uses it.
struct HeadLoads : Service {
    std::map<std::pair<std::string, double>, std::weak_ptr<HeadLoad>> known;
};

/// The air between one source and the listener: a delay and a loss, which both change evenly over each step.
class Air {
public:
    Air(double sampleRate, double seconds, Place source)
        : trail(static_cast<std::size_t>(seconds * sampleRate) / stepSize, stepSize / sampleRate, source),
          line_(std::bit_ceil(static_cast<std::size_t>(seconds * sampleRate) + 4)) {}

    void aim(double delay, double gain) {
        from_ = to_;
        to_ = {std::max(delay, 1.0), gain}; // interpolation needs a sample on either side
        if (from_.gain < 0)
            from_ = to_;
    }

    void carry(std::span<const float> in, std::span<float> out, std::size_t phase) {
        const std::size_t mask = line_.size() - 1;
        for (std::size_t index = 0; index < out.size(); ++index) {
            line_[++written_ & mask] = in[index];
            const double progress = static_cast<double>(phase + index + 1) / stepSize;
            const double delay = std::lerp(from_.delay, to_.delay, progress);
            const std::size_t at = written_ - static_cast<std::size_t>(delay);
            const std::array points{line_[(at + 1) & mask], line_[at & mask], line_[(at - 1) & mask],
                                    line_[(at - 2) & mask]};
            out[index] = static_cast<float>(dsp::cubicAt(points, 1 + delay - std::floor(delay)) *
                                            std::lerp(from_.gain, to_.gain, progress));
        }
    }

    Trail trail;
    std::unique_ptr<Renderer> renderer;

private:
    struct Passage {
        double delay = 1, gain = -1;
    };
    std::vector<float> line_;
    std::size_t written_ = 0;
    Passage from_, to_;
};

class Spatial : public BlockObject {
public:
    explicit Spatial(const Setup& setup) : BlockObject(setup), delays_(!setup.flag("-nodoppler")) {
        if (const auto name = setup.flag("-sofa")) {
            const std::string_view text = atomAt(*name, 0).symbol().text();
            const auto file = canvas().scope().findFile(text);
            if (!file)
                throw BadArguments(fmt::format("there is no file named '{}'", text));
            sofaFile_ = *file;
        } else if (setup.flag("-binaural")) {
            sofaFile_ = HeadResponses::defaultFile();
        }
        if (!std::ranges::all_of(setup.arguments, &Atom::isNumber) || setup.arguments.size() > mostSources)
            throw BadArguments("the arguments are the azimuths of up to 64 speakers, in degrees");
        if (!sofaFile_.empty() && setup.has(0))
            throw BadArguments("binaural output has no speakers");
        for (const Atom& azimuth : setup.arguments)
            speakers_.push_back(heldTo(azimuth.number(), -360, 360));
        if (speakers_.empty())
            speakers_ = {-90, 90};
        sources_.fill(Mover({0, 1, 0}));
        loadHead(format().sampleRate);
    }

    static Class declare() {
        return Declare<Spatial>("spatial~", "Places sounds around a listener, with distance and Doppler shift.")
            .addition()
            .flag("-binaural", "Makes two channels for headphones, as a dummy head would hear them.")
            .flag("-sofa file", "Does so with the responses in a SOFA file.")
            .flag("-nodoppler", "Lets sound arrive at once, so that motion does not change its pitch.")
            .argument("speakers", Arg::Rest,
                      "Each speaker's azimuth, in degrees to the right of ahead; -90 90 if not given.")
            .signalInlet("in", "Each channel is a source, up to 64. Places are in metres: x right, y ahead and z up.")
            .on<&Spatial::moveAll>("source x y z milliseconds",
                                   "Moves every source there in a straight line, taking 20 ms if no time is given.")
            .on<&Spatial::moveOne>("channel number x y z milliseconds", "Moves one source, counted from 1.")
            .on("listener x y z milliseconds", "Moves the listener.",
                [](Spatial& self, AtomSpan words) {
                    self.move({&self.listener_, 1}, words);
                })
            .on("facing degrees", "Turns the listener to the right of the y axis.",
                [](Spatial& self, double degrees) {
                    self.facingGoal_ = heldTo(degrees, -1e9, 1e9) * std::numbers::pi / 180;
                })
            .on("reference metres", "The distance within which a source is at full level; 1 at first.",
                [](Spatial& self, double metres) { self.reference_ = heldTo(metres, 0.001, farthest); })
            .on("rolloff exponent", "How fast the level falls beyond it. 1, as at first, is 6 dB for each doubling.",
                [](Spatial& self, double exponent) { self.rolloff_ = heldTo(exponent, 0, 10); })
            .signalOutlet("out", "A channel for each speaker, or the left and right ears.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel)
            std::fill_n(block.out(0, channel).data(), block.frames, 0.0F);
        const auto frames = static_cast<std::size_t>(block.frames);
        for (std::size_t frame = 0; frame < frames;) {
            if (phase_ == 0)
                beginStep();
            std::array<float, stepSize> room{};
            const auto piece = std::span(room).first(std::min(stepSize - phase_, frames - frame));
            int channel = 0;
            for (Air& air : airs_) {
                air.carry(block.in(0, channel++).subspan(frame), piece, phase_);
                if (air.renderer != nullptr)
                    air.renderer->add(piece, phase_, block, frame);
            }
            frame += piece.size();
            phase_ = (phase_ + piece.size()) % stepSize;
        }
    }

private:
    static constexpr std::size_t mostSources = 64;
    static constexpr double farthest = 1e6;
    static constexpr double longestDelay = 1;

    void prepare(BlockPlan& plan) override {
        if (plan.format.sampleRate != sampleRate_)
            airs_.clear();
        sampleRate_ = plan.format.sampleRate;
        loadHead(sampleRate_);
        plan.inputChannels = std::min(plan.inputChannels, static_cast<int>(mostSources));
        plan.outputChannels = static_cast<int>(speakers_.size());
        const auto count = static_cast<std::size_t>(plan.inputChannels);
        while (airs_.size() > count)
            airs_.pop_back();
        while (airs_.size() < count)
            airs_.emplace_back(sampleRate_, delays_ ? longestDelay : 0, sources_[airs_.size()].place());
        addRenderers();
    }

    void loadHead(double sampleRate) {
        if (sofaFile_.empty() || sampleRate == headRate_)
            return;
        headRate_ = sampleRate;
        airs_.clear();
        std::weak_ptr<HeadLoad>& known = engine().service<HeadLoads>().known[{sofaFile_, sampleRate}];
        head_ = known.lock();
        if (head_ == nullptr)
            known = head_ = std::make_shared<HeadLoad>(sofaFile_, sampleRate);
        jobs_.start(head_, [this] { addRenderers(); });
    }

    void addRenderers() {
        for (Air& air : airs_)
            if (air.renderer == nullptr && head_ == nullptr)
                air.renderer = makeSpeakerRenderer(speakers_);
            else if (air.renderer == nullptr && head_->isOver() && head_->responses)
                air.renderer = makeHeadphoneRenderer(*head_->responses);
    }

    void beginStep() {
        const double seconds = stepSize / sampleRate_;
        const double turn = std::remainder(facingGoal_ - facing_, 2 * std::numbers::pi);
        facing_ = !hasRun_ || std::abs(turn) < 1e-6 ? facingGoal_ : facing_ + turn * std::min(1.0, seconds / 0.01);
        listener_.advance(seconds);
        for (Mover& source : sources_)
            source.advance(seconds);
        const double cosine = std::cos(facing_);
        const double sine = std::sin(facing_);
        for (std::size_t index = 0; index < airs_.size(); ++index) {
            Air& air = airs_[index];
            air.trail.add(sources_[index].place());
            const auto [place, stepsAgo] = air.trail.heardAt(listener_.place());
            const Place offset = place - listener_.place();
            air.aim(stepsAgo * stepSize, std::pow(reference_ / std::max(offset.length(), reference_), rolloff_));
            if (air.renderer != nullptr)
                air.renderer->aim({offset.x * cosine - offset.y * sine, offset.x * sine + offset.y * cosine, offset.z});
        }
        hasRun_ = true;
    }

    void moveAll(AtomSpan words) { move(sources_, words); }

    void moveOne(int number, AtomSpan words) {
        if (number < 1 || number > std::ssize(sources_))
            return error("sources are numbered 1 to {}, not {}", mostSources, number);
        move(std::span(sources_).subspan(static_cast<std::size_t>(number - 1), 1), words);
    }

    void move(std::span<Mover> movers, AtomSpan words) {
        if (words.size() < 2 || words.size() > 4 || !std::ranges::all_of(words, &Atom::isNumber))
            return error("a place is x and y, then perhaps z and a time in milliseconds");
        const auto metres = [&](std::size_t index) {
            return heldTo(atomAt(words, index).number(), -farthest, farthest);
        };
        const Place goal{metres(0), metres(1), metres(2)};
        const double milliseconds = words.size() == 4 ? heldTo(words[3].number(), 0, 1e12) : 20;
        // Before anything has been heard, a place with no time is where the scene begins.
        const bool jumps = !hasRun_ && (words.size() < 4 || milliseconds == 0);
        for (Mover& mover : movers)
            if (jumps)
                mover = Mover(goal);
            else
                mover.head(goal, milliseconds / 1000);
        for (std::size_t index = 0; jumps && index < airs_.size(); ++index)
            airs_[index].trail.restAt(sources_[index].place());
    }

    std::vector<double> speakers_;
    std::string sofaFile_;
    std::shared_ptr<HeadLoad> head_;
    double headRate_ = 0;
    bool delays_;

    std::array<Mover, mostSources> sources_;
    Mover listener_;
    double facing_ = 0, facingGoal_ = 0;
    double reference_ = 1, rolloff_ = 1;

    std::vector<Air> airs_;
    double sampleRate_ = 0;
    std::size_t phase_ = 0;
    bool hasRun_ = false;
    DiskJobs jobs_{*this};
};

} // namespace

void addSpace(Registry& registry) {
    registry.beginFamily("space");
    registry.add(Spatial::declare());
}

} // namespace cordage::objects
