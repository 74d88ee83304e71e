#include "objects/data/DataList.h"
#include "objects/data/Scalar.h"
#include "objects/data/Structures.h"

#include <algorithm>

namespace cordage::objects {
namespace {

constexpr std::string_view templateArgumentHelp = "The template of the scalars, or - for any.";

/// A box whose arguments are a template and some of its fields.
class FieldUser : public Object {
protected:
    explicit FieldUser(const Setup& setup) : Object(setup), store_(DataStore::of(*this)), template_(setup.symbol(0)) {
        for (const Atom& name : after(setup.arguments, 1))
            fields_.push_back(name.symbol());
        if (fields_.empty())
            fields_.emplace_back();
    }

    template <class T> static Declare<T>& withRetargeting(Declare<T>& declaration) {
        return declaration.template on<&FieldUser::retarget>("set template field",
                                                             "Turns to another field, if the box has only one.");
    }
    template <class T> static Declare<T>& withPointerInlet(Declare<T>& declaration, std::string_view description) {
        return declaration.inlet("pointer", description).template on<&FieldUser::hold>("pointer", "Is kept for use.");
    }

    DataStore& store() const { return store_; }
    Symbol templateName() const { return template_; }
    std::span<const Symbol> fields() const { return fields_; }
    Pointer held() const { return pointer_; }
    void hold(Pointer pointer) { pointer_ = pointer; }

private:
    void retarget(Symbol templateName, Symbol field) {
        if (fields_.size() > 1)
            return error("'set' works only in a box with one field");
        template_ = templateName;
        fields_[0] = field;
    }

    DataStore& store_;
    Symbol template_;
    std::vector<Symbol> fields_;
    Pointer pointer_;
};

class GetFields : public FieldUser {
public:
    explicit GetFields(const Setup& setup) : FieldUser(setup) { repeatOutlet(0, fields().size()); }

    static Class declare() {
        return withRetargeting(Declare<GetFields>("get", "Reads number and symbol fields of a scalar or an element.")
                                   .argument("template", Arg::Any, templateArgumentHelp)
                                   .argument("fields", Arg::Rest, "The fields to read. Each gets an outlet.")
                                   .inlet("pointer", "What to read.")
                                   .on<&GetFields::read>("pointer", "Outputs its fields, from right to left."))
            .outlet("value", "The value of a field.");
    }

private:
    void read(Pointer pointer) {
        // Each output may change the data, or delete it, so the pointer is followed anew every time.
        for (std::size_t index = fields().size(); index-- > 0;) {
            const Place place = store().record(*this, pointer, templateName());
            if (place.records == nullptr)
                return;
            if (const auto field = place.records->requirePlain(*this, fields()[index]))
                outlet(index).sendAtom(place.records->plain(place.index, *field));
        }
    }
};

/// [set] and [append].
class WriteFields : public FieldUser {
public:
    using Self = WriteFields;

    WriteFields(const Setup& setup, bool appends)
        : FieldUser(setup), type_(setup.flag("-symbol") ? Field::Type::Symbol : Field::Type::Number),
          values_(fields().size(), type_ == Field::Type::Symbol ? Atom(Symbol()) : Atom()), appends_(appends) {
        repeatInlet(1, fields().size() - 1);
    }

    static Class declareSet() {
        Declare<Self> declaration("set", "Writes number or symbol fields of a scalar or an element.", false);
        declaration.flag("-symbol", "The fields are symbols.").argument("template", Arg::Any, templateArgumentHelp);
        return withPointerInlet(withValueInlets(declaration), "What to write to.");
    }

    static Class declareAppend() {
        Declare<Self> declaration("append", "Adds a scalar to a canvas's list.", true);
        declaration.argument("template", Arg::Any, "The template of the new scalars.");
        return withPointerInlet(withValueInlets(declaration), "The scalar, or head of a list, after which to add.")
            .outlet("pointer", "To the new scalar, after which the next will be added.");
    }

private:
    static Declare<Self>& withValueInlets(Declare<Self>& declaration) {
        return withRetargeting(declaration.argument("fields", Arg::Rest, "The fields to write. Each gets an inlet.")
                                   .inlet("value", "The first field's value. It sets the writing off.")
                                   .on<&Self::take>("float", "Writes this number and the other values.")
                                   .on<&Self::take>("symbol", "The same, for a symbol field.")
                                   .on<&Self::act>("bang", "Writes the same values again."))
            .inlet("value", "The value of a further field.")
            .on<&Self::take>("float", "Is kept for a number field.")
            .on<&Self::take>("symbol", "Is kept for a symbol field.");
    }

    void take(Inlet inlet, Atom value) {
        if (value.kind() != values_[inlet.index].kind())
            return error("expected a {}", type_ == Field::Type::Symbol ? "symbol" : "number");
        values_[inlet.index] = value;
        if (inlet.index == 0)
            act();
    }

    void act() {
        if (appends_)
            append();
        else if (const Place place = store().record(*this, held(), templateName()); place.records != nullptr)
            writeTo(*place.records, place.index);
    }

    void writeTo(Records& records, std::size_t record) const {
        for (std::size_t index = 0; index < values_.size(); ++index)
            if (const auto field = records.require(*this, fields()[index], type_))
                records.setPlain(record, *field, values_[index]);
    }

    void append() {
        Template& type = store().templateNamed(templateName());
        if (type.layout() == nullptr)
            return error("there is no template named '{}'", templateName().text());
        const Place place = store().resolve(held());
        const Scalar* previous = Scalar::at(place);
        DataList* list = previous != nullptr ? store().listOf(previous->canvas()) : place.head;
        if (list == nullptr)
            return error("the pointer is {}",
                         place.isValid() ? "not into a canvas's list of scalars" : "empty or stale");
        const auto datum = std::make_shared<Datum>(store(), type, nullptr);
        writeTo(datum->records(), 0);
        list->insert(previous, datum);
        hold(datum->records().pointer());
        outlet().sendAtom(held());
    }

    Field::Type type_;
    Atoms values_;
    bool appends_;
};

/// [element], [getsize] and [setsize].
class ArrayFieldUser : public FieldUser {
public:
    using Self = ArrayFieldUser;

    explicit ArrayFieldUser(const Setup& setup) : FieldUser(setup) {}

    static Class declareElement() {
        auto declaration = begin("element", "Points to an element of an array field.", "index", "Which one, from 0.");
        declaration.on<&Self::element>("float", "Outputs a pointer to that element, or to the nearest end.");
        return withPointerInlet(declaration, holderHelp).outlet("pointer", "To the element.");
    }

    static Class declareGetSize() {
        return begin("getsize", "Reports the size of an array field.", "pointer", holderHelp)
            .on<&Self::getSize>("pointer", "Outputs the size of its array.")
            .outlet("size", "The number of elements.");
    }

    static Class declareSetSize() {
        auto declaration = begin("setsize", "Resizes an array field.", "size", "The number of elements, at least 1.");
        declaration.on<&Self::setSize>("float", "Resizes the array. Pointers to its elements go stale.");
        return withPointerInlet(declaration, holderHelp);
    }

private:
    static constexpr std::string_view holderHelp = "The scalar or element that holds the array.";

    static Declare<Self> begin(std::string_view name, std::string_view description, std::string_view inlet,
                               std::string_view inletHelp) {
        return withRetargeting(Declare<Self>(name, description)
                                   .argument("template", Arg::Symbol, templateArgumentHelp)
                                   .argument("field", Arg::Symbol, "The array field.")
                                   .inlet(inlet, inletHelp));
    }

    Records* arrayAt(Pointer pointer) const {
        return FieldPath{templateName(), fields()[0], pointer}.array(*this, store());
    }

    void element(int index) {
        if (Records* elements = arrayAt(held()))
            outlet().sendAtom(
                elements->pointer(std::min(static_cast<std::size_t>(std::max(0, index)), elements->size() - 1)));
    }

    void getSize(Pointer pointer) {
        if (const Records* elements = arrayAt(pointer))
            outlet().send(static_cast<double>(elements->size()));
    }

    void setSize(int size) {
        if (Records* elements = arrayAt(held()))
            elements->resize(*this, size);
    }
};

} // namespace

void addFieldAccess(Registry& registry) {
    registry.add(GetFields::declare());
    registry.add(WriteFields::declareSet());
    registry.add(WriteFields::declareAppend());
    registry.add(ArrayFieldUser::declareElement());
    registry.add(ArrayFieldUser::declareGetSize());
    registry.add(ArrayFieldUser::declareSetSize());
}

} // namespace cordage::objects
