#include "gui/panels/SettingsPanel.h"

#include "core/message/Atom.h"
#include "gui/model/Devices.h"
#include "gui/model/ServerLink.h"
#include "gui/panels/PropertyForm.h"
#include "gui/style/Controls.h"
#include "gui/style/Icons.h"

#include <QAction>
#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QDesktopServices>
#include <QDir>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QTimer>
#include <QUrl>

namespace cordage {
namespace {

/// What to show, and what it stands for.
using Choices = std::vector<std::pair<QString, QVariant>>;

/// A present value that is not on offer, such as a device that is unplugged, stays on the list.
QComboBox* chooser(Choices choices, const QVariant& current, std::function<void(const QVariant&)> choose) {
    if (std::ranges::count(choices, current, &Choices::value_type::second) == 0)
        choices.emplace_back(current.toString(), current);
    auto* box = new QComboBox;
    for (const auto& [text, value] : choices)
        box->addItem(text, value);
    box->setCurrentIndex(box->findData(current));
    QObject::connect(box, &QComboBox::activated, box,
                     [box, choose = std::move(choose)] { choose(box->currentData()); });
    return box;
}

Choices numbers(std::initializer_list<int> values, const char* unit) {
    Choices choices;
    for (const int value : values)
        choices.emplace_back(QString::number(value) + unit, value);
    return choices;
}

Choices withNames(Choices choices, const std::vector<std::string>& names) {
    for (const std::string& name : names)
        choices.emplace_back(toQString(name), toQString(name));
    return choices;
}

} // namespace

SettingsPanel::SettingsPanel(Devices& devices) : devices_(devices) {
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    auto* rescan = new QAction(icon("refresh"), "Look for devices again", this);
    connect(rescan, &QAction::triggered, this, &SettingsPanel::scan);
    addAction(rescan);
}

void SettingsPanel::showEvent(QShowEvent* event) {
    QScrollArea::showEvent(event);
    if (widget() == nullptr) {
        scan();
        rebuild();
    }
}

void SettingsPanel::scan() {
    if (std::exchange(isScanning_, true))
        return;
    scan_ = devices_.link().follow(request::ScanHardware(), [this](report::Hardware found) {
        hardware_ = std::move(found);
        isScanning_ = false;
        rebuild();
    });
}

void SettingsPanel::rebuild() {
    auto* form = new PropertyForm;
    addAudio(*form);
    addMidi(*form);
    addNetwork(*form);
    addSearchPaths(*form);
    addPersonalFolder(*form);
    if (!hardware_.machineCode.empty()) {
        form->addHeading("Speed");
        form->addWide(paragraph(toQString(hardware_.machineCode)));
    }
    setWidget(form);
}

void SettingsPanel::addAudio(PropertyForm& form) {
    const auto change = [this](auto set) {
        return [this, set](const QVariant& value) {
            AudioSettings audio = devices_.preferences().audio;
            set(audio, value);
            devices_.setAudio(audio);
        };
    };
    const auto devicesWith = [this](int AudioDeviceInfo::*channels) {
        const AudioDriver driver = devices_.preferences().audio.driver;
        std::vector<std::string> names;
        for (const AudioDeviceInfo& device : hardware_.audio)
            if (device.*channels > 0 &&
                (driver == AudioDriver::Automatic || isJackDevice(device.name) == (driver == AudioDriver::Jack)))
                names.push_back(device.name);
        return withNames({{"The system's default", QString("")}}, names);
    };
    const AudioSettings& now = devices_.preferences().audio;
    Choices outputs = devicesWith(&AudioDeviceInfo::outputChannels);
    outputs.emplace_back("None", false);
    Choices inputCounts = numbers({1, 2, 4, 6, 8, 16, 32, 64}, "");
    inputCounts.insert(inputCounts.begin(), {"None", 0});

    form.addHeading("Audio");
    if (hardware_.audio.empty())
        form.addWide(paragraph(isScanning_ ? "Looking for devices…"
                                           : "No audio device was found. Patches run, but cannot be heard."));
    const Choices drivers{{"Automatic", 0}, {"JACK or PipeWire", 1}, {"PortAudio", 2}};
    const auto chooseDriver = [this](AudioSettings& audio, const QVariant& value) {
        audio.driver = static_cast<AudioDriver>(value.toInt());
        audio.outputDevice = audio.inputDevice = "";
        QTimer::singleShot(0, this, &SettingsPanel::rebuild);
    };
    form.addRow("Driver", chooser(drivers, static_cast<int>(now.driver), change(chooseDriver)));
    form.addRow("Output", chooser(outputs, now.enabled ? QVariant(toQString(now.outputDevice)) : QVariant(false),
                                  change([](AudioSettings& audio, const QVariant& value) {
                                      audio.enabled = value.typeId() != QMetaType::Bool;
                                      audio.outputDevice = audio.enabled ? value.toString().toStdString() : "";
                                  })));
    form.addRow("Channels out", chooser(numbers({1, 2, 4, 6, 8, 16, 32, 64}, ""), now.outputChannels,
                                        change([](auto& audio, auto value) { audio.outputChannels = value.toInt(); })));
    form.addRow("Input",
                chooser(devicesWith(&AudioDeviceInfo::inputChannels), toQString(now.inputDevice),
                        change([](auto& audio, auto value) { audio.inputDevice = value.toString().toStdString(); })));
    form.addRow("Channels in", chooser(inputCounts, now.inputChannels,
                                       change([](auto& audio, auto value) { audio.inputChannels = value.toInt(); })));
    form.addRow("Sample rate",
                chooser(numbers({44100, 48000, 88200, 96000, 176400, 192000}, " Hz"), toInt(now.sampleRate),
                        change([](auto& audio, auto value) { audio.sampleRate = value.toInt(); })));
    Choices latencies = numbers({3, 5, 10, 15, 25, 50, 100, 200}, " ms");
    latencies.insert(latencies.begin(), {"Automatic", 0});
    form.addRow("Latency", chooser(latencies, toInt(now.latency),
                                   change([](auto& audio, auto value) { audio.latency = value.toInt(); })));
    Choices threadCounts = numbers({1, 2, 3, 4, 6, 8, 12, 16}, "");
    threadCounts.insert(threadCounts.begin(), {"Automatic", 0});
    form.addRow("Threads", chooser(threadCounts, devices_.preferences().threads,
                                   [this](const QVariant& value) { devices_.setThreads(value.toInt()); }));

    auto* connects = new QCheckBox("Connect to the devices");
    connects->setChecked(now.connectsPorts);
    connect(connects, &QCheckBox::toggled, this,
            change([](auto& audio, auto value) { audio.connectsPorts = value.toBool(); }));
    form.addRow("JACK ports", connects);
    form.addRow("JACK MIDI ports", chooser(numbers({0, 1, 2, 4, 8, 16}, ""), now.midiPorts,
                                           change([](auto& audio, auto value) { audio.midiPorts = value.toInt(); })));

    auto* fades = new QCheckBox("Fade cords in and out");
    fades->setChecked(devices_.preferences().fadesCords);
    connect(fades, &QCheckBox::toggled, &devices_, &Devices::setFadesCords);
    form.addRow("Edits", fades);

    auto* tone = new QPushButton("Play 440 Hz");
    tone->setCheckable(true);
    tone->setChecked(devices_.isPlayingTestTone());
    connect(tone, &QPushButton::clicked, &devices_, &Devices::setTestTone);
    connect(&devices_, &Devices::testToneChanged, tone, &QPushButton::setChecked);
    form.addRow("Test tone", tone);
}

void SettingsPanel::addMidi(PropertyForm& form) {
    using Ports = std::vector<std::string> MidiSettings::*;
    const auto addPorts = [&](const QString& label, Ports ports, const Choices& choices) {
        const std::vector<std::string>& names = devices_.preferences().midi.*ports;
        // There is always one more port to fill.
        for (std::size_t port = 0; port <= names.size(); ++port) {
            const auto choose = [this, ports, port](const QVariant& value) {
                MidiSettings midi = devices_.preferences().midi;
                std::vector<std::string>& chosen = midi.*ports;
                chosen.resize(std::max(chosen.size(), port + 1));
                chosen[port] = value.toString().toStdString();
                while (!chosen.empty() && chosen.back().empty())
                    chosen.pop_back();
                midi.enabled = true;
                devices_.setMidi(midi);
                QTimer::singleShot(0, this, &SettingsPanel::rebuild);
            };
            form.addRow(label.arg(port + 1),
                        chooser(choices, toQString(port < names.size() ? names[port] : ""), choose));
        }
    };
    const Choices::value_type none{"None", QString("")};
    form.addHeading("MIDI");
    addPorts("Input %1", &MidiSettings::inputs,
             withNames({none, {"Every device", toQString(MidiSettings::everyDevice)}}, hardware_.midiInputs));
    addPorts("Output %1", &MidiSettings::outputs, withNames({none}, hardware_.midiOutputs));
}

void SettingsPanel::addNetwork(PropertyForm& form) {
    auto* remote = new QCheckBox("Let netreceive hear other machines");
    remote->setChecked(devices_.preferences().allowsRemote);
    connect(remote, &QCheckBox::toggled, &devices_, &Devices::setAllowsRemote);
    form.addHeading("Network");
    form.addWide(remote);
}

void SettingsPanel::addSearchPaths(PropertyForm& form) {
    auto* list = new QListWidget;
    list->setProperty("role", "boxed");
    list->setAccessibleName("Search path");
    list->setFixedHeight(96);
    list->setTextElideMode(Qt::ElideMiddle);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    list->setDragDropMode(QAbstractItemView::InternalMove);
    for (const std::string& folder : devices_.preferences().searchPaths)
        list->addItem(toQString(folder));
    const auto commit = [this, list] {
        std::vector<std::string> folders;
        for (int row = 0; row < list->count(); ++row)
            folders.push_back(list->item(row)->text().toStdString());
        devices_.setSearchPaths(folders);
    };
    auto* add = new QPushButton("Add…");
    auto* remove = new QPushButton("Remove");
    connect(list->model(), &QAbstractItemModel::rowsMoved, list, commit);
    connect(
        add, &QPushButton::clicked, this,
        [this] {
            std::vector<std::string> folders = devices_.preferences().searchPaths;
            const std::string folder = QFileDialog::getExistingDirectory(this, "Add a folder").toStdString();
            if (folder.empty() || std::ranges::count(folders, folder) > 0)
                return;
            folders.push_back(folder);
            devices_.setSearchPaths(folders);
            rebuild();
        },
        Qt::QueuedConnection);
    connect(remove, &QPushButton::clicked, list, [list, commit] {
        delete list->currentItem();
        commit();
    });

    auto* buttons = new QWidget;
    QBoxLayout* buttonRow = row(buttons);
    buttonRow->addWidget(add);
    buttonRow->addWidget(remove);
    buttonRow->addStretch();
    form.addHeading("Search path");
    form.addWide(paragraph("Abstractions and sounds are looked for beside the patch, and then in these folders. The "
                           "command line uses them too."));
    form.addWide(list);
    form.addWide(buttons);
}

void SettingsPanel::addPersonalFolder(PropertyForm& form) {
    const QString folder = toQString(devices_.preferences().personalFolder);
    if (folder.isEmpty())
        return;
    auto* name = new QLineEdit(folder);
    name->setAccessibleName("Personal folder");
    name->setReadOnly(true);
    name->setToolTip(asToolTip(folder));
    auto* open = new QPushButton("Open");
    open->setAccessibleName("Open the personal folder");
    connect(open, &QPushButton::clicked, this, [this, folder] {
        if (!QDir().mkpath(folder))
            showFailure(this, "The personal folder cannot be made.", folder);
        else if (!QDesktopServices::openUrl(QUrl::fromLocalFile(folder)))
            showFailure(this, "No program on this machine opens folders.", "The personal folder is " + folder);
    });

    auto* line = new QWidget;
    QBoxLayout* both = row(line);
    both->addWidget(name, 1);
    both->addWidget(open);
    form.addHeading("Personal folder");
    form.addWide(paragraph("It is searched last. What you put here works in every patch."));
    form.addWide(line);
}

} // namespace cordage
