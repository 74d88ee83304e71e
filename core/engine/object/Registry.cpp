#include "core/engine/object/Registry.h"

#include <stdexcept>
#include <unordered_map>
#include <unordered_set>

namespace cordage {

struct Registry::Tables {
    using Index = std::unordered_map<std::string_view, const Class*>;

    static const Class* lookUp(const Index& index, std::string_view key) {
        const auto found = index.find(key);
        return found == index.end() ? nullptr : found->second;
    }

    void addName(std::string_view name, const Class& declaration) {
        if (!byName.emplace(name, &declaration).second)
            throw std::logic_error("two objects are declared as " + std::string(name));
        if (const std::size_t space = name.find(' '); space != std::string_view::npos)
            firstWords.insert(name.substr(0, space));
    }

    std::vector<std::unique_ptr<const Class>> classes;
    Index byName;
    Index byBoxType;
    std::unordered_set<std::string_view> firstWords;
    std::string_view family;
};

Registry::Registry() : tables_(std::make_unique<Tables>()) {}
Registry::Registry(Registry&&) noexcept = default;
Registry& Registry::operator=(Registry&&) noexcept = default;
Registry::~Registry() = default;

void Registry::beginFamily(std::string_view family) {
    tables_->family = family;
}

void Registry::add(Class declaration) {
    declaration.family = tables_->family;
    const Class& added = *tables_->classes.emplace_back(std::make_unique<const Class>(std::move(declaration)));
    tables_->addName(added.name, added);
    for (const std::string_view alias : added.aliases)
        tables_->addName(alias, added);
    if (!added.boxType.empty())
        tables_->byBoxType.emplace(added.boxType, &added);
}

const Class* Registry::find(std::string_view name) const {
    return Tables::lookUp(tables_->byName, name);
}

const Class* Registry::findBoxType(std::string_view type) const {
    return Tables::lookUp(tables_->byBoxType, type);
}

Registry::Match Registry::match(AtomSpan words) const {
    if (words.empty())
        return {};
    if (words[0].isNumber())
        return {find("float"), 0};
    const Symbol first = words[0].symbol();
    if (atomAt(words, 1).isSymbol() && tables_->firstWords.contains(first.text()))
        if (const Class* found = find(first.string() + ' ' + words[1].symbol().string()))
            return {found, 2};
    const Class* found = find(first.text());
    return found != nullptr && !found->isHidden ? Match{found, 1} : Match{};
}

std::span<const std::unique_ptr<const Class>> Registry::classes() const {
    return tables_->classes;
}

} // namespace cordage
