#include "objects/array/ArrayOwner.h"
#include "objects/array/Arrays.h"
#include "objects/array/PointValue.h"
#include "objects/data/DataUser.h"
#include "objects/math/RandomSequence.h"

#include <algorithm>

namespace cordage::objects {
namespace {

/// A run of numbers in an array, or in one field of the elements of a data structure's array.
struct NumberRun {
    Array* array = nullptr;
    Records* elements = nullptr;
    std::size_t field = 0;
    std::size_t onset = 0;
    std::size_t size = 0;

    double operator[](std::size_t index) const {
        return array != nullptr ? array->samples()[onset + index] : elements->number(onset + index, field);
    }
    /// The same, as it is to be output.
    double output(std::size_t index) const {
        return array != nullptr ? pointValue(array->samples()[onset + index]) : (*this)[index];
    }
    void set(std::size_t index, double value) const {
        if (array != nullptr)
            array->edit()[onset + index] = static_cast<float>(value);
        else
            elements->setPlain(onset + index, field, value);
    }
};

/// Each [array random] starts from the next state of this sequence.
struct ArrayRandomSeeds : Service {
    std::uint32_t next() { return state = followingSeed(state); }
    std::uint32_t state = 584926371;
};

class ArrayFunction : public DataUser {
public:
    using Self = ArrayFunction;

    explicit ArrayFunction(const Setup& setup, bool isRandom = false)
        : DataUser(setup), onset_(option(setup, 0, 0)), count_(option(setup, 1, -1)),
          state_(isRandom ? engine().service<ArrayRandomSeeds>().next() : 0) {
        const auto element = setup.flag("-f");
        elementField_ = element ? atomAt(*element, 1).symbol() : Symbol("y");
    }

    static Class declareSize() {
        return end(begin("array size", "Reports or changes the size of an array.")
                       .inlet("size", "Asks for the size, or sets it.")
                       .on<&Self::reportSize>("bang", "Outputs the size.")
                       .on<&Self::resize>("float", "Resizes the array, to at least one point.")
                       .outlet("size", "The number of points."));
    }

    static Class declareSum() {
        return end(overRange<&Self::sum>("array sum", "Adds up the points of an array.").outlet("sum", "The total."));
    }

    static Class declareGet() {
        return end(overRange<&Self::get>("array get", "Outputs the points of an array as a list.")
                       .outlet("points", "The points in the range."));
    }

    template <int Sign> static Class declareExtreme(std::string_view name, std::string_view description) {
        return end(overRange<&Self::findExtreme<Sign>>(name, description)
                       .outlet("value", "The point that was found.")
                       .outlet("index", "Its first index in the whole array, or -1 if the range is empty."));
    }

    static Class declareRandom() {
        auto declaration = beginRange("array random", "Draws an index at random, with the points as weights.", true);
        declaration.inlet("draw", "Asks for an index.").on<&Self::seed>("seed number", "Restarts the sequence.");
        return end(triggers<&Self::draw>(declaration).outlet("index", "Counted from the onset."));
    }

    static Class declareQuantile() {
        return end(beginRange("array quantile", "Finds where a share of an array's total weight is passed.")
                       .inlet("share", "From 0 to 1; 0.5 finds the median.")
                       .on<&Self::quantile>("float", "Outputs the index. Negative points weigh nothing.")
                       .numberInlet<&Self::onset_>("onset", onsetHelp)
                       .numberInlet<&Self::count_>("count", countHelp)
                       .outlet("index", "Counted from the onset."));
    }

    static Class declareSet() {
        return end(begin("array set", "Writes a list into an array.")
                       .argument("onset", Arg::Any, onsetHelp)
                       .inlet("points", "The numbers to write.")
                       .on<&Self::set>("list", "Writes as many as fit. The array is not resized.")
                       .numberInlet<&Self::onset_>("onset", onsetHelp));
    }

private:
    static constexpr std::string_view onsetHelp = "The first index of the range.";
    static constexpr std::string_view countHelp = "The number of points in the range; -1 reaches to the end.";

    static Declare<Self> begin(std::string_view name, std::string_view description, bool isRandom = false) {
        auto declaration = DataUser::begin(Declare<Self>(name, description, isRandom));
        declaration.flag("-f template field", "With -s, the field of the elements to use in place of y.");
        return declaration;
    }

    static Declare<Self> beginRange(std::string_view name, std::string_view description, bool isRandom = false) {
        auto declaration = begin(name, description, isRandom);
        declaration.argument("onset", Arg::Any, onsetHelp).argument("count", Arg::Any, countHelp);
        return declaration;
    }

    template <auto Act> static Declare<Self>& triggers(Declare<Self>& declaration) {
        return declaration.on<Act>("bang", "Outputs the result for the present range.")
            .on("float", "Sets the onset first.",
                [](Self& self, double onset) {
                    self.onset_ = onset;
                    (self.*Act)();
                })
            .template numberInlet<&Self::count_>("count", countHelp);
    }

    template <auto Act> static Declare<Self> overRange(std::string_view name, std::string_view description) {
        auto declaration = beginRange(name, description);
        triggers<Act>(declaration.inlet("onset", onsetHelp));
        return declaration;
    }

    std::optional<NumberRun> range(double count) const {
        NumberRun run;
        if (name() != nullptr) {
            run.array = findArray(*this, *name());
            if (run.array == nullptr)
                return std::nullopt;
        } else {
            run.elements = arrayField();
            const auto field = run.elements != nullptr
                                   ? run.elements->require(*this, elementField_, Field::Type::Number)
                                   : std::nullopt;
            if (!field)
                return std::nullopt;
            run.field = *field;
        }
        const std::size_t whole = run.array != nullptr ? run.array->size() : run.elements->size();
        run.onset = std::min(static_cast<std::size_t>(std::max(0, toInt(onset_))), whole);
        run.size = std::min(count < 0 ? whole : static_cast<std::size_t>(toInt(count)), whole - run.onset);
        return run;
    }

    void reportSize() {
        if (name() == nullptr) {
            if (const Records* elements = arrayField())
                outlet().send(static_cast<double>(elements->size()));
        } else if (const Array* array = findArray(*this, *name())) {
            outlet().send(static_cast<double>(array->size()));
        }
    }

    void resize(double size) {
        if (name() == nullptr) {
            if (Records* elements = arrayField())
                elements->resize(*this, toInt(size));
        } else if (Array* array = findArray(*this, *name())) {
            resizeArray(*this, *array, size);
        }
    }

    void sum() {
        const auto run = range(count_);
        if (!run)
            return;
        double total = 0;
        for (std::size_t index = 0; index < run->size; ++index)
            total += (*run)[index];
        outlet().send(total);
    }

    void get() {
        const auto run = range(count_);
        if (!run)
            return;
        // The room is kept from one use to the next. While it is lent out, a nested use makes its own.
        Atoms points = std::move(room_);
        points.resize(run->size);
        for (std::size_t index = 0; index < run->size; ++index)
            points[index] = run->output(index);
        outlet().sendList(points);
        room_ = std::move(points);
    }

    void set(AtomSpan values) {
        if (const auto run = range(static_cast<double>(values.size())))
            for (std::size_t index = 0; index < run->size; ++index)
                run->set(index, values[index].number());
    }

    template <int Sign> void findExtreme() {
        const auto run = range(count_);
        if (!run)
            return;
        double best = -1e30 * Sign;
        std::optional<std::size_t> where;
        for (std::size_t index = 0; index < run->size; ++index)
            if (Sign * (*run)[index] > Sign * best) {
                best = (*run)[index];
                where = index;
            }
        const double value = where ? run->output(*where) : best;
        outlet(1).send(where ? static_cast<double>(run->onset + *where) : -1);
        outlet().send(value);
    }

    void quantile(double share) {
        const auto run = range(count_);
        if (!run)
            return;
        double remaining = 0;
        for (std::size_t index = 0; index < run->size; ++index)
            remaining += std::max(0.0, (*run)[index]);
        remaining *= share;
        std::size_t index = 0;
        for (; index + 1 < run->size; ++index) {
            remaining -= std::max(0.0, (*run)[index]);
            if (remaining < 0)
                break;
        }
        outlet().send(static_cast<double>(index));
    }

    void seed(int number) { state_ = static_cast<std::uint32_t>(number); }

    void draw() { quantile(drawFraction(state_)); }

    double onset_;
    double count_;
    std::uint32_t state_;
    Symbol elementField_;
    Atoms room_;
};

} // namespace

void addArrayFunctions(Registry& registry) {
    registry.add(ArrayFunction::declareSize());
    registry.add(ArrayFunction::declareSum());
    registry.add(ArrayFunction::declareGet());
    registry.add(ArrayFunction::declareSet());
    registry.add(ArrayFunction::declareQuantile());
    registry.add(ArrayFunction::declareRandom());
    registry.add(ArrayFunction::declareExtreme<1>("array max", "Finds the highest point of an array."));
    registry.add(ArrayFunction::declareExtreme<-1>("array min", "Finds the lowest point of an array."));
}

} // namespace cordage::objects
