#pragma once

#include "core/patch/PatchFile.h"

#include <array>

// The readers and writers behind PatchFile.h.
namespace cordage {

inline constexpr std::string_view jsonFormatName = "cordage-patch";
inline constexpr int jsonFormatVersion = 1;

inline constexpr int defaultFontSize = 12;
inline constexpr std::array<double, 4> defaultWindow{0, 50, 450, 300};
/// The canvas properties that hold the arguments of the message of the same name.
inline constexpr std::array<std::string_view, 4> graphMarks{"xticks", "yticks", "xlabel", "ylabel"};
/// What a .pd file calls a canvas that has no name.
inline constexpr std::string_view unnamedCanvas = "(subpatch)";

/// Files with subpatches nested deeper than this are refused, so that code which walks a patch may recurse.
inline constexpr std::size_t deepestNesting = 256;
/// In one file, and in all that one engine has open.
inline constexpr std::size_t mostBoxes = 1'000'000;
/// Cords to ports past this are skipped, since a broken box grows the ports that its cords ask for.
inline constexpr int highestPort = 65535;

/// Turns places in a text into the words of an error or a warning.
class SourceText {
public:
    SourceText(std::string_view text, std::string_view origin) : text_(text), origin_(origin) {}

    /// `ORIGIN:LINE: cause`.
    std::string describe(std::size_t offset, std::string_view cause);
    /// How many boxes to reserve if each has this character. Growing a long list of them step by step would take as
    /// long as all the rest of reading.
    std::size_t roomFor(char mark) const;
    /// Throws FileError at the box that is one too many.
    void countBox(std::size_t offset);

private:
    std::string_view text_;
    std::string_view origin_;
    // Counting goes on from the last place, so that many warnings do not cost a pass each.
    std::size_t counted_ = 0;
    std::ptrdiff_t line_ = 1;
    std::size_t boxes_ = 0;
};

/// Gives back what roomFor overestimated, if that was a lot.
void releaseSpareRoom(Patch& patch);

LoadedPatch readJson(std::string_view text, std::string_view origin);
LoadedPatch readPd(std::string_view text, std::string_view origin);
std::string writeJson(const Patch& patch);
std::string writePd(const Patch& patch);

} // namespace cordage
