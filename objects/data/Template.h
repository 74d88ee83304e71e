#pragma once

#include "core/engine/object/Object.h"

namespace cordage::objects {

struct Field {
    enum class Type { Number, Symbol, Text, Array };

    Type type = Type::Number;
    Symbol name;
    /// For an array, the template of its elements.
    Symbol element{};

    bool isPlain() const { return type == Type::Number || type == Type::Symbol; }
    bool operator==(const Field&) const = default;
};

using Layout = std::vector<Field>;

/// Reads `float x array points point ...`. `user` reports what it has to leave out.
Layout parseLayout(const Object& user, AtomSpan words);
/// As parseLayout reads it.
std::string formatField(const Field& field);

/// A named layout. It keeps the latest one when its [struct] goes, so that its scalars live on.
class Template {
public:
    explicit Template(Symbol name) : name_(name) {}

    Symbol name() const { return name_; }
    /// Null until it is defined. A change of fields makes a new Layout, which is how Records notice it.
    const std::shared_ptr<const Layout>& layout() const { return layout_; }
    bool isBuiltIn() const { return isBuiltIn_; }
    /// The [struct] in force, which is the oldest. It may be null.
    Object* box() const;

    void defineForGood(Layout layout);
    /// For a layout that comes with saved data: it counts only if there is none yet.
    void suggest(Layout layout);
    void addBox(Object& box, Layout layout);
    void removeBox(const Object& box);

private:
    struct Definition {
        Object* box;
        Layout layout;
    };
    const Definition* inForce() const;
    void followBoxes();

    Symbol name_;
    std::shared_ptr<const Layout> layout_;
    std::vector<Definition> definitions_;
    bool isBuiltIn_ = false;
};

} // namespace cordage::objects
