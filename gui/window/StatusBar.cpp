#include "gui/window/StatusBar.h"

#include "gui/canvas/CanvasView.h"
#include "gui/model/Devices.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/DspSwitch.h"
#include "gui/window/OutputMeter.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QSlider>
#include <QTimer>
#include <QToolButton>

namespace cordage {
namespace {

constexpr int remarkMilliseconds = 6000;
constexpr int statusInterval = 500;

QToolButton* textButton(const char* name) {
    auto* button = new QToolButton;
    button->setObjectName(name);
    button->setProperty("role", "quiet");
    button->setFocusPolicy(Qt::NoFocus);
    return button;
}

QSlider* volumeSlider(ServerLink& link) {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setRange(0, 100);
    slider->setValue(100);
    slider->setFixedWidth(72);
    slider->setFocusPolicy(Qt::TabFocus);
    slider->setAccessibleName("Volume");
    slider->setToolTip("The volume of the device. Recordings and the meter do not hear it.");
    QObject::connect(slider, &QSlider::valueChanged, slider, [&link](int percent) {
        link.send(request::SetVolume{static_cast<float>(std::pow(percent / 100.0, 3))});
    });
    return slider;
}

} // namespace

StatusBar::StatusBar(EditorArea& area, Devices& devices, const Actions& actions)
    : area_(area), record_(actions.record), zoom_(textButton("zoom")), remark_(plainLabel({}, "quiet")),
      remarkTimer_(new QTimer(this)), device_(textButton("device")), load_(plainLabel({}, "quiet")),
      recordButton_(actionButton(actions.record)) {
    setObjectName("statusBar");
    setAttribute(Qt::WA_StyledBackground);
    Workspace& workspace = area_.workspace();
    auto* meter = new OutputMeter(workspace.link());
    auto* dsp = new DspSwitch;
    remark_->setObjectName("remark");
    load_->setObjectName("load");
    remark_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    zoom_->setToolTip("Back to 100%");
    load_->setToolTip("The share of the time that the engine spends computing");
    load_->setMinimumWidth(fontMetrics().horizontalAdvance("CPU 100%"));

    QBoxLayout* layout = row(this, 0, 2);
    layout->setContentsMargins(6, 4, 8, 3);
    const std::array names{"Edit", "Run", "Present"};
    for (std::size_t mode = 0; mode < names.size(); ++mode) {
        actions.modes[mode]->setIconText(names[mode]);
        QToolButton* button = actionButton(actions.modes[mode]);
        button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        layout->addWidget(button);
    }
    layout->addSpacing(8);
    layout->addWidget(actionButton(actions.commands));
    layout->addWidget(zoom_);
    layout->addSpacing(8);
    layout->addWidget(remark_, 1);
    for (QWidget* widget :
         std::initializer_list<QWidget*>{device_, load_, recordButton_, volumeSlider(workspace.link()), meter, dsp}) {
        layout->addSpacing(6);
        layout->addWidget(widget);
    }

    const auto showSound = [&workspace, &devices, meter, dsp] {
        dsp->setChecked(workspace.isDspOn());
        meter->setListening(workspace.isDspOn() || devices.isPlayingTestTone());
    };
    connect(&workspace, &Workspace::dspChanged, this, showSound);
    connect(&devices, &Devices::testToneChanged, this, showSound);
    connect(dsp, &QAbstractButton::clicked, &workspace, &Workspace::setDspOn);
    connect(device_, &QToolButton::clicked, actions.settings, &QAction::trigger);
    connect(zoom_, &QToolButton::clicked, this, [this] { area_.currentView()->setZoom(1); });
    connect(&area_, &EditorArea::currentChanged, this, &StatusBar::showZoom);
    connect(&area_, &EditorArea::pageAdded, this, [this](const Page& page) {
        connect(&page.view(), &CanvasView::zoomChanged, this, &StatusBar::showZoom);
        connect(&page.view(), &CanvasView::notice, this, &StatusBar::remark);
    });
    remarkTimer_->setSingleShot(true);
    connect(remarkTimer_, &QTimer::timeout, remark_, &QLabel::clear);
    auto* statusTimer = new QTimer(this);
    connect(statusTimer, &QTimer::timeout, this, &StatusBar::showStatus);
    statusTimer->start(statusInterval);
    showZoom();
    showStatus();
}

void StatusBar::remark(const QString& text) {
    remark_->setText(fontMetrics().elidedText(text.simplified(), Qt::ElideRight, std::max(remark_->width(), 200)));
    remark_->setToolTip(asToolTip(text));
    remarkTimer_->start(remarkMilliseconds);
}

void StatusBar::showZoom() {
    const CanvasView* view = area_.currentView();
    zoom_->setVisible(view != nullptr);
    zoom_->setText(QString("%1%").arg(view != nullptr ? qRound(view->zoom() * 100) : 100));
}

void StatusBar::showStatus() {
    const report::Status& status = area_.workspace().link().status();
    hasHadDevice_ = hasHadDevice_ || status.hasDevice;
    const bool isLost = hasHadDevice_ && !status.hasDevice && !status.fault.empty();
    QString device = isLost ? "Audio device lost, retrying" : "No audio device";
    QString details = "The patch runs, but cannot be heard. " + toQString(status.fault);
    if (status.hasDevice) {
        device = QString("%1 kHz · %2 ms").arg(status.sampleRate / 1000).arg(qRound(status.latency));
        if (status.underruns > 0)
            device += QString(status.underruns == 1 ? " · %1 dropout" : " · %1 dropouts").arg(status.underruns);
        details = toQString(status.device + (status.warning.empty() ? "" : ". " + status.warning));
    }
    device_->setText(device);
    device_->setToolTip(asToolTip(details));
    setRole(*device_, isLost ? "error" : status.hasDevice ? "quiet" : "warning");
    const bool isStuck = area_.workspace().isStuck();
    load_->setText(isStuck ? QString("The patch is stuck. Shift+Esc stops it")
                           : QString("CPU %1%").arg(qRound(std::min(status.load, 9.99) * 100)));
    setRole(*load_, isStuck || status.load > 0.9 ? "error" : "quiet");

    const int seconds = toInt(status.recordedSeconds);
    record_->setIconText(QString("%1:%2").arg(seconds / 60).arg(seconds % 60, 2, 10, QChar('0')));
    const auto style = status.isRecording ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly;
    if (recordButton_->toolButtonStyle() != style)
        recordButton_->setToolButtonStyle(style);
}

} // namespace cordage
