#include "tests/support/Rig.h"

#include <QTemporaryDir>
#include <QTest>

#include <filesystem>
#include <fstream>

using namespace cordage;
namespace fs = std::filesystem;

namespace {

/// Works in a temporary folder that holds d/a.txt, d/b.pd, d/.hidden, d/sub/ and the user's home.
class DiskRig : private QTemporaryDir, public test::Rig {
public:
    DiskRig() : Rig({}, at("d")) {
        fs::create_directories(at("d/sub"));
        fs::create_directories(at("users/me"));
        qputenv("HOME", at("users/me").c_str());
        for (const char* name : {"d/a.txt", "d/b.pd", "d/.hidden"})
            std::ofstream(at(name)) << "hello";
        send(add("file cwd"), 0, "symbol " + at(""));
    }

    std::string at(const std::string& name) const { return path().toStdString() + '/' + name; }
    /// Sends messages, separated by commas, to a new box.
    std::string ask(std::string_view object, const QString& messages) {
        const int box = watch(object);
        std::string all;
        for (const QString& message : messages.split(','))
            if (const std::string answer = send(box, 0, message.toStdString()); !answer.empty())
                all += (all.empty() ? "" : "; ") + answer;
        return all;
    }
};

} // namespace

class FileObjectsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsAndSeeks() {
        DiskRig rig;
        QCOMPARE(rig.ask("file handle", "open d/a.txt, 2, seek, seek -5, seek -1 end, 5, 5"),
                 "0: 104 101; 1: seek 2; 1: seek -1; 1: seek 4; 0: 111; 1: bang");
        QVERIFY(rig.errors().empty());
        QCOMPARE(rig.ask("file", "1, open absent, open d/a.txt, open d/a.txt, 0, 1 2, seek 1 middle"), "1: bang");
        QCOMPARE(rig.errors().size(), 6U);
        QCOMPARE(rig.ask("file handle -q", "open absent"), "1: bang");
        QVERIFY(rig.errors().empty());
    }

    void writesInThreeModes() {
        DiskRig rig;
        QCOMPARE(rig.ask("file", "open d/a.txt c, 1 2 3, 4, close, open d/a.txt w, 9, close, open d/a.txt a, 8, close,"
                                 "open d/a.txt, 100"),
                 "0: 9 2 3 4 8");
    }

    void handlesShareADefinedFile() {
        DiskRig rig;
        rig.ask("file handle shared", "open d/a.txt");
        QCOMPARE(rig.errors().size(), 1U);
        rig.add("file define shared");
        rig.ask("file handle shared", "open d/a.txt, 1");
        QCOMPARE(rig.ask("file handle shared", "1"), "0: 101");
    }

    void restrictsWhatItCreates() {
        DiskRig rig;
        rig.ask("file handle -m 0o600", "open secret w");
        QCOMPARE(rig.ask("file mkdir", "creationmode 0o700, symbol m/n/, symbol m, symbol d/a.txt"),
                 "0: symbol m/n/; 0: symbol m; 1: bang");
        QCOMPARE(fs::status(rig.at("secret")).permissions(), fs::perms::owner_read | fs::perms::owner_write);
        QCOMPARE(fs::status(rig.at("m/n")).permissions(), fs::perms::owner_all);
    }

    void globs() {
        DiskRig rig;
        QCOMPARE(rig.ask("file glob", "symbol d/*"), "0: list d/a.txt 0; 0: list d/b.pd 0; 0: list d/sub 1");
        QCOMPARE(rig.ask("file glob", "symbol d/.*, symbol d/*/, symbol */?.pd, symbol ., symbol absent, symbol"),
                 "0: list d/.hidden 0; 0: list d/sub 1; 0: list d/b.pd 0; 0: list . 1; 1: bang; 1: bang");
        QCOMPARE(rig.ask("file glob", QString::fromStdString("symbol " + rig.at("d/*.txt"))),
                 "0: list " + rig.at("d/a.txt") + " 0");
    }

    void inspects() {
        DiskRig rig;
        const QString paths = "symbol d, symbol d/a.txt, symbol absent";
        QCOMPARE(rig.ask("file isfile", paths), "0: 0; 0: 1; 1: bang");
        QCOMPARE(rig.ask("file isdirectory", paths), "0: 1; 0: 0; 1: bang");
        QCOMPARE(rig.ask("file size", paths), "0: 0; 0: 5; 1: bang");
        fs::create_symlink("d/a.txt", rig.at("link"));
        const std::string facts = rig.ask("file stat", "symbol link");
        QVERIFY(facts.starts_with("0: size 5; 0: readable 1; 0: writable 1; 0: executable 0; 0: owned 1; 0: isfile 1; "
                                  "0: isdirectory 0; 0: issymlink 1; 0: uid "));
        QVERIFY(facts.find("0: type file; 0: atime 2") != std::string::npos);
    }

    void findsFromThePatch() {
        DiskRig rig;
        QCOMPARE(rig.ask("file which", "symbol a.txt, symbol absent"),
                 "0: list " + rig.at("d/a.txt") + " 0; 1: symbol absent");
        QCOMPARE(rig.ask("file patchpath", "bang, symbol x, list /y 1"),
                 "0: symbol " + rig.at("d") + "; 0: symbol " + rig.at("d/x") + "; 0: symbol /y");
        QCOMPARE(rig.ask("file normalize", "symbol a//./b/../c, symbol a/.., symbol ~/x"),
                 "0: symbol a/c; 0: symbol .; 0: symbol " + rig.at("users/me/x"));
        QCOMPARE(rig.ask("file isabsolute", "symbol a, symbol /a, symbol ~"), "0: 0; 0: 1; 0: 1");
        QCOMPARE(rig.ask("file cwd", "symbol d/a.txt"), "1: bang");
    }

    void copiesAndMoves() {
        DiskRig rig;
        QCOMPARE(rig.ask("file copy", "list d/a.txt d/sub, list d/a.txt d/a.txt, list d e, list absent d"),
                 "0: list d/a.txt d/sub; 1: bang; 1: bang; 1: bang");
        QCOMPARE(rig.ask("file move", "list d/sub/a.txt moved"), "0: list d/sub/a.txt moved");
        QCOMPARE(rig.ask("file size", "symbol d/a.txt, symbol moved, symbol d/sub/a.txt"), "0: 5; 0: 5; 1: bang");
    }

    void deletesOnlyWhatWasMeant() {
        DiskRig rig;
        fs::create_directory_symlink("d", rig.at("link"));
        QCOMPARE(rig.ask("file delete", "symbol d, symbol absent, recursive, recursive ~, recursive users"),
                 "1: bang; 1: bang; 1: bang; 1: bang; 1: bang");
        QCOMPARE(rig.ask("file delete", "recursive link/, symbol d/a.txt"), "0: symbol link/; 0: symbol d/a.txt");
        QVERIFY(fs::exists(rig.at("d/b.pd")));
        QCOMPARE(rig.ask("file delete", "recursive d/"), "0: symbol d/");
        QVERIFY(!fs::exists(rig.at("d")));
    }
};

QTEST_GUILESS_MAIN(FileObjectsTest)
#include "FileObjectsTest.moc"
