#include "objects/data/Template.h"

#include "core/message/Text.h"

#include <algorithm>

namespace cordage::objects {
namespace {

std::optional<Field::Type> fieldTypeNamed(const Atom& word) {
    if (word.is("float"))
        return Field::Type::Number;
    if (word.is("symbol"))
        return Field::Type::Symbol;
    if (word.is("text") || word.is("list"))
        return Field::Type::Text;
    if (word.is("array"))
        return Field::Type::Array;
    return std::nullopt;
}

} // namespace

Layout parseLayout(const Object& user, AtomSpan words) {
    Layout layout;
    while (!words.empty()) {
        const auto type = fieldTypeNamed(words[0]);
        const bool isArray = type == Field::Type::Array;
        const Symbol name = atomAt(words, 1).symbol();
        const Symbol element = isArray ? atomAt(words, 2).symbol() : Symbol();
        if (!type)
            user.error("'{}' is not a type of field: use float, symbol, text or array", plainText(words[0]));
        else if (name.empty())
            user.error("a field of type {} has no name", plainText(words[0]));
        else if (isArray && element.empty())
            user.error("the array '{}' needs the name of its elements' template", name.text());
        else
            layout.push_back({*type, name, element});
        words = after(words, isArray ? 3 : 2);
    }
    return layout;
}

std::string formatField(const Field& field) {
    const std::string name = formatAtom(field.name, Digits::All);
    switch (field.type) {
    case Field::Type::Number: return "float " + name;
    case Field::Type::Symbol: return "symbol " + name;
    case Field::Type::Text: return "text " + name;
    case Field::Type::Array: return "array " + name + ' ' + formatAtom(field.element, Digits::All);
    }
    return {};
}

const Template::Definition* Template::inForce() const {
    const auto found = std::ranges::find_if(definitions_, [](const Definition& each) { return !each.box->retired(); });
    return found != definitions_.end() ? &*found : nullptr;
}

Object* Template::box() const {
    const Definition* definition = inForce();
    return definition != nullptr ? definition->box : nullptr;
}

void Template::defineForGood(Layout layout) {
    suggest(std::move(layout));
    isBuiltIn_ = true;
}

void Template::suggest(Layout layout) {
    if (layout_ == nullptr)
        layout_ = std::make_shared<const Layout>(std::move(layout));
}

void Template::addBox(Object& box, Layout layout) {
    definitions_.push_back({&box, std::move(layout)});
    followBoxes();
}

void Template::removeBox(const Object& box) {
    std::erase_if(definitions_, [&](const Definition& each) { return each.box == &box; });
    followBoxes();
}

void Template::followBoxes() {
    const Definition* definition = inForce();
    if (definition != nullptr && !isBuiltIn_ && (layout_ == nullptr || *layout_ != definition->layout))
        layout_ = std::make_shared<const Layout>(definition->layout);
}

} // namespace cordage::objects
