#pragma once

#include "core/engine/object/Name.h"

#include <utility>

namespace cordage {

/// A table of samples that boxes share by name. Find it anew for each message or block: it may have been resized,
/// renamed or deleted in between.
class Array {
public:
    static constexpr std::size_t maxSize = std::size_t{1} << 30;

    explicit Array(std::size_t size) { resize(size); }

    std::size_t size() const { return samples_.size(); }
    std::span<const float> samples() const { return samples_; }
    /// The samples, for writing. It also tells the editor to draw them again.
    std::span<float> edit() {
        ++version_;
        return samples_;
    }
    /// Keeps what fits and fills the rest with zeros. The size is held to 1..maxSize.
    void resize(std::size_t size) {
        samples_.resize(size < 1 ? 1 : size > maxSize ? maxSize : size);
        ++version_;
        if (onResize_)
            onResize_();
    }
    /// Exchanges the samples, which must be 1..maxSize, without copying. An array that `resizes` to hold a file is no
    /// longer saved with its patch.
    void load(std::vector<float>& samples, bool resizes) {
        samples_.swap(samples);
        holdsFile_ = holdsFile_ || resizes;
        resize(samples_.size());
    }
    /// Whether a load has resized it since the last call.
    bool takeHoldsFile() { return std::exchange(holdsFile_, false); }
    /// For the box that owns the array, so that its graph can follow.
    void onResize(std::function<void()> callback) { onResize_ = std::move(callback); }
    unsigned version() const { return version_; }

private:
    std::vector<float> samples_;
    std::function<void()> onResize_;
    unsigned version_ = 0;
    bool holdsFile_ = false;
};

/// The array of that name. If there is none, `user` reports it.
inline Array* findArray(const Object& user, const Name& name) {
    auto* array = name.find<Array>();
    if (array == nullptr)
        user.error("there is no array named '{}'", name.symbol().text());
    return array;
}

} // namespace cordage
