#include "core/message/Text.h"
#include "core/patch/model/Widgets.h"
#include "gui/boxes/Faces.h"
#include "gui/model/CanvasModel.h"

namespace cordage::canvas {

namespace {

double drawable(double number) {
    constexpr double limit = 1e7;
    return std::isnan(number) ? 0 : std::clamp(number, -limit, limit);
}

} // namespace

QPointF Plot::toPixels(QPointF value) const {
    return {drawable(zero.x() + value.x() * pixelsPerUnit.x()), drawable(zero.y() + value.y() * pixelsPerUnit.y())};
}

QPointF Plot::toValue(QPointF pixel) const {
    return {(pixel.x() - zero.x()) / pixelsPerUnit.x(), (pixel.y() - zero.y()) / pixelsPerUnit.y()};
}

void Remote::send(Atoms gesture) const {
    model->gesture(box, std::move(gesture));
}

void Remote::sendValue(std::string_view boxType, const std::string& text) const {
    Atoms atoms = parseAtoms(text);
    std::erase_if(atoms, [](const Atom& atom) { return !atom.isNumber() && !atom.isSymbol(); });
    if (text.empty())
        atoms = {Symbol("click")};
    else if (boxType == box_type::symbol)
        atoms = {Symbol("symbol"), Symbol(text)};
    else if (boxType == box_type::list)
        atoms.insert(atoms.begin(), Symbol("list"));
    else if (atoms.size() != 1 || !atoms.front().isNumber())
        return;
    send(std::move(atoms));
}

double numberAt(const Property& list, std::size_t index, double fallback) {
    constexpr double limit = 1e12;
    const double number = index < list.list().size() ? list.list()[index].number(fallback) : fallback;
    return std::isnan(number) ? fallback : std::clamp(number, -limit, limit);
}

const Properties& innerProperties(const Box& box, const BoxInfo* info) {
    static const Properties none;
    if (box.patch)
        return box.patch->properties;
    return info != nullptr && !info->isClone ? info->inner : none;
}

std::optional<Address> Face::widgetAt(QPointF at) const {
    const Box* box = isPlayable(at) && !isPlotted() ? remote_.model->patch().find(remote_.box) : nullptr;
    return box != nullptr && widgetType(box->type) != nullptr ? std::optional(remote_.model->addressOf(box->id))
                                                              : std::nullopt;
}

std::unique_ptr<Face> makeFace(const FaceSetup& setup) {
    using Makers = std::map<std::string_view, std::unique_ptr<Face> (*)(const FaceSetup&)>;
    static const Makers byType{
        {box_type::number, makeAtomFace},     {box_type::symbol, makeAtomFace}, {box_type::list, makeAtomFace},
        {box_type::number2, makeNumber2Face}, {box_type::bang, makeBangFace},   {box_type::toggle, makeToggleFace},
        {box_type::radio, makeRadioFace},     {box_type::knob, makeKnobFace},   {box_type::slider, makeSliderFace},
        {box_type::panel, makePanelFace},     {box_type::vu, makeVuFace},       {box_type::keyboard, makeKeyboardFace},
        {box_type::scalar, makeScalarFace},   {box_type::array, makeArrayFace}};
    static const Makers byClass{{"scope~", makeScopeFace},
                                {"spectrum~", makeSpectrumFace},
                                {"meter~", makeMeterFace},
                                {"polezero~", makePoleZeroFace}};

    if (const auto maker = byType.find(setup.box.type); maker != byType.end())
        return maker->second(setup);
    if (setup.info != nullptr && setup.info->declaration != nullptr && setup.info->fault.empty())
        if (const auto maker = byClass.find(setup.info->declaration->name); maker != byClass.end())
            return maker->second(setup);
    return innerProperties(setup.box, setup.info)["graphOnParent"].flag() ? makeGraphFace(setup) : makeTextFace(setup);
}

} // namespace cordage::canvas
