#pragma once

#include <array>
#include <cmath>
#include <numbers>

// The four examples of Steiglitz's "Ein Kleiner Filter Compiler" (1990), written in C++ from their difference
// equations. Each call gives the output at time t, from the input x.
namespace cordage::test::direct {

inline constexpr double rate = 22050;

template <std::size_t Length> class Line {
public:
    double oldest() const { return samples_[position_]; }
    /// Returns what was put in Length calls ago.
    double shift(double sample) {
        const double leaving = oldest();
        samples_[position_] = sample;
        position_ = position_ + 1 == Length ? 0 : position_ + 1;
        return leaving;
    }

private:
    std::array<double, Length> samples_{};
    std::size_t position_ = 0;
};

/// w[t] = x[t] + d[t] + 0.99 y[t-155], where d is the unit impulse; y[t] = (w[t] + w[t-1]) / 2.
struct Pluck {
    double operator()(int t, double x) {
        const double w = x + (t == 0 ? 1 : 0) + 0.99 * string.oldest();
        const double y = 0.5 * w + 0.5 * lastW;
        lastW = w;
        string.shift(y);
        return y;
    }
    Line<155> string;
    double lastW = 0;
};

/// The average v then goes through y[t] = a (y[t-1] - v[t]) + v[t-1], with a = sin(8 pi (t / rate)^2).
struct Vibrato {
    double operator()(int t, double x) {
        const double w = x + (t == 0 ? 1 : 0) + 0.99 * string.oldest();
        const double v = 0.5 * w + 0.5 * lastW;
        const double seconds = t / rate;
        lastY = std::sin(8 * std::numbers::pi * seconds * seconds) * (lastY - v) + lastV;
        lastW = w;
        lastV = v;
        string.shift(lastY);
        return lastY;
    }
    Line<255> string;
    double lastW = 0, lastV = 0, lastY = 0;
};

struct Brass {
    double operator()(int t, double /*x*/) const {
        constexpr int swollen = 1102;
        constexpr int fading = 6615;
        constexpr int over = 8820;
        const double time = t;
        const double level = t <= swollen  ? time / swollen
                             : t <= fading ? 1
                             : t <= over   ? (over - time) / (over - fading)
                                           : 0;
        const double index = t <= swollen ? 1 + 3.5 * (time / swollen) : 4.5;
        const double angle = 300 / rate * 2 * std::numbers::pi * time;
        return level * std::sin(angle + index * std::sin(angle));
    }
};

/// y[t] = x[t-D] - g1 x[t-D-1] + g1 y[t-1] + g2 y[t-D], as the paper has it.
template <std::size_t D> struct PaperComb {
    double operator()(double x, double g1, double g2) {
        const double late = inputs.shift(x);
        lastY = late - g1 * lastLate + g1 * lastY + g2 * outputs.oldest();
        lastLate = late;
        outputs.shift(lastY);
        return lastY;
    }
    Line<D> inputs, outputs;
    double lastLate = 0, lastY = 0;
};

template <template <std::size_t> class Comb> struct Reverb {
    double operator()(int t, double x) {
        const double dry = x + Brass{}(t, 0);
        const double wet = a(dry, 0.24, 0.6308) + b(dry, 0.26, 0.6142) + c(dry, 0.28, 0.5976) + d(dry, 0.29, 0.5893) +
                           e(dry, 0.30, 0.5810) + f(dry, 0.32, 0.5644);
        const double spread = 0.7 * (outputs.oldest() - wet) + inputs.shift(wet);
        outputs.shift(spread);
        return 0.9 * dry + 0.1 * spread;
    }
    Comb<1103> a;
    Comb<1235> b;
    Comb<1345> c;
    Comb<1499> d, e, f;
    Line<132> inputs, outputs;
};

} // namespace cordage::test::direct
