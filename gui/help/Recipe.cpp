#include "gui/help/Recipe.h"

#include "gui/style/Controls.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace cordage::help {
namespace {

QJsonObject readRecipes() {
    QFile file(":/help/recipes.json");
    return file.open(QIODevice::ReadOnly) ? QJsonDocument::fromJson(file.readAll()).object() : QJsonObject();
}

std::vector<std::string> textsOf(const QJsonValue& list) {
    std::vector<std::string> texts;
    for (const QJsonValue text : list.toArray())
        texts.push_back(text.toString().toStdString());
    return texts;
}

} // namespace

Recipe Recipe::forObject(std::string_view name) {
    const QJsonObject all = readRecipes();
    const QJsonValue own = all["objects"][toQString(name)];
    Recipe recipe{.arguments = own["arguments"].toString().toStdString(),
                  .only = own["only"].toBool(),
                  .show = own["show"].toString().toStdString(),
                  .beside = textsOf(own["beside"])};
    for (const QJsonValue chains : own["inlets"].toArray())
        recipe.inlets.push_back(textsOf(chains));
    const QJsonObject messages = all["messages"].toObject();
    for (const QString& usage : messages.keys())
        recipe.messages.emplace(usage.toStdString(), messages[usage].toString().toStdString());
    return recipe;
}

} // namespace cordage::help
