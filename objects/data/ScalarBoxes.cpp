#include "core/engine/data/DataHolder.h"
#include "objects/data/DataList.h"
#include "objects/data/Definitions.h"
#include "objects/data/Scalar.h"
#include "objects/data/Structures.h"
#include "objects/text/TextWindow.h"

namespace cordage::objects {
namespace {

class Struct : public Object {
public:
    explicit Struct(const Setup& setup)
        : Object(setup), store_(DataStore::of(*this)), template_(store_.templateNamed(setup.symbol(0))) {
        if (template_.name().empty())
            return;
        Layout layout = parseLayout(*this, after(setup.arguments, 1));
        if ((template_.isBuiltIn() || template_.box() != nullptr) && *template_.layout() != layout)
            warn("the template '{}' is already defined with other fields, which stay in force",
                 template_.name().text());
        template_.addBox(*this, std::move(layout));
        store_.looksChanged();
    }

    ~Struct() override {
        template_.removeBox(*this);
        store_.looksChanged();
    }

    static Class declare() {
        return Declare<Struct>("struct", "Defines the fields of a data structure. The drawing instructions beside it "
                                         "say how its scalars look. If it is retyped, they keep their values.")
            .argument("template", Arg::Any, "The name of the template.")
            .argument("fields", Arg::Rest,
                      "For each field: float, symbol or text and a name, or array, a name and the elements' template.")
            .outlet("events", "click, change, select, deselect or displace, with a pointer to the scalar.");
    }

private:
    DataStore& store_;
    Template& template_;
};

class ScalarDefine : public TextWindow, public DatumBox, public DataHolder {
public:
    explicit ScalarDefine(const Setup& setup)
        : TextWindow(refuseUnknownFunction(setup)), store_(DataStore::of(*this)),
          template_(store_.templateNamed(setup.symbol(0).empty() ? selectors::number : setup.symbol(0))),
          initial_(box().properties["contents"].text()), initialLayouts_(store_.listOf(canvas())->savedLayouts()),
          keeps_(setup.flag("-k")) {
        make();
    }

    static Class declare() {
        using Self = ScalarDefine;
        return Declare<Self>("scalar define", "Holds one scalar, outside any list. Click it to edit the fields.")
            .alias("scalar")
            .alias("scalar d")
            .flag("-k", "Saves the fields with the patch.")
            .argument("template", Arg::Symbol, "The scalar's template.")
            .inlet("messages", "Commands for the scalar.")
            .on("bang", "Outputs a pointer to it.",
                [](Self& self) {
                    if (self.require())
                        self.outlet().sendAtom(self.datum_->records().pointer());
                })
            .on("send receiver", "Sends that pointer to a name.",
                [](Self& self, Symbol name) {
                    if (self.require())
                        sendPointerTo(self, name, self.datum_->records().pointer());
                })
            .on("set template values", "Sets the fields, in the template's order.",
                [](Self& self, AtomSpan list) {
                    TextBuffer text;
                    text.appendQuoted(list);
                    self.replaceText(text.atoms());
                })
            .outlet("pointer", "To the scalar.");
    }

    Datum* savedDatum() const override { return keeps_ ? datum_.get() : nullptr; }

    void save(Box& box) override { box.properties.set("contents", keeps_ ? contents() : Property()); }
    void addData(Properties& data) override { data.set("contents", contents()); }

private:
    Property contents() const {
        if (datum_ != nullptr)
            return formatAtoms(writeScalar(*datum_), Digits::All);
        return initial_.empty() ? Property() : initial_;
    }

    /// The [struct] may come later in the patch than this box.
    void make() {
        if (datum_ != nullptr || template_.layout() == nullptr)
            return;
        datum_ = std::make_unique<Datum>(store_, template_, this);
        const Atoms words = parseAtoms(std::exchange(initial_, {}));
        AtomSpan fields = after(words, 1);
        readFields(*datum_, fields, initialLayouts_);
    }

    bool require() {
        make();
        if (datum_ == nullptr)
            error("there is no template named '{}'", template_.name().text());
        return datum_ != nullptr;
    }

    std::string shownText() const override {
        TextBuffer text;
        if (datum_ != nullptr)
            text.assign(writeScalar(*datum_));
        return text.format();
    }
    unsigned textVersion() const override { return datum_ != nullptr ? datum_->version() + 1 : 0; }

    void replaceText(AtomSpan atoms) override {
        AtomSpan fields = after(atoms, 1);
        if (atomAt(atoms, 0).symbol() != template_.name())
            error("the values must begin with '{}', the name of the template", template_.name().text());
        else if (require())
            readFields(*datum_, fields);
    }

    DataStore& store_;
    Template& template_;
    std::unique_ptr<Datum> datum_;
    /// The fields, until there is a template to read them by.
    std::string initial_;
    const SavedLayouts& initialLayouts_;
    bool keeps_;
};

} // namespace

void addScalarBoxes(Registry& registry) {
    registry.add(Struct::declare());
    registry.add(Scalar::declare());
    registry.add(ScalarDefine::declare());
}

} // namespace cordage::objects
