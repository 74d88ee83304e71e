#pragma once

#include <memory>
#include <span>

namespace cordage::dsp {

/// Discrete Fourier transforms of one size, with no window and no scaling: a round trip multiplies by the size.
/// Making one may be slow; using it never allocates. No output may overlap an input.
class Fourier {
public:
    /// Whether `size` is a power of two, and at least 4.
    static bool supports(std::size_t size);

    explicit Fourier(std::size_t size);
    Fourier(Fourier&&) noexcept;
    Fourier& operator=(Fourier&&) noexcept;
    ~Fourier();

    std::size_t size() const;

    /// X[k] = the sum of x[t] exp(-2 pi i k t / size). Exchanging real and imaginary on both sides gives the inverse.
    void transform(std::span<const float> real, std::span<const float> imaginary, std::span<float> realOut,
                   std::span<float> imaginaryOut);

    /// The same for a real signal, which is aligned to 16 bytes. Writes bins 0 to size / 2.
    void analyse(std::span<const float> signal, std::span<float> real, std::span<float> imaginary);
    /// The inverse of analyse(). The imaginary parts of the first and last bins are ignored.
    void synthesise(std::span<const float> real, std::span<const float> imaginary, std::span<float> signal);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace cordage::dsp
