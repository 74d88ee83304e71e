#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Array.h"
#include "core/message/AtomBuffer.h"
#include "core/message/Text.h"
#include "objects/instruments/Limits.h"
#include "objects/scores/Scores.h"
#include "objects/scores/Sheet.h"

#include <fmt/format.h>

namespace cordage::objects {
namespace {

/// Takes the flags off the front of the words. Throws std::runtime_error.
SheetOptions takeSheetOptions(AtomSpan& words) {
    SheetOptions options;
    for (; atomAt(words, 0).symbol().text().starts_with('-'); words = after(words, 2)) {
        const Atom value = atomAt(words, 1);
        const auto choose = [&](std::initializer_list<std::pair<std::string_view, char>> choices,
                                std::string_view all) {
            for (const auto& [name, character] : choices)
                if (value.is(name))
                    return character;
            throw std::runtime_error(fmt::format("{} must be followed by {}", plainText(words[0]), all));
        };
        if (words[0].is("-separator"))
            options.separator =
                choose({{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"bar", '|'}, {"space", ' '}},
                       "comma, semicolon, tab, bar or space");
        else if (words[0].is("-decimal"))
            options.decimalMark = choose({{"point", '.'}, {"comma", ','}}, "point or comma");
        else if (words[0].is("-encoding"))
            options.encoding = value.isNumber() ? "CP" + plainText(value) : plainText(value);
        else if (words[0].is("-header") && value.isNumber())
            options.headerLine = toInt(value.number());
        else
            throw std::runtime_error("the flags are -separator NAME, -decimal NAME, -encoding NAME and -header LINE");
    }
    return options;
}

/// How a column's numbers become musical ones.
struct ColumnScaling {
    double least = 0, most = 0;
    struct Range {
        double fromLow, fromHigh, low, high;
        bool isExponential;
    };
    std::optional<Range> range{};
    std::vector<double> degrees{};

    double apply(double value) const {
        if (range) {
            const double span = range->fromHigh - range->fromLow;
            const double part = span != 0 ? heldTo((value - range->fromLow) / span, 0, 1) : 0.5;
            value = range->isExponential ? range->low * std::pow(range->high / range->low, part)
                                         : std::lerp(range->low, range->high, part);
        }
        std::optional<double> nearest;
        for (const double degree : degrees)
            if (const double pitch = degree + 12 * std::round((value - degree) / 12);
                !nearest || std::abs(pitch - value) < std::abs(*nearest - value))
                nearest = pitch;
        return nearest.value_or(value);
    }
};

bool beginsWithGap(const SheetColumn& column) {
    const auto isGap = [](double number) { return std::isnan(number); };
    return !std::ranges::all_of(column.numbers, isGap) && isGap(column.numbers.front());
}

class Csv : public Object {
public:
    explicit Csv(const Setup& setup) : Object(setup) {
        if (setup.has(0) && setup.arguments[0] != Atom(0))
            read(setup.arguments);
    }

    static Class declare() {
        return Declare<Csv>("csv", "Reads a table of data, and gives its columns as arrays or its rows in time.")
            .addition()
            .argument("file", Arg::Rest, "A file to read, perhaps after flags, as for `read`.")
            .inlet("control", "A column is given by its name, or by its number from 1. Rows count from 0.")
            .on<&Csv::read>("read flags file",
                            "Reads a file and forgets all scaling. An ambiguous one needs -separator comma, semicolon, "
                            "tab, bar or space, -decimal point or comma, -encoding NAME, or -header LINE (0 for none).")
            .on<&Csv::describe>("info", "Sends `columns` with their names, and `rows N`, from the right outlet.")
            .on("bang", "Sends the next row, and after the last one the first.",
                [](Csv& self) { self.sendRow(self.next_); })
            .on<&Csv::sendNumbered>("float", "Sends the row with this number.")
            .on<&Csv::dump>("dump", "Sends every row at once.")
            .on<&Csv::select>("columns names", "Chooses what a row is made of. With no names, it is every column.")
            .on<&Csv::fillArray>("array column name", "Resizes an array, and fills it with a column as scaled.")
            .on<&Csv::scale>(
                "scale column low high from to",
                "Maps the column's range, or from..to if given, onto low..high. With no numbers, undoes that.")
            .on<&Csv::scale>("expscale column low high from to",
                             "The same in equal ratios, as suits frequencies and durations.")
            .on<&Csv::snap>("snap column degrees", "Then moves it to the nearest of these pitches, in any octave.")
            .on<&Csv::setMissing>("missing number",
                                  "Stands for empty cells. With no number, the value above does, as at first.")
            .on<&Csv::play>("play", "Sends the rows in time, from the first.")
            .on("stop", "Stops that.", [](Csv& self) { self.clock_.unset(); })
            .on("loop on", "With 1, play goes round and round.", [](Csv& self, double on) { self.loops_ = on != 0; })
            .on<&Csv::setInterval>("interval milliseconds", "Plays the rows this far apart; 250 at first.")
            .on<&Csv::setTimeColumn>("time column milliseconds",
                                     "Times them by a column, of which one unit takes so long.")
            .outlet("row", "A list of a row's numbers and words.")
            .outlet("info",
                    "`columns NAMES` and `rows N` after a file is read, and `end` when play passes the last row.");
    }

private:
    void read(AtomSpan words) {
        std::string place;
        try {
            const SheetOptions options = takeSheetOptions(words);
            if (words.size() != 1)
                return error("read needs the name of one file, after any flags");
            const std::string name = plainText(words[0]);
            place = name + ": ";
            sheet_ = readSheet(canvas().scope().findFile(name).value_or(canvas().scope().resolve(name)), options);
        } catch (const std::runtime_error& failure) {
            return error("{}{}", place, failure.what());
        }
        for (const std::string& warning : sheet_.warnings)
            warn("{}{}", place, warning);
        columns_.clear();
        for (const SheetColumn& column : sheet_.columns)
            columns_.push_back(prepareColumn(column));
        const auto gap = std::ranges::find_if(sheet_.columns, beginsWithGap);
        if (gap != sheet_.columns.end() && !missing_)
            warn(
                "{}column '{}' begins with a gap, which has no value above it and is 0 unless 'missing' gives a number",
                place, gap->name);
        clock_.unset();
        next_ = 0;
        timeColumn_.reset();
        select({});
        describe();
    }

    struct Column {
        ColumnScaling scaling;
        /// The numbers, with each gap filled from above, or at the top with 0.
        std::vector<double> held;
    };

    static Column prepareColumn(const SheetColumn& source) {
        const auto first = std::ranges::find_if(source.numbers, [](double number) { return !std::isnan(number); });
        const double known = first != source.numbers.end() ? *first : 0;
        Column column{{known, known}, {}};
        double last = 0;
        for (const double number : source.numbers) {
            column.held.push_back(last = std::isnan(number) ? last : number);
            column.scaling.least = std::fmin(column.scaling.least, number);
            column.scaling.most = std::fmax(column.scaling.most, number);
        }
        return column;
    }

    void describe() {
        Atoms names;
        for (const SheetColumn& column : sheet_.columns)
            names.emplace_back(Symbol(column.name));
        const Atom rows = sheet_.rows;
        outlet(1).send(Message{Symbol("columns"), names});
        outlet(1).send(Message{Symbol("rows"), {&rows, 1}});
    }

    /// Reports what is wrong, if anything is.
    std::optional<std::size_t> findColumn(Atom name, bool needsNumbers = true) const {
        const auto& all = sheet_.columns;
        const bool counts = name.number() >= 1 && name.number() <= static_cast<double>(all.size());
        const auto found = counts ? all.begin() + toInt(name.number()) - 1
                                  : std::ranges::find(all, plainText(name), &SheetColumn::name);
        if (found == all.end())
            error("there is no column '{}' among the {} that were read; 'info' lists them", plainText(name),
                  all.size());
        else if (needsNumbers && found->numbers.empty())
            error("column '{}' holds text, such as '{}', and not numbers", found->name, found->texts[0]);
        else
            return static_cast<std::size_t>(found - all.begin());
        return std::nullopt;
    }

    Atom cellAt(std::size_t row, std::size_t column) const {
        const SheetColumn& source = sheet_.columns[column];
        if (source.numbers.empty())
            return Symbol(source.texts[row]);
        if (missing_ && std::isnan(source.numbers[row]))
            return *missing_;
        return columns_[column].scaling.apply(columns_[column].held[row]);
    }

    void sendRow(std::size_t row) {
        if (sheet_.rows == 0)
            return error("no file has been read");
        AtomBuffer cells;
        for (const std::size_t column : chosen_)
            cells.append(cellAt(row, column));
        next_ = (row + 1) % sheet_.rows;
        outlet(0).sendList(cells);
    }

    void sendNumbered(int row) {
        if (row < 0 || static_cast<std::size_t>(row) >= sheet_.rows)
            return error("there is no row {}; the {} rows count from 0", row, sheet_.rows);
        sendRow(static_cast<std::size_t>(row));
    }

    void dump() {
        for (std::size_t row = 0; row < sheet_.rows && engine().mayRepeat(*this); ++row)
            sendRow(row);
    }

    void select(AtomSpan names) {
        std::vector<std::size_t> chosen;
        for (const Atom& name : names) {
            const auto column = findColumn(name, false);
            if (!column)
                return;
            chosen.push_back(*column);
        }
        for (std::size_t column = 0; names.empty() && column < columns_.size(); ++column)
            chosen.push_back(column);
        chosen_ = std::move(chosen);
    }

    void fillArray(Atom name, Symbol arrayName) {
        const auto column = findColumn(name);
        Array* array = column ? findArray(*this, nameIn(*this, arrayName)) : nullptr;
        if (!column || array == nullptr)
            return;
        std::vector<float> samples;
        for (std::size_t row = 0; row < sheet_.rows; ++row)
            samples.push_back(static_cast<float>(cellAt(row, *column).number()));
        array->load(samples, false);
    }

    void scale(const Message& message) {
        const auto column = findColumn(atomAt(message.arguments, 0));
        if (!column)
            return;
        ColumnScaling& scaling = columns_[*column].scaling;
        const AtomSpan limits = after(message.arguments, 1);
        if (limits.empty())
            return scaling.range.reset();
        if ((limits.size() != 2 && limits.size() != 4) || !std::ranges::all_of(limits, &Atom::isNumber))
            return error("a scale is a column, low and high, and perhaps the two values that they stand for");
        const bool isExponential = message.selector == "expscale";
        if (isExponential && !(limits[0].number() * limits[1].number() > 0))
            return error("expscale needs a range that does not include 0");
        scaling.range = {limits.size() == 4 ? limits[2].number() : scaling.least,
                         limits.size() == 4 ? limits[3].number() : scaling.most, limits[0].number(), limits[1].number(),
                         isExponential};
    }

    void snap(Atom name, AtomSpan degrees) {
        if (!std::ranges::all_of(degrees, &Atom::isNumber))
            return error("the degrees of a scale are numbers, such as 0 2 4 7 9");
        if (const auto column = findColumn(name)) {
            std::vector<double>& kept = columns_[*column].scaling.degrees;
            kept.resize(degrees.size());
            std::ranges::transform(degrees, kept.begin(), &Atom::number);
        }
    }

    void setMissing(AtomSpan value) { missing_ = value.empty() ? std::nullopt : std::optional(value[0].number()); }

    void setInterval(double milliseconds) {
        timeColumn_.reset();
        interval_ = heldTo(milliseconds, 0.01, 1e12);
    }

    void setTimeColumn(Atom name, double milliseconds) {
        const auto column = findColumn(name);
        if (column && !std::ranges::is_sorted(columns_[*column].held))
            return error("column '{}' cannot give the time, since it goes backward", sheet_.columns[*column].name);
        if (column) {
            timeColumn_ = column;
            timeUnit_ = milliseconds > 0 ? std::min(milliseconds, 1e12) : 1;
        }
    }

    void play() {
        if (sheet_.rows == 0)
            return error("no file has been read");
        playing_ = 0;
        clock_.setAfter(0);
    }

    /// The last row lasts as long as the others do on average.
    double lengthOf(std::size_t row) const {
        if (!timeColumn_)
            return interval_;
        const std::vector<double>& times = columns_[*timeColumn_].held;
        if (row + 1 < times.size())
            return (times[row + 1] - times[row]) * timeUnit_;
        return std::max(0.01, (times.back() - times[0]) * timeUnit_ / std::max(1.0, static_cast<double>(row)));
    }

    void step() {
        if (playing_ < sheet_.rows) {
            clock_.setAfter(lengthOf(playing_));
            return sendRow(playing_++);
        }
        if (loops_)
            play();
        outlet(1).send(Message{Symbol("end"), {}});
    }

    Sheet sheet_;
    std::vector<Column> columns_;
    std::vector<std::size_t> chosen_;
    std::optional<double> missing_;
    std::optional<std::size_t> timeColumn_;
    double interval_ = 250, timeUnit_ = 1;
    std::size_t next_ = 0, playing_ = 0;
    bool loops_ = false;
    Clock clock_{*this, [this] { step(); }};
};

} // namespace

void addCsv(Registry& registry) {
    registry.add(Csv::declare());
}

} // namespace cordage::objects
