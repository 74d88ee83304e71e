#include "objects/data/RecordText.h"

#include <algorithm>

namespace cordage::objects {
namespace {

class RecordReader {
public:
    RecordReader(DataStore& store, AtomSpan& words, const SavedLayouts& saved)
        : store_(store), words_(words), saved_(saved) {}

    /// With no `target`, the record is only skipped.
    void read(Symbol templateName, Records* target, std::size_t index, int depth) {
        const AtomSpan values = takeLine();
        const Layout* layout = layoutOf(templateName);
        if (layout == nullptr || depth > deepestRecord)
            return;
        std::size_t position = 0;
        for (const Field& saved : *layout) {
            const auto found = target != nullptr ? target->find(saved.name, saved.type) : std::nullopt;
            const std::size_t field = found.value_or(0);
            if (saved.type == Field::Type::Array) {
                readArray(saved.element, found ? target->array(index, field) : nullptr, depth + 1);
            } else if (saved.type == Field::Type::Text) {
                const AtomSpan text = takeLine();
                if (found) {
                    target->text(index, field).assign({});
                    target->text(index, field).appendQuoted(text);
                }
            } else if (position++ < values.size() && found) {
                target->setPlain(index, field, values[position - 1]);
            }
        }
    }

private:
    static constexpr int deepestRecord = 100;

    const Layout* layoutOf(Symbol templateName) const {
        const auto found = saved_.find(templateName);
        return found != saved_.end() ? &found->second : store_.templateNamed(templateName).layout().get();
    }

    AtomSpan takeLine() {
        const AtomSpan line(words_.begin(), std::ranges::find(words_, Atom::Kind::Semicolon, &Atom::kind));
        words_ = after(words_, line.size() + 1);
        return line;
    }

    void readArray(Symbol templateName, Records* elements, int depth) {
        for (std::size_t count = 0; !words_.empty() && words_[0].kind() != Atom::Kind::Semicolon; ++count) {
            const bool fits = elements != nullptr && elements->resize(count + 1);
            read(templateName, fits ? elements : nullptr, count, depth);
        }
        takeLine();
    }

    DataStore& store_;
    AtomSpan& words_;
    const SavedLayouts& saved_;
};

void writeRecord(Records& records, std::size_t index, Atoms& words) {
    const Layout& layout = records.layout();
    for (std::size_t field = 0; field < layout.size(); ++field)
        if (layout[field].isPlain()) {
            const Atom value = records.plain(index, field);
            // The empty symbol would vanish, and the values after it would slip.
            words.push_back(value.is("") ? selectors::symbol : value);
        }
    // An empty line would end the array.
    if (records.isArray() && std::ranges::none_of(layout, &Field::isPlain))
        words.emplace_back(selectors::bang);
    words.push_back(Atom::semicolon());

    for (std::size_t field = 0; field < layout.size(); ++field) {
        if (layout[field].isPlain())
            continue;
        if (layout[field].type == Field::Type::Text)
            std::ranges::transform(records.text(index, field).atoms(), std::back_inserter(words), quoted);
        else if (Records* elements = records.array(index, field))
            for (std::size_t element = 0; element < elements->size(); ++element)
                writeRecord(*elements, element, words);
        words.push_back(Atom::semicolon());
    }
}

} // namespace

std::shared_ptr<Datum> readScalar(DataStore& store, AtomSpan& words, const SavedLayouts& saved) {
    Template& type = store.templateNamed(atomAt(words, 0).symbol());
    if (type.layout() == nullptr)
        return nullptr;
    auto datum = std::make_shared<Datum>(store, type, nullptr);
    words = after(words, 1);
    readFields(*datum, words, saved);
    return datum;
}

void readFields(Datum& datum, AtomSpan& words, const SavedLayouts& saved) {
    Records& records = datum.records();
    RecordReader(datum.store(), words, saved).read(records.type().name(), &records, 0, 0);
    datum.changed();
}

Atoms writeScalar(Datum& datum) {
    Atoms words{datum.records().type().name()};
    writeRecord(datum.records(), 0, words);
    return words;
}

void collectTemplates(DataStore& store, const Template& type, std::vector<const Template*>& found) {
    if (type.layout() == nullptr || std::ranges::find(found, &type) != found.end())
        return;
    found.push_back(&type);
    for (const Field& field : *type.layout())
        if (field.type == Field::Type::Array)
            collectTemplates(store, store.templateNamed(field.element), found);
}

} // namespace cordage::objects
