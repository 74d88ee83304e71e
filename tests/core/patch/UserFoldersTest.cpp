#include "core/patch/UserFolders.h"

#include "core/patch/PatchFile.h"

#include <QSettings>
#include <QTemporaryDir>
#include <QTest>

using namespace cordage;

namespace {

QStringList saved() {
    QStringList folders;
    for (const std::string& folder : savedSearchPaths())
        folders << QString::fromStdString(folder);
    return folders;
}

} // namespace

/// QSettings is the reference for its own format.
class UserFoldersTest : public QObject {
    Q_OBJECT

    QTemporaryDir home_;

    QString write(const QString& name, const QByteArray& text) const {
        QDir().mkpath(QFileInfo(home_.filePath(name)).path());
        QFile file(home_.filePath(name));
        if (file.open(QIODevice::WriteOnly))
            file.write(text);
        return file.fileName();
    }

private Q_SLOTS:
    void initTestCase() {
        qputenv("HOME", home_.path().toUtf8());
        qputenv("XDG_CONFIG_DIRS", home_.filePath("shared").toUtf8());
        qunsetenv("XDG_CONFIG_HOME");
        qunsetenv("XDG_DATA_HOME");
    }
    void cleanup() { QDir(home_.filePath(".config")).removeRecursively(); }

    void whatQtSavesIsReadBack() {
        const QStringList pieces{"/",  "a",  "F",  "7",  " ",    ",",    ";",     "=",         "\"",
                                 "\\", "'",  "@",  "#",  "%",    "[",    "]",     "é",         "音",
                                 "🎹", "\t", "\n", "\r", "\x01", "\x7f", "\\x41", "@Invalid()"};
        std::mt19937 random(1);
        for (int trial = 0; trial < 200; ++trial) {
            QStringList folders;
            for (auto count = random() % 4; count > 0; --count) {
                QString folder;
                for (auto length = 1 + random() % 8; length > 0; --length)
                    folder += pieces[static_cast<qsizetype>(random() % static_cast<std::size_t>(pieces.size()))];
                folders << folder;
            }
            {
                QSettings settings("cordage", "cordage");
                settings.setValue("audio/output", folders.join("\n[files]\nsearchPaths="));
                settings.setValue("files/searchPaths", folders);
                settings.setValue("files/recent", QStringList{"/a, b", "/c"});
                settings.setValue("window/searchPaths", QByteArray("\0\"\xff;", 4));
            }
            QCOMPARE(saved(), folders);
        }
    }

    void aFileEditedByHandMeansWhatItDoesToQt_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::newRow("blanks") << QByteArray("[files]\r\n  searchPaths =  /a b ,\t\" /c \"  \r\n");
        QTest::newRow("comments") << QByteArray("; it's \"odd\n[files]\nsearchPaths=/a ; why\n;searchPaths=/b\n");
        QTest::newRow("escapes") << QByteArray("[files]\nsearchPaths=/caf\\xe9, /\\xd83c\\xdfb9, /\\101\\q");
        QTest::newRow("continued") << QByteArray("[files]\nsearchPaths=/a, /b\\\nc\n");
        QTest::newRow("twice") << QByteArray("\xEF\xBB\xBF[files]\nsearchPaths=/a\nsearchPaths=/b\n");
    }
    void aFileEditedByHandMeansWhatItDoesToQt() {
        QFETCH(QByteArray, text);
        write(".config/cordage/cordage.conf", text);
        const QSettings settings(write(QTest::currentDataTag(), text), QSettings::IniFormat);
        QVERIFY(!saved().isEmpty());
        QCOMPARE(saved(), settings.value("files/searchPaths").toStringList());
    }

    void theMachinesSettingsCountUntilTheUserHasTheirOwn() {
        QCOMPARE(saved(), QStringList());
        const QString shared = write("shared/cordage/cordage.conf", "[files]\nsearchPaths=/studio\n");
        QCOMPARE(saved(), QStringList{"/studio"});
        write(".config/cordage/cordage.conf", "[files]\nsearchPaths=@Invalid()\n");
        QCOMPARE(saved(), QStringList());
        QFile::remove(shared);
    }

    void settingsThatCannotBeReadAreAnError() {
        QDir().mkpath(home_.filePath(".config/cordage/cordage.conf"));
        QVERIFY_THROWS_EXCEPTION(FileError, savedSearchPaths());
    }

    void thePersonalFolderIsMadeInTheHome() {
        const QString folder = home_.filePath(".local/share/cordage/personal");
        QCOMPARE(QString::fromStdString(makePersonalFolder()), folder);
        QVERIFY(QFileInfo(folder).isDir());
        qunsetenv("HOME");
        QVERIFY(makePersonalFolder().empty());
    }
};

QTEST_GUILESS_MAIN(UserFoldersTest)
#include "UserFoldersTest.moc"
