#include "gui/model/Preferences.h"

#include <QSettings>
#include <algorithm>

namespace cordage {
namespace {

std::vector<std::string> fromVariant(const QVariant& value) {
    std::vector<std::string> texts;
    for (const QString& text : value.toStringList())
        texts.push_back(text.toStdString());
    return texts;
}

QVariant toVariant(const std::vector<std::string>& texts) {
    QStringList list;
    for (const std::string& text : texts)
        list << QString::fromStdString(text);
    return list;
}

/// In the order of AudioDriver.
QStringList driverNames() {
    return {"automatic", "jack", "portaudio"};
}

} // namespace

Preferences Preferences::load() {
    const QSettings settings;
    // The file may have been edited by hand.
    const auto number = [&](const char* key, double fallback, double least, double most) {
        bool isNumber = false;
        const double value = settings.value(key).toDouble(&isNumber);
        return isNumber && value >= least && value <= most ? value : fallback;
    };
    Preferences loaded;
    AudioSettings& audio = loaded.audio;
    audio.enabled = settings.value("audio/enabled", true).toBool();
    audio.outputDevice = settings.value("audio/output").toString().toStdString();
    audio.inputDevice = settings.value("audio/input").toString().toStdString();
    audio.sampleRate = number("audio/rate", audio.sampleRate, 8000, 384000);
    audio.inputChannels =
        static_cast<int>(number("audio/inputChannels", audio.inputChannels, 0, AudioSettings::maxChannels));
    audio.outputChannels =
        static_cast<int>(number("audio/outputChannels", audio.outputChannels, 1, AudioSettings::maxChannels));
    audio.latency = number("audio/latency", audio.latency, 1, AudioSettings::maxLatency);
    // Files without a driver have the usual latency whether it was chosen or not.
    if (!settings.contains("audio/driver") && audio.latency == AudioSettings::usualLatency)
        audio.latency = 0;
    audio.driver = static_cast<AudioDriver>(
        std::max<qsizetype>(driverNames().indexOf(settings.value("audio/driver").toString()), 0));
    audio.connectsPorts = settings.value("audio/connectPorts", audio.connectsPorts).toBool();
    audio.midiPorts = static_cast<int>(number("audio/midiPorts", audio.midiPorts, 0, AudioSettings::maxMidiPorts));
    loaded.midi.inputs =
        fromVariant(settings.value("midi/inputs", QString::fromUtf8(MidiSettings::everyDevice.data())));
    loaded.midi.outputs = fromVariant(settings.value("midi/outputs"));
    loaded.searchPaths = fromVariant(settings.value("files/searchPaths"));
    loaded.threads = static_cast<int>(number("audio/threads", 0, 0, 256));
    loaded.fadesCords = settings.value("audio/fadeCords", loaded.fadesCords).toBool();
    loaded.allowsRemote = settings.value("network/allowRemote", false).toBool();
    return loaded;
}

void Preferences::save() const {
    QSettings settings;
    settings.setValue("audio/enabled", audio.enabled);
    settings.setValue("audio/output", QString::fromStdString(audio.outputDevice));
    settings.setValue("audio/input", QString::fromStdString(audio.inputDevice));
    settings.setValue("audio/rate", audio.sampleRate);
    settings.setValue("audio/inputChannels", audio.inputChannels);
    settings.setValue("audio/outputChannels", audio.outputChannels);
    settings.setValue("audio/latency", audio.latency);
    settings.setValue("audio/driver", driverNames().at(static_cast<int>(audio.driver)));
    settings.setValue("audio/connectPorts", audio.connectsPorts);
    settings.setValue("audio/midiPorts", audio.midiPorts);
    settings.setValue("audio/threads", threads);
    settings.setValue("audio/fadeCords", fadesCords);
    settings.setValue("network/allowRemote", allowsRemote);
    settings.setValue("midi/inputs", toVariant(midi.inputs));
    settings.setValue("midi/outputs", toVariant(midi.outputs));
    settings.setValue("files/searchPaths", toVariant(searchPaths));
}

} // namespace cordage
