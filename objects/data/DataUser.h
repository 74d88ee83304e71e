#pragma once

#include "core/engine/object/Declare.h"
#include "objects/data/Records.h"

namespace cordage::objects {

/// A box that works on an array or a text, which it finds by name or, with `-s TEMPLATE FIELD`, through a pointer.
class DataUser : public Object {
public:
    /// The flag and the first argument.
    template <class T> static Declare<T> begin(Declare<T> declaration) {
        declaration.flag("-s template field", "Works on a field of a data structure, and takes no name.")
            .argument("name", Arg::Any, "The name of what to work on.");
        return declaration;
    }

    /// The last inlet.
    template <class T> static Class end(Declare<T>& declaration) {
        return declaration.inlet("source", "What to work on.")
            .template on<&DataUser::chooseName>("symbol", "Its name.")
            .template on<&DataUser::choosePointer>("pointer", "With -s, the scalar that holds it.");
    }

protected:
    explicit DataUser(const Setup& setup) : Object(setup), store_(DataStore::of(*this)) {
        if (const auto names = setup.flag("-s"))
            path_ = {atomAt(*names, 0).symbol(), atomAt(*names, 1).symbol()};
        else
            name_ = &nameIn(*this, setup.symbol(0));
    }

    /// The arguments that follow the name.
    static AtomSpan options(const Setup& setup) {
        return after(setup.arguments, !setup.flag("-s") && atomAt(setup.arguments, 0).isSymbol() ? 1 : 0);
    }
    static double option(const Setup& setup, std::size_t index, double fallback) {
        return index < options(setup).size() ? options(setup)[index].number() : fallback;
    }

    /// Null with `-s`.
    const Name* name() const { return name_; }
    Records* arrayField() const { return path_.array(*this, store_); }

    /// If either gives null, the reason has been reported.
    const TextBuffer* text() const { return findText(false); }
    TextBuffer* textToChange() const { return findText(true); }

private:
    TextBuffer* findText(bool forWriting) const {
        if (name_ == nullptr)
            return path_.text(*this, store_, forWriting);
        auto* found = name_->find<TextBuffer>();
        if (found == nullptr)
            error("there is no text named '{}'", name_->symbol().text());
        return found;
    }

    void chooseName(Symbol name) {
        if (name_ == nullptr)
            return error("with -s, this inlet takes a pointer");
        name_ = &nameIn(*this, name);
    }

    void choosePointer(Pointer pointer) {
        if (name_ != nullptr)
            return error("this inlet takes a pointer only with -s");
        path_.pointer = pointer;
    }

    const DataStore& store_;
    const Name* name_ = nullptr;
    FieldPath path_;
};

} // namespace cordage::objects
