#include "core/engine/Engine.h"
#include "core/engine/object/Declare.h"
#include "core/io/sound/AnthemFile.h"
#include "core/message/Text.h"
#include "core/patch/model/DigitColour.h"
#include "objects/array/ArrayOwner.h"
#include "objects/array/WaveFilling.h"
#include "objects/text/AtomFile.h"

#include <bit>
#include <cmath>
#include <fmt/format.h>
#include <numbers>

namespace cordage::objects {

/// The handlers for messages to an array's name.
struct ArrayMessages {
    static void setPoints(ArrayOwner& self, AtomSpan list) {
        const auto points = self.array_.edit();
        std::int64_t index = toInt(atomAt(list, 0).number());
        for (const Atom& value : after(list, 1)) {
            if (index >= 0 && index < std::ssize(points))
                points[static_cast<std::size_t>(index)] = static_cast<float>(value.number());
            ++index;
        }
    }

    static bool resize(ArrayOwner& self, double size) {
        const bool resized = resizeArray(self, self.array_, size);
        self.followSize();
        return resized;
    }

    static void sumPartials(ArrayOwner& self, AtomSpan arguments, bool sines) {
        if (arguments.size() < 2)
            return self.error("a sum of partials needs a number of points and at least one weight");
        constexpr int usualPeriod = 512;
        constexpr std::size_t guardPoints = 3;
        const int asked = toInt(arguments[0].number());
        if (constexpr int longestPeriod = 1 << 24; asked > longestPeriod)
            return self.error("a sum of partials cannot have more than {} points", longestPeriod);
        const std::size_t period = std::bit_floor(static_cast<std::size_t>(asked > 0 ? asked : usualPeriod));
        if (!resize(self, static_cast<double>(period + guardPoints)))
            return;

        // Every partial reads the one cycle at its own stride.
        std::vector<double> cycle(period);
        for (std::size_t index = 0; index < period; ++index) {
            const double angle = 2 * std::numbers::pi * static_cast<double>(index) / static_cast<double>(period);
            cycle[index] = sines ? std::sin(angle) : std::cos(angle);
        }
        const auto points = self.array_.edit();
        for (std::size_t index = 0; index < points.size(); ++index) {
            double sum = 0;
            std::size_t harmonic = sines ? 1 : 0;
            for (const Atom& weight : after(arguments, 1))
                sum += weight.number() * cycle[(harmonic++ * index) & (period - 1)];
            points[index] = static_cast<float>(sum);
        }
    }

    static void normalize(ArrayOwner& self, double target) {
        float peak = 0;
        for (const float point : self.array_.samples())
            peak = std::max(peak, std::abs(point));
        if (peak == 0)
            return;
        const double gain = (target > 0 ? target : 1) / peak;
        for (float& point : self.array_.edit())
            point = static_cast<float>(point * gain);
    }

    static void read(ArrayOwner& self, Symbol file) {
        if (anthem::isFileName(file.text()))
            return readAnthemFile(self, self.array_, file);
        auto numbers = readAtomFile(self, file);
        if (!numbers)
            return;
        std::erase_if(*numbers, [](const Atom& atom) { return atom.isSeparator(); });
        std::size_t index = 0;
        for (float& point : self.array_.edit())
            point = static_cast<float>(atomAt(*numbers, index++).number());
    }

    static void write(ArrayOwner& self, Symbol file) {
        if (anthem::isFileName(file.text()))
            return writeAnthemFile(self, self.array_, file);
        std::string text;
        for (const float point : self.array_.samples())
            fmt::format_to(std::back_inserter(text), "{}\n", point);
        writeFileFor(self, file, text);
    }

    static void setBounds(ArrayOwner& self, double left, double top, double right, double bottom) {
        if (left == right || top == bottom || !std::isfinite(left + top + right + bottom))
            return self.error("the bounds must enclose an area");
        self.followSize();
        self.setGraphProperty("range", Property::List{left, top, right, bottom});
    }

    static void setMarks(ArrayOwner& self, const Message& message) {
        self.setGraphProperty(message.selector.text(), formatAtoms(message.arguments));
    }

    static void setStyle(ArrayOwner& self, int style) {
        self.setArrayProperty("style", style == 0 ? "points" : style == 2 ? "bezier" : "polygon");
        self.followedSize_ = 0; // points take one more step of the graph's width than lines do
        self.followSize();
    }

    static void setColour(ArrayOwner& self, Atom colour) {
        self.setArrayProperty("color", colour.isSymbol()     ? colour.symbol().string()
                                       : colour.number() > 0 ? colourFromDigits(colour.number())
                                                             : "");
    }

    static void setSwitch(ArrayOwner& self, bool ArrayOwner::*which, double on) {
        self.*which = on != 0;
        self.viewChanged();
    }

    static InletSpec declare() {
        using Self = ArrayOwner;
        const auto marks = [](Self& self, const Message& message) { setMarks(self, message); };
        const Class declared =
            Declare<Self>("", "", Symbol(), 0.0)
                .on("list index values", "Writes the values from that index on.",
                    [](Self& self, AtomSpan list) { setPoints(self, list); })
                .on("const value", "Sets every point.",
                    [](Self& self, double value) { std::ranges::fill(self.array_.edit(), static_cast<float>(value)); })
                .on("resize size", "Keeps the points that fit, and fills the rest with zeros.",
                    [](Self& self, double size) { resize(self, size); })
                .on("sinesum points weights",
                    "Makes one cycle from sine partials, the fundamental first. The cycle's length is rounded down to "
                    "a power of two, and three points are added for interpolation.",
                    [](Self& self, AtomSpan arguments) { sumPartials(self, arguments, true); })
                .on("cosinesum points weights", "The same with cosines, of which the first is the constant term.",
                    [](Self& self, AtomSpan arguments) { sumPartials(self, arguments, false); })
                .on("partials harmonic amplitude phase",
                    "Fills the array with one cycle of a sum of sines, with three numbers for each. -sigma takes the "
                    "overshoot off jumps, and -bits N rounds to that depth.",
                    [](Self& self, AtomSpan arguments) { fillWithPartials(self, self.array_, arguments); })
                .on("waveform shape count",
                    "The same for the first partials, 64 unless given, of a sine, square, saw, ramp or triangle.",
                    [](Self& self, AtomSpan arguments) { fillWithShape(self, self.array_, arguments); })
                .on("normalize peak", "Scales the points so that the largest magnitude is this, or 1.",
                    [](Self& self, double peak) { normalize(self, peak); })
                .on("read file",
                    "Fills the array from the numbers in a text file, without resizing it. A .wavetable file makes it "
                    "one cycle of 4095 points.",
                    [](Self& self, Symbol file) { read(self, file); })
                .on("write file",
                    "Writes the points to a text file, one to a line; or as one cycle to a .wavetable file.",
                    [](Self& self, Symbol file) { write(self, file); })
                .on("rename name", "Gives the array another name.",
                    [](Self& self, Symbol name) {
                        self.setName(name);
                        self.setArrayProperty("name", name.string());
                    })
                .on("print", "Prints the array's name and size.",
                    [](Self& self) {
                        self.engine().host().print(
                            fmt::format("array {}: {} points", self.publication_.symbol().text(), self.array_.size()));
                    })
                .on("keep flag", "Whether the points are saved with the patch.",
                    [](Self& self, double on) { self.setArrayProperty("keep", on != 0); })
                .on("bounds left top right bottom", "Sets the values at the edges of the graph.",
                    [](Self& self, double left, double top, double right, double bottom) {
                        setBounds(self, left, top, right, bottom);
                    })
                .on("xticks origin step large", "Marks the horizontal axis, with a large tick every so many.", marks)
                .on("yticks origin step large", "Marks the vertical axis, with a large tick every so many.", marks)
                .on("xlabel y values", "Writes these horizontal values at the height y.", marks)
                .on("ylabel x values", "Writes these vertical values at the position x.", marks)
                .on("style number", "Draws points for 0, a polygon for 1 and a curve for 2.",
                    [](Self& self, int style) { setStyle(self, style); })
                .on("width pixels", "Sets the width of the trace.",
                    [](Self& self, int width) { self.setArrayProperty("lineWidth", std::max(1, width)); })
                .on("color colour", "Sets the trace's colour: #rrggbb, or a digit each for red, green and blue.",
                    [](Self& self, Atom colour) { setColour(self, colour); })
                .on("vis flag", "Shows or hides the trace.",
                    [](Self& self, double on) { setSwitch(self, &Self::isVisible_, on); })
                .on("visname flag", "Shows or hides the name.",
                    [](Self& self, double on) { self.setArrayProperty("hideName", on == 0); })
                .on("edit flag", "Allows or forbids drawing with the mouse.",
                    [](Self& self, double on) { setSwitch(self, &Self::isEditable_, on); });
        return declared.byName;
    }
};

Class ArrayOwner::withMessages(Class declaration) {
    declaration.byName = ArrayMessages::declare();
    return declaration;
}

} // namespace cordage::objects
