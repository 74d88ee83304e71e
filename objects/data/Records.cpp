#include "objects/data/Records.h"

#include "objects/array/PointValue.h"

#include <algorithm>

namespace cordage::objects {
namespace {

constexpr std::size_t mostWords = std::size_t{1} << 25;

std::string_view describeFieldType(Field::Type type) {
    switch (type) {
    case Field::Type::Number: return "number";
    case Field::Type::Symbol: return "symbol";
    case Field::Type::Text: return "text";
    case Field::Type::Array: return "array";
    }
    return {};
}

/// For each new field, the old one whose value it takes. Matching what is left by type lets a field be renamed.
std::vector<std::optional<std::size_t>> matchFields(const Layout& before, const Layout& now) {
    std::vector<std::optional<std::size_t>> sources(now.size());
    std::vector<bool> taken(before.size());
    for (const bool byName : {true, false})
        for (std::size_t to = 0; to < now.size(); ++to)
            for (std::size_t from = 0; from < before.size() && !sources[to]; ++from)
                if (!taken[from] && before[from].type == now[to].type && before[from].element == now[to].element &&
                    (!byName || before[from].name == now[to].name)) {
                    sources[to] = from;
                    taken[from] = true;
                }
    return sources;
}

} // namespace

Records::Records(Datum& datum, const Records* parent, Template& type)
    : datum_(datum), parent_(parent), type_(type), layout_(type.layout()), words_(layout_->size()),
      ticket_(datum.store(), {this}) {}

const Layout& Records::layout() const {
    return *layout_;
}

void Records::conform() {
    if (layout_ == type_.layout())
        return;
    const auto sources = matchFields(*layout_, *type_.layout());
    const auto takeColumn = [this](std::size_t field) {
        std::vector<Word> column(size_);
        for (std::size_t index = 0; index < size_; ++index)
            column[index] = std::move(words_[position(index, field)]);
        return column;
    };
    std::vector<Word> words(size_ * sources.size());
    for (std::size_t field = 0; field < sources.size(); ++field) {
        std::vector<Word> column;
        if (sources[field]) {
            column = takeColumn(*sources[field]);
        } else if (const auto dropped = std::ranges::find(droppedFields_, (*type_.layout())[field],
                                                          [](const auto& each) { return each.first; });
                   dropped != droppedFields_.end()) {
            column = std::move(dropped->second);
            droppedFields_.erase(dropped);
        }
        for (std::size_t index = 0; index < std::min(size_, column.size()); ++index)
            words[index * sources.size() + field] = std::move(column[index]);
    }
    for (std::size_t field = 0; field < layout_->size(); ++field)
        if (std::ranges::count(sources, std::optional(field)) == 0)
            droppedFields_.emplace(droppedFields_.begin(), (*layout_)[field], takeColumn(field));
    words_ = std::move(words);
    layout_ = type_.layout();
}

void Records::resize(const Object& user, int size) {
    if (!resize(static_cast<std::size_t>(std::max(1, size))))
        user.error("{} elements are too many for an array of '{}'", size, type_.name().text());
}

bool Records::resize(std::size_t size) {
    size = std::max<std::size_t>(size, 1);
    if (size > mostWords / std::max<std::size_t>(layout_->size(), 1))
        return false;
    if (size == this->size())
        return true;
    if (samples_ != nullptr) {
        samples_->resize(size);
    } else {
        words_.resize(size * layout_->size());
        size_ = size;
    }
    ticket_.revoke();
    datum_.changed();
    return true;
}

std::optional<std::size_t> Records::find(Symbol name) const {
    for (std::size_t field = 0; field < layout_->size(); ++field)
        if (layout()[field].name == name)
            return field;
    return std::nullopt;
}

std::optional<std::size_t> Records::find(Symbol name, Field::Type type) const {
    const auto field = find(name);
    return field && layout()[*field].type == type ? field : std::nullopt;
}

std::optional<std::size_t> Records::require(const Object& user, Symbol name, Field::Type type) const {
    const auto field = find(name, type);
    if (!field)
        user.error("'{}' has no {} field named '{}'", type_.name().text(), describeFieldType(type), name.text());
    return field;
}

std::optional<std::size_t> Records::requirePlain(const Object& user, Symbol name) const {
    if (const auto field = find(name); field && layout()[*field].isPlain())
        return field;
    user.error("'{}' has no number or symbol field named '{}'", type_.name().text(), name.text());
    return std::nullopt;
}

double Records::number(std::size_t index, std::size_t field) const {
    if (samples_ != nullptr)
        return pointValue(samples_->samples()[index]);
    const double* value = std::get_if<double>(&words_[position(index, field)]);
    return value != nullptr ? *value : 0;
}

double Records::numberNamed(std::size_t index, Symbol name) const {
    const auto field = find(name, Field::Type::Number);
    return field ? number(index, *field) : 0;
}

Atom Records::plain(std::size_t index, std::size_t field) const {
    if (layout()[field].type == Field::Type::Number)
        return number(index, field);
    const Symbol* value = std::get_if<Symbol>(&words_[position(index, field)]);
    return value != nullptr ? *value : selectors::symbol;
}

void Records::setPlain(std::size_t index, std::size_t field, const Atom& value) {
    if (samples_ != nullptr)
        samples_->edit()[index] = static_cast<float>(value.number());
    else if (layout()[field].type == Field::Type::Number)
        words_[position(index, field)] = value.number();
    else
        words_[position(index, field)] = value.symbol();
    datum_.changed();
}

void Records::swap(std::size_t first, std::size_t second) {
    for (std::size_t field = 0; field < layout_->size() && samples_ == nullptr; ++field)
        std::swap(words_[position(first, field)], words_[position(second, field)]);
    datum_.changed();
}

TextBuffer& Records::text(std::size_t index, std::size_t field) {
    Word& word = words_[position(index, field)];
    if (std::holds_alternative<std::monostate>(word))
        word = std::make_unique<TextBuffer>();
    return *std::get<std::unique_ptr<TextBuffer>>(word);
}

Records* Records::array(std::size_t index, std::size_t field) {
    Word& word = words_[position(index, field)];
    if (std::holds_alternative<std::monostate>(word)) {
        Template& element = datum_.store().templateNamed(layout()[field].element);
        if (element.layout() == nullptr)
            return nullptr;
        for (const Records* outer = this; outer != nullptr; outer = outer->parent_)
            if (&outer->type_ == &element)
                return nullptr;
        word = std::make_unique<Records>(datum_, this, element);
    }
    Records& elements = *std::get<std::unique_ptr<Records>>(word);
    elements.conform();
    return &elements;
}

Records* FieldPath::array(const Object& user, const DataStore& store) const {
    const Place place = store.record(user, pointer, templateName);
    const auto field =
        place.records != nullptr ? place.records->require(user, fieldName, Field::Type::Array) : std::nullopt;
    if (!field)
        return nullptr;
    Records* elements = place.records->array(place.index, *field);
    if (elements == nullptr)
        user.error("the template '{}' is not defined, or contains itself",
                   place.records->layout()[*field].element.text());
    return elements;
}

TextBuffer* FieldPath::text(const Object& user, const DataStore& store, bool forWriting) const {
    const Place place = store.record(user, pointer, templateName);
    const auto field =
        place.records != nullptr ? place.records->require(user, fieldName, Field::Type::Text) : std::nullopt;
    if (!field)
        return nullptr;
    if (forWriting)
        place.records->datum().changed();
    return &place.records->text(place.index, *field);
}

} // namespace cordage::objects
