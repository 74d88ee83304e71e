#include "gui/panels/InspectorPanel.h"

#include "core/patch/BoxTraits.h"
#include "core/patch/model/Widgets.h"
#include "gui/canvas/CanvasView.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"
#include "gui/panels/PropertyForm.h"
#include "gui/panels/ResponsePlot.h"
#include "gui/style/Controls.h"
#include "gui/tabs/EditorArea.h"

#include <QApplication>
#include <QLabel>
#include <QTimer>
#include <unordered_set>

namespace cordage {
namespace {

using Kind = WidgetProperty::Kind;
using Field = PropertyForm::Field;

/// Makes the fields for one canvas of a document, or for some boxes in it.
class FieldMaker {
public:
    FieldMaker(std::shared_ptr<Document> document, CanvasPath path, std::vector<BoxId> boxes = {})
        : document_(std::move(document)), path_(std::move(path)), boxes_(std::move(boxes)) {}

    /// It shows the first box's value, and sets it in all of them.
    Field boxProperty(const WidgetProperty& declared, const std::string& name, const QString& placeholder = {}) const {
        const auto write = [*this, declared, name](const Property& value) {
            forEachBox([&](const Box& box) -> edit::Step {
                const bool isDefault = value == declared.fallback;
                return edit::SetBoxProperty{box.id, name,
                                            isDefault ? Property() : storedProperty(box.type, name, value)};
            });
        };
        return {declared, [*this, name] { return firstBox().properties[name]; }, write, placeholder};
    }

    /// Several boxes move together, by the corner of them all.
    Field coordinate(std::string_view name, double Point::*axis) const {
        const auto corner = [*this, axis, wanted = std::unordered_set(boxes_.begin(), boxes_.end())] {
            double least = firstBox().at.*axis;
            for (const Box& box : patch().boxes)
                least = wanted.contains(box.id) ? std::min(least, box.at.*axis) : least;
            return least;
        };
        const auto write = [*this, axis, corner](const Property& value) {
            const double distance = std::clamp(value.number(), -1e6, 1e6) - corner();
            forEachBox([&](const Box& box) -> edit::Step {
                edit::PlaceBox place{box.id, box.at, box.width};
                place.at.*axis += distance;
                return place;
            });
        };
        return {{name, Kind::Number, 0, "Of the selection's top left corner, in pixels."}, corner, write};
    }

    Field width() const {
        const auto write = [*this](const Property& value) {
            forEachBox([&](const Box& box) -> edit::Step {
                return edit::PlaceBox{box.id, box.at, toInt(value.number())};
            });
        };
        return {{"width", Kind::Integer, 0, "In characters.", 0, 1000},
                [*this] { return firstBox().width; },
                write,
                "Fits the text"};
    }

    Field canvasProperty(const WidgetProperty& declared) const {
        const std::string name(declared.name);
        return {declared, [*this, name] { return patch().properties[name]; },
                [*this, name, declared](const Property& value) {
                    setCanvas(name, value == declared.fallback ? Property() : value);
                }};
    }

    /// One of the numbers in a property of the canvas that is a list.
    Field canvasElement(const WidgetProperty& declared, const std::string& name, std::size_t index,
                        const Property::List& fallback) const {
        const auto whole = [*this, name, fallback] {
            const Property::List& stored = patch().properties[name].list();
            return stored.size() == fallback.size() ? stored : fallback;
        };
        const auto write = [*this, name, index, whole](const Property& value) {
            Property::List list = whole();
            list[index] = value;
            setCanvas(name, list);
        };
        return {declared, [whole, index] { return whole()[index]; }, write};
    }

    /// A canvas with no origin would be scaled into its box, which suits only arrays.
    Field graphOnParent() const {
        Field field =
            canvasProperty({"graphOnParent", Kind::Flag, false, "The box shows the widgets and arrays inside it."});
        field.write = [*this, write = field.write](const Property& on) {
            write(on);
            const bool hasArray = std::ranges::count(patch().boxes, box_type::array, &Box::type) > 0;
            if (on.flag() && !hasArray && patch().properties["graphOrigin"].isNull())
                document_->edit({path_, {edit::SetPatchProperty{"graphOrigin", Property::List{0, 0}}}}, {},
                                Merge::WithPrevious);
        };
        return field;
    }

    const Patch& patch() const {
        static const Patch none;
        const Patch* found = document_->patch().canvas(path_);
        return found != nullptr ? *found : none;
    }
    FieldMaker inside(const BoxId& subpatch) const {
        CanvasPath path = path_;
        path.push_back(subpatch);
        return {document_, path};
    }
    FieldMaker forBoxes(std::vector<BoxId> boxes) const { return {document_, path_, std::move(boxes)}; }

private:
    const Box& firstBox() const {
        static const Box none;
        const Box* found = patch().find(boxes_.front());
        return found != nullptr ? *found : none;
    }

    template <class MakeStep> void forEachBox(MakeStep makeStep) const {
        const std::unordered_set<BoxId> wanted(boxes_.begin(), boxes_.end());
        Edit change{path_, {}};
        for (const Box& box : patch().boxes)
            if (wanted.contains(box.id))
                change.steps.push_back(makeStep(box));
        document_->edit(change, "Change Property");
    }

    void setCanvas(const std::string& name, Property value) const {
        document_->edit({path_, {edit::SetPatchProperty{name, std::move(value)}}}, "Change Property");
    }

    std::shared_ptr<Document> document_;
    CanvasPath path_;
    std::vector<BoxId> boxes_;
};

const char* groupOf(const WidgetProperty& property) {
    const auto isOneOf = [&](std::initializer_list<std::string_view> names) {
        return std::ranges::count(names, property.name) > 0;
    };
    if (isOneOf({"send", "receive"}))
        return "Names";
    if (property.kind == Kind::Colour)
        return "Colours";
    return property.name.starts_with("label") || property.name.starts_with("font") ? "Label" : "";
}

void addWidgetFields(PropertyForm& form, const FieldMaker& fields, const WidgetType& type) {
    for (const std::string_view group : {"", "Names", "Label", "Colours"}) {
        bool needsHeading = !group.empty();
        for (const WidgetProperty& property : type.properties) {
            if (groupOf(property) != group)
                continue;
            if (std::exchange(needsHeading, false))
                form.addHeading(toQString(group));
            form.addField(fields.boxProperty(property, std::string(property.name)));
        }
    }
}

void addCanvasFields(PropertyForm& form, const FieldMaker& fields) {
    for (const Box& box : fields.patch().boxes) {
        if (box.type == box_type::array) {
            form.addHeading("Array");
            for (const WidgetProperty& property : widgetType(box.type)->properties)
                form.addField(fields.forBoxes({box.id}).boxProperty(property, std::string(property.name)));
        }
    }
    form.addHeading("On its parent");
    form.addField(fields.graphOnParent());
    form.addField(fields.canvasProperty({"hideName", Kind::Flag, false, "The box does not show its text."}));
    const auto addList = [&](const char* property, std::initializer_list<std::string_view> names,
                             const Property::List& fallback, std::string_view description) {
        std::size_t index = 0;
        for (const std::string_view name : names)
            form.addField(fields.canvasElement({name, Kind::Number, 0, description}, property, index++, fallback));
    };
    addList("graphSize", {"graphWidth", "graphHeight"}, {200, 140}, "The size of the box, in pixels.");
    addList("graphOrigin", {"originX", "originY"}, {0, 0}, "The corner of the part that is shown.");
    form.addHeading("Values at the edges");
    addList("range", {"left", "top", "right", "bottom"}, {0, 0, 1, 1}, "For arrays and scalars.");
}

void addIdentity(PropertyForm& form, const Box& box, const BoxInfo* info) {
    const WidgetType* widget = widgetType(box.type);
    const bool showsText = box.type == box_type::object || box.type == box_type::subpatch;
    form.addWide(paragraph(toQString(showsText ? captionOf(box) : box.type).left(200), "title"));
    if (info != nullptr && !info->fault.empty())
        form.addWide(paragraph(toQString(info->fault), "error"));
    else if (info != nullptr && !info->file.empty())
        form.addWide(paragraph(toQString(info->file).replace('/', "/\u200b")));
    else if (widget != nullptr || (info != nullptr && showsText))
        form.addWide(paragraph(toQString(widget != nullptr ? widget->description : info->declaration->description)));
}

void addBoxFields(PropertyForm& form, const CanvasModel& model, const FieldMaker& canvas,
                  const std::vector<BoxId>& ids) {
    const std::unordered_set<BoxId> selected(ids.begin(), ids.end());
    const Box& first = *model.patch().find(ids.front());
    const bool areAlike = std::ranges::all_of(
        model.patch().boxes, [&](const Box& box) { return box.type == first.type || !selected.contains(box.id); });
    const FieldMaker fields = canvas.forBoxes(ids);
    const BoxInfo* info = model.info(first.id);
    if (ids.size() == 1)
        addIdentity(form, first, info);
    else
        form.addWide(plainLabel(QString("%1 boxes").arg(ids.size()), "title"));
    if (ids.size() == 1 && info != nullptr && info->declaration != nullptr && info->declaration->family == "filters") {
        form.addHeading("Response");
        form.addWide(new ResponsePlot(model.workspace(), model.addressOf(first.id)));
    }

    const WidgetType* widget = areAlike ? widgetType(first.type) : nullptr;
    if (widget != nullptr)
        addWidgetFields(form, fields, *widget);
    if (ids.size() == 1 && first.type == box_type::subpatch)
        addCanvasFields(form, canvas.inside(first.id));
    const bool hasPresets = areAlike && (holdsPresetValue(first) || (info != nullptr && info->canvases > 0));
    const bool hasMidi = areAlike && canFollowController(first);
    if (hasPresets || hasMidi)
        form.addHeading("Performance");
    if (hasPresets)
        form.addField(fields.boxProperty({"inPresets", Kind::Flag, true, "Presets store and recall it."}, "preset"));
    if (hasMidi) {
        form.addField(fields.boxProperty(
            {"controller", Kind::Integer, -1, "The MIDI controller that moves it.", -1, 127}, "controller", "None"));
        form.addField(fields.boxProperty({"channel", Kind::Integer, 0, "That controller's MIDI channel.", 0, 256},
                                         "channel", "Any"));
    }
    form.addHeading("Place");
    form.addField(fields.coordinate("x", &Point::x));
    form.addField(fields.coordinate("y", &Point::y));
    if (areAlike && (widget == nullptr || widget->find("labelSide") != nullptr))
        form.addField(fields.width());
}

} // namespace

InspectorPanel::InspectorPanel(EditorArea& area) : area_(area), soon_(new QTimer(this)) {
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    soon_->setSingleShot(true);
    soon_->setInterval(30);
    connect(soon_, &QTimer::timeout, this, &InspectorPanel::rebuild);
    connect(&area_, &EditorArea::selectionChanged, this, [this] {
        if (isVisible())
            soon_->start();
    });
}

void InspectorPanel::showEvent(QShowEvent* event) {
    QScrollArea::showEvent(event);
    if (!event->spontaneous())
        rebuild();
}

void InspectorPanel::rebuild() {
    const CanvasView* view = area_.currentView();
    const auto document = view != nullptr ? area_.workspace().documentHolding(view->model().address()) : nullptr;
    std::vector<BoxId> selected = document ? view->selectedBoxes() : std::vector<BoxId>();
    auto* form = new PropertyForm;
    if (document) {
        const CanvasModel& model = view->model();
        const FieldMaker canvas(document, model.path());
        if (!selected.empty() && model.patch().find(selected.front()) != nullptr) {
            addBoxFields(*form, model, canvas, selected);
        } else {
            form->addWide(paragraph(model.path().empty() ? document->name() : "This subpatch", "title"));
            form->addWide(paragraph("Select a box to see its properties."));
            addCanvasFields(*form, canvas);
        }
        connect(document.get(), &Document::changed, form, &PropertyForm::refresh);
        connect(document.get(), &Document::replaced, form, &PropertyForm::refresh);
        connect(&model, &CanvasModel::infoChanged, form, [this, selected](const std::vector<BoxId>& boxes) {
            if (selected.size() == 1 && std::ranges::count(boxes, selected.front()) > 0 &&
                !isAncestorOf(QApplication::focusWidget()))
                soon_->start();
        });
    }
    setWidget(form);
}

} // namespace cordage
