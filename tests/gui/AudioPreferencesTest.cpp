#include "gui/model/Preferences.h"
#include "tests/gui/Desk.h"

#include <QSettings>

using namespace cordage;

class AudioPreferencesTest : public QObject {
    Q_OBJECT

    test::Office office_;

private Q_SLOTS:
    void init() { QSettings().clear(); }

    void aFileWithoutADriverKeepsOnlyALatencyThatWasChosen() {
        QSettings().setValue("audio/latency", 25);
        QVERIFY(Preferences::load().audio == AudioSettings());
        QSettings().setValue("audio/latency", 50);
        QCOMPARE(Preferences::load().audio.latency, 50.0);
    }

    void everyChoiceComesBack() {
        for (const AudioSettings& audio :
             {AudioSettings(), AudioSettings{.latency = 25, .driver = AudioDriver::Jack, .connectsPorts = false},
              AudioSettings{.driver = AudioDriver::PortAudio, .midiPorts = 3}}) {
            Preferences preferences;
            preferences.audio = audio;
            preferences.save();
            QVERIFY(Preferences::load().audio == audio);
        }
    }
};

QTEST_MAIN(AudioPreferencesTest)
#include "AudioPreferencesTest.moc"
