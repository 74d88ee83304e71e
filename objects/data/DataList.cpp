#include "objects/data/DataList.h"

#include "core/engine/canvas/Canvas.h"
#include "core/message/Text.h"
#include "core/patch/model/Widgets.h"
#include "objects/data/Scalar.h"
#include "objects/text/AtomFile.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

/// Through subpatches, but not into abstractions, which are files of their own.
void collectTemplatesIn(const Canvas& canvas, std::vector<const Template*>& found) {
    for (const auto& object : canvas.objects()) {
        if (const auto* holder = dynamic_cast<const DatumBox*>(object.get())) {
            if (Datum* datum = holder->savedDatum())
                collectTemplates(datum->store(), datum->records().type(), found);
        } else if (!object->canvases().empty() && !object->canvases()[0]->isFile()) {
            collectTemplatesIn(*object->canvases()[0], found);
        }
    }
}

/// Takes `template NAME; FIELD; ... ;` from the front of a data file for as long as it is there, and the closing `;`.
SavedLayouts takeFileTemplates(const Object& user, AtomSpan& words) {
    SavedLayouts layouts;
    while (atomAt(words, 0).is("template")) {
        const Symbol name = atomAt(words, 1).symbol();
        Atoms fields;
        for (words = after(words, 2); words.size() > 1 && !(words[0].isSeparator() && words[1].isSeparator());
             words = after(words, 1))
            if (!words[0].isSeparator())
                fields.push_back(words[0]);
        words = after(words, 2);
        layouts[name] = parseLayout(user, fields);
    }
    words = after(words, 1);
    return layouts;
}

} // namespace

DataList::DataList(Object& controller)
    : controller_(controller), canvas_(controller.canvas()), store_(DataStore::of(controller)),
      head_(store_, {.head = this}) {
    head_.tieTo(generation_);
    store_.addList(canvas_, *this);
    for (const Property& line : canvas_.properties()["structs"].list()) {
        const Atoms words = parseAtoms(line.text());
        if (const Symbol name = atomAt(words, 0).symbol(); !name.empty())
            store_.templateNamed(name).suggest(saved_[name] = parseLayout(controller_, after(words, 1)));
    }
}

DataList::~DataList() {
    store_.removeList(canvas_);
}

void DataList::willClear() {
    if (!canvas_.objects().empty())
        ++generation_;
}

Scalar* DataList::next(const Scalar* previous) const {
    const auto objects = canvas_.objects();
    for (std::size_t index = previous != nullptr ? previous->index() + 1 : 0; index < objects.size(); ++index)
        if (auto* scalar = dynamic_cast<Scalar*>(objects[index].get())) {
            scalar->expectIndex(index);
            return scalar;
        }
    return nullptr;
}

std::vector<Scalar*> DataList::scalars() const {
    std::vector<Scalar*> all;
    for (Scalar* scalar = next(nullptr); scalar != nullptr; scalar = next(scalar))
        all.push_back(scalar);
    return all;
}

void DataList::insertAll(std::vector<Arrival> arrivals) {
    std::vector<edit::Step> steps;
    steps.reserve(arrivals.size());
    for (Arrival& arrival : arrivals) {
        if (arrival.id.empty())
            arrival.id = canvas_.freshId();
        Box box{arrival.id, std::string(box_type::scalar), formatAtoms(writeScalar(*arrival.datum), Digits::All)};
        steps.emplace_back(edit::InsertBox{std::move(box), arrival.index});
    }
    arriving_ = arrivals;
    canvas_.apply(std::move(steps));
    arriving_ = {};
    for (const Arrival& arrival : arrivals)
        if (const auto* scalar = dynamic_cast<const Scalar*>(arrival.datum->owner()))
            scalar->expectIndex(arrival.index);
}

void DataList::insert(const Scalar* previous, std::shared_ptr<Datum> datum) {
    insertAll({{std::move(datum), previous != nullptr ? previous->index() + 1 : 0}});
}

void DataList::remove(const Scalar& scalar) {
    ++generation_;
    canvas_.apply({edit::RemoveBox{scalar.box().id}});
}

std::shared_ptr<Datum> DataList::dataFor(const Box& box) {
    std::shared_ptr<Datum> datum;
    if (!arriving_.empty() && arriving_.front().id == box.id) {
        datum = arriving_.front().datum;
        arriving_ = arriving_.subspan(1);
    } else {
        const Atoms parsed = parseAtoms(box.text);
        AtomSpan words = parsed;
        datum = readScalar(store_, words, savedLayouts());
    }
    if (datum != nullptr)
        datum->records().tiePointersTo(generation_);
    return datum;
}

const SavedLayouts& DataList::savedLayouts() const {
    static const SavedLayouts none;
    if (!canvas_.isFile())
        return store_.listOf(*canvas_.parent())->savedLayouts();
    return saved_.empty() || canvas_.engine().findCanvas(canvas_.address()) == &canvas_ ? none : saved_;
}

void DataList::addScalar(AtomSpan words) {
    TextBuffer text;
    text.appendQuoted(words);
    AtomSpan rest = text.atoms();
    if (auto datum = readScalar(store_, rest))
        insertAll({{std::move(datum), canvas_.objects().size()}});
    else
        controller_.error("there is no template named '{}'", plainText(atomAt(words, 0)));
}

void DataList::read(Symbol file, Symbol format) {
    load(file, format, true);
}

void DataList::merge(Symbol file, Symbol format) {
    load(file, format, false);
}

void DataList::load(Symbol file, Symbol format, bool replacing) {
    const auto contents = readAtomFile(controller_, file, format == "cr");
    if (!contents)
        return;
    if (!atomAt(*contents, 0).is("data"))
        return controller_.error("'{}' is not a file of scalars: it does not begin with 'data'", file.text());
    AtomSpan words = after(*contents, 2);
    const SavedLayouts layouts = takeFileTemplates(controller_, words);
    for (const auto& [name, layout] : layouts)
        store_.templateNamed(name).suggest(layout);

    // The whole file is read first, so that a bad one costs nothing.
    std::vector<Arrival> arrivals;
    while (!words.empty()) {
        if (words[0].isSeparator())
            words = after(words, 1);
        else if (auto datum = readScalar(store_, words, layouts))
            arrivals.push_back({std::move(datum), edit::atEnd});
        else
            return controller_.error("'{}' uses '{}', which is not a template", file.text(), plainText(words[0]));
    }
    if (replacing) {
        willClear();
        std::vector<edit::Step> removals;
        for (std::size_t index = canvas_.objects().size(); index-- > 0;)
            removals.emplace_back(edit::RemoveBox{canvas_.objects()[index]->box().id});
        canvas_.apply(std::move(removals));
    }
    insertAll(std::move(arrivals));
}

void DataList::write(Symbol file, Symbol format) {
    std::vector<const Template*> templates;
    TextBuffer body;
    for (const Scalar* scalar : scalars()) {
        collectTemplates(store_, scalar->datum()->records().type(), templates);
        body.append(writeScalar(*scalar->datum()));
    }
    const bool withSemicolons = format != "cr";
    const std::string end = withSemicolons ? ";\n" : "\n";
    std::string text = "data" + end;
    for (const Template* type : templates) {
        text += "template " + formatAtom(type->name(), Digits::All) + end;
        for (const Field& field : *type->layout())
            text += formatField(field) + end;
        text += end;
    }
    writeFileFor(controller_, file, text + end + body.format(withSemicolons));
}

void DataList::sort() {
    struct Keyed {
        double x;
        const Scalar* scalar;
    };
    const std::vector<Scalar*> unsorted = scalars();
    std::vector<Keyed> sorted;
    for (const Scalar* scalar : unsorted) {
        const double x = scalar->position().x;
        sorted.push_back({std::isnan(x) ? 0 : x, scalar});
    }
    if (std::ranges::is_sorted(sorted, {}, &Keyed::x))
        return;
    std::ranges::stable_sort(sorted, {}, &Keyed::x);

    // The boxes are made anew around the same data, so pointers stay good.
    std::vector<Arrival> arrivals;
    std::vector<edit::Step> removals;
    removals.reserve(sorted.size());
    for (std::size_t rank = 0; rank < sorted.size(); ++rank) {
        arrivals.push_back({sorted[rank].scalar->datum(), unsorted[rank]->index(), sorted[rank].scalar->box().id});
        removals.emplace_back(edit::RemoveBox{unsorted[unsorted.size() - 1 - rank]->box().id});
    }
    canvas_.apply(std::move(removals));
    insertAll(std::move(arrivals));
}

void DataList::saveTemplates(Properties& properties) const {
    std::vector<const Template*> used;
    if (canvas_.isFile())
        collectTemplatesIn(canvas_, used);
    Property::List lines = properties["structs"].list();
    for (const Template* type : used) {
        std::string line = formatAtom(type->name(), Digits::All);
        for (const Field& field : *type->layout())
            line += ' ' + formatField(field);
        const auto old = std::ranges::find(
            lines, type->name(), [](const Property& each) { return atomAt(parseAtoms(each.text()), 0).symbol(); });
        (old != lines.end() ? *old : lines.emplace_back()) = std::move(line);
    }
    if (!lines.empty())
        properties.set("structs", std::move(lines));
}

} // namespace cordage::objects
