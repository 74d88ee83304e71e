#include "core/platform/ReplaceFile.h"
#include "core/patch/TextFile.h"

#include <QScopeGuard>
#include <QTemporaryDir>
#include <QTest>
#include <csignal>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

using namespace cordage;
namespace fs = std::filesystem;

class ReplaceFileTest : public QObject {
    Q_OBJECT

    static constexpr uid_t nobody = 65534;
    std::optional<QTemporaryDir> temporary_;
    fs::path folder_;
    fs::path file_;

    void expectRefusal(const QString& cause) const {
        const auto filesBefore = std::distance(fs::directory_iterator(folder_), {});
        QString failure;
        try {
            replaceFile(file_, std::string(100'000, 'x'));
        } catch (const FileError& error) {
            failure = error.what();
        }
        QCOMPARE(failure, QString::fromStdString(file_.string()) + ": cannot be written: " + cause);
        QCOMPARE(readTextFile(file_), "the old text");
        QCOMPARE(std::distance(fs::directory_iterator(folder_), {}), filesBefore);
    }

private Q_SLOTS:
    void init() {
        folder_ = temporary_.emplace().path().toStdString();
        file_ = folder_ / "a.json";
        replaceFile(file_, "the old text");
    }

    void aNewFileHasTheUsualPermissions() {
        const mode_t before = umask(027);
        replaceFile(folder_ / "b", "");
        umask(before);
        QCOMPARE(static_cast<int>(fs::status(folder_ / "b").permissions()), 0640);
    }

    void hardLinksStayOneFile() {
        fs::create_hard_link(file_, folder_ / "b.json");
        for (const char* text : {"short", "", "longer than it ever was"}) {
            replaceFile(file_, text);
            QCOMPARE(readTextFile(folder_ / "b.json"), text);
        }
        QCOMPARE(std::distance(fs::directory_iterator(folder_), {}), 2);
    }

    void theOwnerStays() {
        if (chown(file_.c_str(), nobody, nobody) != 0)
            QSKIP("only root can give a file away");
        replaceFile(file_, "new");
        struct stat status {};
        stat(file_.c_str(), &status);
        QCOMPARE(std::pair(status.st_uid, status.st_gid), std::pair(nobody, nobody));
    }

    void extendedAttributesStay() {
        if (setxattr(file_.c_str(), "user.tag", "red", 3, 0) != 0)
            QSKIP("the file system has no extended attributes");
        replaceFile(file_, "new");
        std::string tag(3, ' ');
        getxattr(file_.c_str(), "user.tag", tag.data(), tag.size());
        QCOMPARE(tag, "red");
    }

    /// A limit on the size of files makes a write fail half way, as a full disk does.
    void runningOutOfRoomLeavesTheOldFile() {
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit tight{50'000, usual.rlim_max};
        std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &tight);
        const auto restore = qScopeGuard([&] { setrlimit(RLIMIT_FSIZE, &usual); });
        expectRefusal("File too large");
        fs::create_hard_link(file_, folder_ / "b.json");
        expectRefusal("File too large");
    }

    void whatIsReadOnlyIsRefused() {
        const auto refusedWith = [this](int folderMode, int fileMode, const QString& cause) {
            fs::permissions(folder_, static_cast<fs::perms>(folderMode));
            fs::permissions(file_, static_cast<fs::perms>(fileMode));
            // Permissions do not bind root.
            const bool wasRoot = getuid() == 0 && setresuid(nobody, nobody, 0) == 0;
            expectRefusal(cause);
            QVERIFY(!wasRoot || setresuid(0, 0, 0) == 0);
        };
        refusedWith(0555, 0666, "its folder is read-only: Permission denied");
        refusedWith(0777, 0444, "Permission denied");
    }
};

QTEST_GUILESS_MAIN(ReplaceFileTest)
#include "ReplaceFileTest.moc"
