#include "core/dsp/jit/Relocation.h"

#include <QTest>

#include <array>
#include <cstring>
#include <elf.h>

using cordage::dsp::jit::applyRelocation;

/// Both architectures can be tested on either. The instructions are as the GNU assembler encodes them.
class RelocationTest : public QObject {
    Q_OBJECT

    /// The last word of a page, where the distance in pages is most easily mistaken.
    alignas(4096) static inline std::array<char, 4096> page{};
    const std::span<char> place_ = std::span(page).last(4);
    const std::uint64_t here_ = reinterpret_cast<std::uintptr_t>(place_.data());

    std::uint32_t relocated(std::uint32_t word, std::uint32_t type, std::uint64_t target) {
        std::memcpy(place_.data(), &word, sizeof word);
        const bool isApplied = applyRelocation(type, place_, target);
        std::memcpy(&word, place_.data(), sizeof word);
        return isApplied ? word : 0;
    }

private Q_SLOTS:
    void distancesGoEitherWay() {
        QCOMPARE(relocated(0, R_X86_64_PC32, here_ + 300), 300U);
        QCOMPARE(relocated(0, R_X86_64_PC32, here_ - 2), 0xfffffffeU);
        constexpr std::uint32_t adrpX8 = 0x90000008;
        QCOMPARE(relocated(adrpX8, R_AARCH64_ADR_PREL_PG_HI21, here_ - 4092), adrpX8);
        QCOMPARE(relocated(adrpX8, R_AARCH64_ADR_PREL_PG_HI21, here_ + 4), 0xb0000008U);
        QCOMPARE(relocated(adrpX8, R_AARCH64_ADR_PREL_PG_HI21, here_ + 0x6000), 0xd0000028U);
        QCOMPARE(relocated(adrpX8, R_AARCH64_ADR_PREL_PG_HI21, here_ - 0x1000), 0xf0ffffe8U);
    }

    void offsetsAreScaledByTheSizeOfTheLoad() {
        QCOMPARE(relocated(0x91000108, R_AARCH64_ADD_ABS_LO12_NC, 0x77ab0), 0x912ac108U);     // add x8, x8, 0xab0
        QCOMPARE(relocated(0xbd400100, R_AARCH64_LDST32_ABS_LO12_NC, 0x77ab0), 0xbd4ab100U);  // ldr s0, [x8, 0xab0]
        QCOMPARE(relocated(0xfd400100, R_AARCH64_LDST64_ABS_LO12_NC, 0x77ab0), 0xfd455900U);  // ldr d0, [x8, 0xab0]
        QCOMPARE(relocated(0x3dc00100, R_AARCH64_LDST128_ABS_LO12_NC, 0x77ab0), 0x3dc2ad00U); // ldr q0, [x8, 0xab0]
    }

    void anAddressIsMovedInQuarters() {
        constexpr std::uint64_t address = 0x1234'5678'9abc'def0;
        QCOMPARE(relocated(0xd2800008, R_AARCH64_MOVW_UABS_G0_NC, address), 0xd29bde08U); // movz x8, 0xdef0
        QCOMPARE(relocated(0xf2a00008, R_AARCH64_MOVW_UABS_G1_NC, address), 0xf2b35788U); // movk x8, 0x9abc, lsl 16
        QCOMPARE(relocated(0xf2c00008, R_AARCH64_MOVW_UABS_G2_NC, address), 0xf2cacf08U); // movk x8, 0x5678, lsl 32
        QCOMPARE(relocated(0xf2e00008, R_AARCH64_MOVW_UABS_G3, address), 0xf2e24688U);    // movk x8, 0x1234, lsl 48
    }

    void whatIsUnknownOrDoesNotFitIsRefused() {
        QVERIFY(!applyRelocation(R_AARCH64_ADR_GOT_PAGE, place_, here_));
        QVERIFY(!applyRelocation(R_X86_64_64, place_, here_));
        QVERIFY(!applyRelocation(R_X86_64_PC32, place_.last(3), here_));
    }
};

QTEST_GUILESS_MAIN(RelocationTest)
#include "RelocationTest.moc"
