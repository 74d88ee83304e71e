#pragma once

#include <cstdint>
#include <functional>
#include <utility>

namespace cordage {

/// Something that the server does or keeps for the editor under an id, for as long as this lives.
class Lease {
public:
    Lease() = default;
    Lease(std::uint64_t id, std::function<void()> end) : id_(id), end_(std::move(end)) {}
    Lease(Lease&& other) noexcept : id_(std::exchange(other.id_, 0)), end_(std::exchange(other.end_, nullptr)) {}
    Lease& operator=(Lease other) noexcept {
        std::swap(id_, other.id_);
        std::swap(end_, other.end_);
        return *this;
    }
    ~Lease() {
        if (end_)
            end_();
    }

    /// 0 for none.
    std::uint64_t id() const { return id_; }

private:
    std::uint64_t id_ = 0;
    std::function<void()> end_;
};

} // namespace cordage
