#include "gui/help/HelpSheet.h"

#include "core/message/Text.h"
#include "core/patch/model/Widgets.h"
#include "core/patch/pd/PdRecord.h"
#include "gui/boxes/Metrics.h"

#include <QRegularExpression>

namespace cordage::help {
namespace {

constexpr double cordLength = 12;

canvas::Metrics metrics() {
    constexpr int usualFontSize = 12;
    return canvas::Metrics::of(usualFontSize, false);
}

QSizeF sizeOf(const Box& box) {
    const std::string_view name = std::string_view(box.text).substr(0, box.text.find(' '));
    if (box.type == box_type::object && (name == "scope~" || name == "spectrum~" || name == "meter~"))
        return {270, 130};
    if (box.type == box_type::object && name == "output~")
        return {190, 64};
    if (box.type == box_type::slider && !widgetFlag(box, "vertical"))
        return {widgetNumber(box, "length") + 8, widgetNumber(box, "thickness")};
    if (box.type == box_type::bang || box.type == box_type::toggle)
        return {widgetNumber(box, "size"), widgetNumber(box, "size")};
    const QStringList lines =
        canvas::wrapText(canvas::toQString(box.text), box.width > 0 ? box.width : canvas::Metrics::defaultColumns);
    qsizetype columns = std::max(box.width, 3);
    for (const QString& line : lines)
        columns = std::max(columns, canvas::columnCount(line));
    return metrics().boxSize(columns, std::max<qsizetype>(lines.size(), 1));
}

/// From `LOW..HIGH` or `LOW..HIGH=VALUE`.
std::optional<Box> sliderFor(std::string_view link) {
    const std::size_t dots = link.find("..");
    const std::size_t equals = std::min(link.find('='), link.size());
    const auto low = dots < equals ? parseNumber(link.substr(0, dots)) : std::nullopt;
    const auto high = low ? parseNumber(link.substr(dots + 2, equals - dots - 2)) : std::nullopt;
    if (!high)
        return std::nullopt;
    Box slider{{}, std::string(box_type::slider)};
    setWidgetProperty(slider, "length", 128);
    setWidgetProperty(slider, "thickness", 17);
    setWidgetProperty(slider, "min", *low);
    setWidgetProperty(slider, "max", *high);
    setWidgetProperty(slider, "log", *low > 0 && *high >= 20 * *low);
    if (equals < link.size()) {
        setWidgetProperty(slider, "init", true);
        setWidgetProperty(slider, "value", parseNumber(link.substr(equals + 1)).value_or(*low));
    }
    return slider;
}

} // namespace

Box Sheet::boxFor(std::string_view link) {
    if (link.starts_with('[') && link.ends_with(']'))
        return boxFromText(link.substr(1, link.size() - 2));
    if (link == box_type::bang || link == box_type::toggle)
        return {{}, std::string(link)};
    if (link == box_type::number)
        return {.id = {}, .type = std::string(link), .width = 7};
    return sliderFor(link).value_or(Box{{}, std::string(box_type::message), std::string(link)});
}

std::vector<std::string_view> Sheet::linksOf(std::string_view chain) {
    constexpr std::string_view arrow = " -> ";
    std::vector<std::string_view> links;
    for (std::size_t end = 0; (end = chain.find(arrow)) != std::string_view::npos;
         chain.remove_prefix(end + arrow.size()))
        links.push_back(chain.substr(0, end));
    links.push_back(chain);
    return links;
}

double Sheet::widthOf(int columns) {
    return metrics().boxSize(columns, 1).width();
}

Sheet::Chain Sheet::add(Box box) {
    box.id = "b" + std::to_string(patch_.boxes.size() + 1);
    const QSizeF size = sizeOf(box);
    const Box& added = patch_.boxes.emplace_back(std::move(box));
    return {added.id, added.id, {added.at.x + size.width(), added.at.y + size.height()}};
}

Sheet::Chain Sheet::addChain(std::string_view chain, Point at) {
    Chain whole{{}, {}, at};
    for (const std::string_view link : linksOf(chain)) {
        Box box = boxFor(link);
        box.at = {at.x, whole.first.empty() ? at.y : whole.end.y + cordLength};
        const bool isStereo = box.text.starts_with("output~");
        const Chain added = add(std::move(box));
        for (int inlet = 0; inlet < (isStereo ? 2 : 1) && !whole.first.empty(); ++inlet)
            connect({whole.last, 0}, {added.first, inlet});
        whole = {whole.first.empty() ? added.first : whole.first,
                 added.last,
                 {std::max(whole.end.x, added.end.x), added.end.y}};
    }
    return whole;
}

double Sheet::addComment(std::string_view text, Point at, int columns) {
    // A pair of backticks marks code, and a comment has only one typeface.
    static const QRegularExpression code("`([^`]*)`");
    const QString prose = canvas::toQString(text).replace(code, "\\1");
    if (prose.isEmpty())
        return at.y;
    // A semicolon ends its line. A little more width often spares the word before it a line of its own.
    const int wider = columns + 10;
    const bool widens =
        prose.contains(';') && canvas::wrapText(prose, wider).size() < canvas::wrapText(prose, columns).size();
    return add({{}, std::string(box_type::comment), prose.toStdString(), at, widens ? wider : columns}).end.y;
}

} // namespace cordage::help
