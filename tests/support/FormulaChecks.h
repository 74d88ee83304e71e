#pragma once

#include "tests/support/Rig.h"

#include <complex>
#include <functional>
#include <numbers>

/// For comparing signals with the formulas that they should follow.
namespace cordage::test {

inline constexpr double twoPi = 2 * std::numbers::pi;
inline constexpr double defaultRate = 48000;

/// The value of a signal at a sample number.
using Formula = std::function<double(int)>;

Samples tabulate(int frames, const Formula& formula);
/// The samples, with zeros before and after them.
Formula padded(Samples samples);
/// The same numbers for the same seed, spread evenly over the range.
Samples randomSamples(int frames, unsigned seed, double low = -1, double high = 1);
Samples impulse(int frames);

/// The greatest difference, taken as a share of the expected value where that is over 1. It is infinite if there
/// are no samples, or if any is NaN. The formula is called for each sample in order.
double worstError(const Samples& actual, const Formula& expected);
/// Describes the worst error, or is empty if that is within the tolerance.
std::string mismatch(const Samples& actual, const Formula& expected, double tolerance);
double energy(std::span<const float> samples);
/// The Fourier transform at one frequency, in cycles per sample.
std::complex<double> spectrumAt(const Samples& samples, double frequency);

/// What one outlet of a new box gives for these signals at its first inlets. All have the same length.
Samples respond(std::string_view text, const std::vector<Samples>& inputs, int outlet = 0);

/// Adds an array that holds these points.
void addTable(Rig& rig, const std::string& name, const Samples& points);
Samples tableContents(Rig& rig, std::string_view name);
/// The latest sample of every channel at a signal outlet after one tick, as [print] shows them: `1 2 3`.
std::string channelsAt(Rig& rig, int box, int outlet = 0);

} // namespace cordage::test

/// Takes the arguments of worstError, and then the greatest error that is allowed.
#define COMPARE_SIGNAL(...) QCOMPARE(QString::fromStdString(cordage::test::mismatch(__VA_ARGS__)), "")
