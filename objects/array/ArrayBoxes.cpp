#include "core/engine/canvas/Canvas.h"
#include "core/patch/model/Widgets.h"
#include "objects/array/ArrayOwner.h"
#include "objects/array/Arrays.h"
#include "objects/data/Definitions.h"
#include "objects/data/Records.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

/// An array that is drawn in the graph around it.
class GraphArray : public ArrayOwner {
public:
    explicit GraphArray(const Setup& setup)
        : ArrayOwner(setup, nameOf(*setup.box, setup.canvas), widgetNumber(*setup.box, "size")) {
        loadSamples(box().properties);
    }

    static Class declare() {
        return withMessages(Declare<GraphArray>("#array", "A table of numbers, drawn in the graph that holds it.")
                                .boxType(box_type::array)
                                .hidden());
    }

    void save(Box& box) override {
        setWidgetProperty(box, "size", static_cast<double>(array().size()));
        saveSamples(box, widgetFlag(box, "keep"));
    }

    void propertyChanged(std::string_view name) override {
        if (name == "name")
            setName(nameOf(box(), canvas()));
        else if (name == "size" && widgetNumber(box(), name) != static_cast<double>(array().size()))
            resizeArray(*this, array(), widgetNumber(box(), name));
        else if (name == "samples")
            loadSamples(box().properties);
    }

private:
    static Symbol nameOf(const Box& box, const Canvas& canvas) {
        return canvas.scope().dollars().expandName(widgetText(box, "name"));
    }

    void setArrayProperty(std::string_view name, Property value) override {
        value = storedProperty(box_type::array, name, std::move(value));
        if (!(value == arrayProperties()[name]))
            canvas().apply({edit::SetBoxProperty{box().id, std::string(name), std::move(value)}});
    }
    void setGraphProperty(std::string_view name, Property value) override {
        if (!(value == graphProperties()[name]))
            canvas().apply({edit::SetPatchProperty{std::string(name), std::move(value)}});
    }
    const Properties& arrayProperties() const override { return box().properties; }
    const Properties& graphProperties() const override { return canvas().properties(); }
    bool isAloneInGraph() const override {
        return graphProperties()["graphOnParent"].flag() &&
               std::ranges::count(canvas().objects(), box_type::array,
                                  [](const auto& each) { return std::string_view(each->box().type); }) == 1;
    }
};

struct UnnamedTables : Service {
    int count = 0;
};

/// An array that is seen only in a window of its own.
class Table : public ArrayOwner {
public:
    explicit Table(const Setup& setup) : Table(setup, setup.number(1), setup.number(1)) {}

    static Class declare() {
        return withMessages(Declare<Table>("table", "Holds a named array. Click it to see and draw the points.")
                                .argument("name", Arg::Symbol, "The name by which other objects find the array.")
                                .argument("size", Arg::Number, "The number of points; 100 if it is left out."));
    }

    Property view() const override {
        if (!isOpen_)
            return {};
        ArrayView shown = arrayView();
        shown.box = arrayProperties();
        shown.graph = graphProperties();
        return shown.toProperty();
    }
    unsigned viewVersion() const override { return isOpen_ ? ArrayOwner::viewVersion() : 0; }

    void gesture(const Message& message) override {
        if (message.selector == "click") {
            isOpen_ = true;
            viewChanged();
            engine().host().request(*this, {Symbol("edit-array"), {}});
        } else if (message.selector == "close") {
            isOpen_ = false;
        } else {
            ArrayOwner::gesture(message);
        }
    }

    void addData(Properties& data) override {
        ArrayOwner::addData(data);
        data.set(resizedKey, Property::List{typedSize_, static_cast<double>(array().size())});
    }

protected:
    Table(const Setup& setup, double typedSize, double size)
        : ArrayOwner(setup, nameFor(setup), inheritedSize(*setup.box, typedSize).value_or(size)),
          typedSize_(typedSize) {
        setVerticalRange(-1, 1);
        loadSamples(box().properties);
    }

    void setVerticalRange(double low, double high) {
        const double right = std::max(1.0, static_cast<double>(array().size() - 1));
        setGraphProperty("range", Property::List{0, high, right, low});
    }

private:
    static constexpr std::string_view resizedKey = "resized";

    /// What messages had made of its forerunner's size holds until another is typed.
    static std::optional<double> inheritedSize(const Box& box, double typedSize) {
        const Property::List& sizes = box.properties[resizedKey].list();
        return sizes.size() == 2 && sizes[0].number() == typedSize ? std::optional(sizes[1].number()) : std::nullopt;
    }

    static Symbol nameFor(const Setup& setup) {
        if (!setup.symbol(0).empty())
            return setup.symbol(0);
        return Symbol(fmt::format("table{}", setup.canvas.engine().service<UnnamedTables>().count++));
    }

    double typedSize_;
    bool isOpen_ = false;
};

class ArrayDefine : public Table {
public:
    explicit ArrayDefine(const Setup& setup)
        : Table(refuseUnknownFunction(setup), givenSize(setup).value_or(0),
                givenSize(setup).value_or(setup.box->properties["size"].number())),
          datum_(DataStore::of(*this), DataStore::of(*this).templateNamed(Symbol("float-array")), this),
          hasFixedSize_(givenSize(setup)) {
        datum_.records().array(0, 0)->standFor(array());
        setArrayProperty("keep", setup.flag("-k").has_value());
        if (const auto range = setup.flag("-yrange"); range && atomAt(*range, 0) != atomAt(*range, 1))
            setVerticalRange(atomAt(*range, 0).number(), atomAt(*range, 1).number());
        if (const auto pixels = setup.flag("-pix"))
            setGraphProperty("graphSize", Property::List{atomAt(*pixels, 0).number(), atomAt(*pixels, 1).number()});
    }

    static Class declare() {
        return withMessages(
            Declare<ArrayDefine>("array define", "Holds a named array. Click it to see and draw the points.")
                .alias("array")
                .alias("array d")
                .flag("-k", "Saves the points with the patch.")
                .flag("-yrange low high", "The values at the bottom and the top of its graph.")
                .flag("-pix width height", "The size of its graph.")
                .argument("name", Arg::Any, "The name by which other objects find the array.")
                .argument("size", Arg::Any, "The number of points; 100, or the saved size, if it is left out.")
                .inlet("messages", "Commands for the array.")
                .on("bang", "Outputs a pointer to the array.",
                    [](ArrayDefine& self) { self.outlet().sendAtom(self.datum_.records().pointer()); })
                .on("send receiver", "Sends that pointer to a name.",
                    [](ArrayDefine& self, Symbol name) { sendPointerTo(self, name, self.datum_.records().pointer()); })
                .on("anything", "Acts as if it were sent to the array's name.",
                    [](ArrayDefine& self, const Message& message) { self.receiveByName(message); })
                .outlet("pointer", "To a scalar of the template float-array, whose field z is the array."));
    }

    void save(Box& box) override {
        const bool keep = arrayProperties()["keep"].flag();
        box.properties.set("size", keep && !hasFixedSize_ ? static_cast<double>(array().size()) : Property());
        saveSamples(box, keep);
    }

private:
    /// The name may be left out before it.
    static std::optional<double> givenSize(const Setup& setup) {
        const std::size_t position = setup.has(1) ? 1 : 0;
        return setup.number(position) >= 1 ? std::optional(setup.number(position)) : std::nullopt;
    }

    Datum datum_;
    bool hasFixedSize_;
};

} // namespace

void addArrayOwners(Registry& registry) {
    registry.add(GraphArray::declare());
    registry.add(Table::declare());
    registry.add(ArrayDefine::declare());
}

} // namespace cordage::objects
