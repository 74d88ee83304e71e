#pragma once

#include "core/engine/object/Array.h"
#include "objects/data/DataStore.h"
#include "objects/text/TextBuffer.h"

#include <variant>

namespace cordage::objects {

class Datum;

/// One or more records of one template: a scalar's own fields, or the elements of an array field.
/// A field is given by its position in layout(), and must be of the type asked for.
class Records {
public:
    Records(Datum& datum, const Records* parent, Template& type);

    Datum& datum() const { return datum_; }
    const Template& type() const { return type_; }
    const Layout& layout() const;
    /// Whether these are the elements of an array.
    bool isArray() const { return parent_ != nullptr; }
    std::size_t size() const { return samples_ != nullptr ? samples_->size() : size_; }
    Pointer pointer(std::size_t index = 0) { return ticket_.pointer(index); }

    void tiePointersTo(const unsigned& generation) { ticket_.tieTo(generation); }

    /// Catches up with a change to the template. Fields keep their values by name, or else by type. Those of a field
    /// that has gone are there again if it comes back, as it does on an undo.
    void conform();
    /// To at least one element. Pointers to them go stale if the size changes. It refuses a size that is too large.
    bool resize(std::size_t size);
    /// The same, but `user` reports a refusal.
    void resize(const Object& user, int size);
    void swap(std::size_t first, std::size_t second);
    /// Makes these records, which must be of the template `float`, a window onto an ordinary array.
    void standFor(Array& samples) { samples_ = &samples; }

    std::optional<std::size_t> find(Symbol name) const;
    std::optional<std::size_t> find(Symbol name, Field::Type type) const;
    /// As find, but `user` reports a failure.
    std::optional<std::size_t> require(const Object& user, Symbol name, Field::Type type) const;
    /// The same for a field that may be a number or a symbol.
    std::optional<std::size_t> requirePlain(const Object& user, Symbol name) const;

    double number(std::size_t index, std::size_t field) const;
    /// 0 if there is no such number field.
    double numberNamed(std::size_t index, Symbol name) const;
    /// A number or a symbol.
    Atom plain(std::size_t index, std::size_t field) const;
    /// A value of the wrong type counts as 0 or the empty symbol.
    void setPlain(std::size_t index, std::size_t field, const Atom& value);
    TextBuffer& text(std::size_t index, std::size_t field);
    /// Null if the elements' template is not defined, or would contain itself.
    Records* array(std::size_t index, std::size_t field);

private:
    /// Texts and arrays are made when they are first needed.
    using Word = std::variant<std::monostate, double, Symbol, std::unique_ptr<TextBuffer>, std::unique_ptr<Records>>;
    std::size_t position(std::size_t index, std::size_t field) const { return index * layout_->size() + field; }

    Datum& datum_;
    const Records* parent_;
    Template& type_;
    std::shared_ptr<const Layout> layout_;
    std::vector<Word> words_;
    std::vector<std::pair<Field, std::vector<Word>>> droppedFields_;
    std::size_t size_ = 1;
    Array* samples_ = nullptr;
    Ticket ticket_;
};

/// A scalar's data, with all that hangs from it. Pointers into it are good while it has a live owner.
class Datum {
public:
    /// The template must be defined.
    Datum(DataStore& store, Template& type, Object* owner)
        : store_(store), owner_(owner), records_(*this, nullptr, type) {}

    DataStore& store() const { return store_; }
    Records& records() {
        records_.conform();
        return records_;
    }

    Object* owner() const { return owner_; }
    void setOwner(Object* owner) { owner_ = owner; }
    bool isLive() const { return owner_ != nullptr && !owner_->retired(); }

    unsigned version() const { return version_; }
    void changed() { ++version_; }

private:
    DataStore& store_;
    Object* owner_;
    unsigned version_ = 0;
    Records records_;
};

/// A field of the record that a pointer points to, as named by the arguments `TEMPLATE FIELD`.
struct FieldPath {
    Symbol templateName;
    Symbol fieldName;
    Pointer pointer{};

    /// If either gives null, `user` has reported why.
    Records* array(const Object& user, const DataStore& store) const;
    TextBuffer* text(const Object& user, const DataStore& store, bool forWriting) const;
};

} // namespace cordage::objects
